/** The one place where shaders are assembled, and where a driver's complaints are traced back. */
import { InputError } from '../../../core/errors';
import { demangle, USER_SOURCE } from '../../../core/language/glsl/names';
import type { Model } from '../../../core/language/model';
import { CopiedUniforms } from './copied-uniforms';
import { LAYOUT_CHUNKS } from './layout-chunks';
import { DATA_TEXTURE_WIDTH } from './textures';

// A view may keep the shaders that only it uses in its pipeline's folder.
const FILES = import.meta.glob<string>(['../../../shaders/**/*.glsl', '../*/*.glsl'], {
  query: '?raw',
  import: 'default',
  eager: true,
});
const CHUNKS = new Map([
  ...Object.entries(FILES).map(
    ([path, text]) => [path.replace(/^(\.\.\/)+(shaders\/)?|\.glsl$/g, ''), text] as const,
  ),
  ...LAYOUT_CHUNKS,
]);
const CHUNK_NAMES = [...CHUNKS.keys()];

/** GLSL ES has no default precision for most types, and a medium `int` may have only 16 bits. */
const PREAMBLE = [
  ...['float', 'int', 'sampler2D', 'usampler2D', 'sampler2DShadow'].map((type) => `precision highp ${type};`),
  `#define DATA_TEXTURE_WIDTH ${DATA_TEXTURE_WIDTH}`,
  `#define DATA_TEXTURE_SHIFT ${Math.log2(DATA_TEXTURE_WIDTH)}`,
];

export type Defines = Record<string, number | boolean>;

/**
 * `#include "folder/name"` pastes a shader file or a chunk of layout-chunks.ts. Each is pasted only once, even if that
 * is inside an `#if`. `#include "model"` pastes the user's model, and `#include "generated"` the argument of that name.
 */
export function assembleShader(
  name: string,
  defines: Defines = {},
  model?: Model,
  generated = '',
  copiesUniforms = false,
): string {
  const copies = copiesUniforms ? new CopiedUniforms() : undefined;
  const included = new Set<string>();
  const expand = (chunk: string): string => {
    if (included.has(chunk)) return '';
    included.add(chunk);
    if (chunk === 'model' && model?.table) return `${model.glsl}\n${expand('brdf/measured')}`;
    if (chunk === 'model') return model ? `${expand('model/inputs')}\n${model.glsl}` : '';
    if (chunk === 'generated') return generated;
    const text = CHUNKS.get(chunk);
    if (text === undefined) throw new Error(`There is no shader named ${chunk}.`);
    const marker = (line: number): string => `#line ${line} ${USER_SOURCE + 1 + CHUNK_NAMES.indexOf(chunk)}`;
    const lines = text.split(/\r?\n/).map((line, index) => {
      const other = /^#include "(.*)"/.exec(line)?.[1];
      return other
        ? `${expand(other)}\n${marker(index + 2)}`
        : (copies?.rewrite(line, marker(index + 2)) ?? line);
    });
    return [marker(1), ...lines].join('\n');
  };
  const definitions = Object.entries(defines).map(([key, value]) => `#define ${key} ${Number(value)}`);
  return [...PREAMBLE, ...definitions, expand(name), copies?.copyFunction() ?? ''].join('\n');
}

/** The app's own shaders are known to compile, so with the user's code in the shader the fault is that of its `file`. */
export function shaderError(log: string, file?: string): Error {
  const [, source, line, text = log] = /ERROR: (\d+):(\d+): (.*)/.exec(log) ?? [];
  const reason =
    demangle(
      text
        .replaceAll('\0', '')
        .replace(/^(ERROR: )?('' : )?/, '')
        .trim(),
    ) || 'the driver gave no reason';
  if (file) return new InputError(reason, file, Number(source) === USER_SOURCE ? Number(line) : undefined);
  const place = source ? `${CHUNK_NAMES[Number(source) - USER_SOURCE - 1]}, line ${line}: ` : '';
  return new Error(`The graphics driver refused one of the app's shaders (${place}${reason}).`);
}
