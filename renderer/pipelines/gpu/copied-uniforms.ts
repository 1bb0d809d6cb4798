/**
 * Mesa's llvmpipe loads a uniform again for each lane wherever a loop reads it, which costs more than a texture lookup.
 * So a shader may have its uniforms copied into globals as it starts. Other compilers remove the copies.
 */

/** The name under which a copied uniform is declared. */
export function sourceOf(name: string): string {
  return `${name}Uniform`;
}

/** The inverse of `sourceOf`. A uniform that is not copied keeps its name. */
export function declaredName(source: string): string {
  return source.replace(/Uniform$/, '');
}

export class CopiedUniforms {
  private readonly names = new Set<string>();

  /** Rewrites one line of GLSL. `marker` is the next line's `#line` directive, which keeps error locations right. */
  rewrite(line: string, marker: string): string {
    if (line.startsWith('void main()')) return `void copyUniforms(); ${line} copyUniforms();`;
    const [, type, list] = /^uniform (bool|u?int|float|vec\d|mat\d) ([\w, ]+);/.exec(line) ?? [];
    if (!list) return line;
    const names = list.split(', ');
    for (const name of names) this.names.add(name);
    const marks = names.map((name) => `#define HAS_${sourceOf(name)}`);
    return [`uniform ${type} ${names.map(sourceOf).join(', ')}; ${type} ${list};`, ...marks, marker].join(
      '\n',
    );
  }

  /**
   * The GLSL of `copyUniforms`. Each copy is guarded, since its uniform may be in an `#if` branch that is not
   * taken.
   */
  copyFunction(): string {
    const copies = [...this.names].map(
      (name) => `#ifdef HAS_${sourceOf(name)}\n${name} = ${sourceOf(name)};\n#endif`,
    );
    return ['void copyUniforms() {', ...copies, '}'].join('\n');
  }
}
