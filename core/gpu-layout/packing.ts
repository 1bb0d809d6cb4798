/** Data that TypeScript and GLSL share is declared once. The declaration gives both the packer and the GLSL reader. */

interface FieldValues {
  float: number;
  int: number;
  bool: boolean;
  vec2: ArrayLike<number>;
  vec3: ArrayLike<number>;
  vec4: ArrayLike<number>;
  uvec3: ArrayLike<number>;
  /** An affine matrix. Its GLSL columns are the first three rows of the 4×4 matrix. */
  mat3x4: ArrayLike<number>;
}
type FieldType = keyof FieldValues;
type Fields = Record<string, FieldType>;
type RecordValues<F extends Fields> = { [Name in keyof F]: FieldValues[F[Name]] };

const SIZES = { float: 1, int: 1, bool: 1, vec2: 2, vec3: 3, vec4: 4, uvec3: 3, mat3x4: 12 };

/** A `vec4` texel holds integers as floats. A `uvec4` texel holds floats as their bits. */
type TexelType = 'vec4' | 'uvec4';

/**
 * Places fields in RGBA texels in the order given. Only a matrix spans texels; any other field that does not fit
 * starts a new texel.
 */
abstract class TexelLayout<F extends Fields> {
  /** Each field's offset from the start of the record, in scalars. */
  readonly offsets = {} as Record<keyof F, number>;
  readonly texels: number;
  /** The number of scalars in one record, padding included. */
  readonly stride: number;
  protected readonly names: (keyof F & string)[];

  constructor(
    protected readonly fields: F,
    protected readonly texelType: TexelType = 'vec4',
  ) {
    this.names = Object.keys(fields);
    let end = 0;
    for (const name of this.names) {
      const size = SIZES[fields[name]];
      if ((end % 4) + size > 4) end = 4 * Math.ceil(end / 4);
      this.offsets[name] = end;
      end += size;
    }
    this.texels = Math.ceil(end / 4);
    this.stride = 4 * this.texels;
  }

  pack(values: RecordValues<F>): number[] {
    const record = Array.from({ length: this.stride }, () => 0);
    for (const name of this.names) {
      const value: FieldValues[FieldType] = values[name];
      const numbers = typeof value === 'object' ? value : [Number(value)];
      if (numbers.length !== SIZES[this.fields[name]])
        throw new Error(`The field ${name} is a ${this.fields[name]}, but has ${numbers.length} numbers.`);
      for (let k = 0; k < numbers.length; k++) record[this.offsets[name] + k] = numbers[k];
    }
    return record;
  }

  protected texelsOf(name: keyof F): number[] {
    const first = this.offsets[name] >> 2;
    return Array.from({ length: Math.ceil(SIZES[this.fields[name]] / 4) }, (_, k) => first + k);
  }

  protected swizzle(name: keyof F): string {
    const first = this.offsets[name] % 4;
    return 'xyzw'.slice(first, first + SIZES[this.fields[name]]);
  }

  /** The GLSL expression for a field, given the expression for each texel. */
  protected decode(name: keyof F, texel: (index: number) => string): string {
    const [type, texels] = [this.fields[name], this.texelsOf(name).map(texel)];
    if (type === 'mat3x4') return `mat3x4(${texels.join(', ')})`;
    const lanes = `${texels[0]}.${this.swizzle(name)}`;
    const isFloatBits = this.texelType === 'uvec4' && /^(float|vec)/.test(type);
    return `${isFloatBits ? 'uintBitsToFloat' : type}(${lanes})`;
  }

  protected declareStruct(struct: string, names: (keyof F & string)[]): string {
    return `struct ${struct} { ${names.map((name) => `${this.fields[name]} ${name};`).join(' ')} };`;
  }
}

/**
 * A struct that is read and written whole. GLSL gets `Name`, `NAME_TEXELS`, `unpackName(texels…)` and, for float
 * texels, `packName(value, out texels…)`.
 */
export class StructLayout<const F extends Fields> extends TexelLayout<F> {
  constructor(
    private readonly name: string,
    fields: F,
    texelType?: TexelType,
  ) {
    super(fields, texelType);
  }

  get glsl(): string {
    const { name, names, texelType } = this;
    const texels = Array.from({ length: this.texels }, (_, k) => `t${k}`);
    const parameters = (qualifier: string): string =>
      texels.map((texel) => `${qualifier}${texelType} ${texel}`).join(', ');
    const values = names.map((field) => this.decode(field, (k) => texels[k]));
    const stores = names.map((field) => {
      const type = this.fields[field];
      const value = type === 'int' || type === 'bool' ? `float(value.${field})` : `value.${field}`;
      return `${texels[this.texelOf(field)]}.${this.swizzle(field)} = ${value};`;
    });
    return [
      this.declareStruct(name, names),
      `const int ${constantCase(name)}_TEXELS = ${this.texels};`,
      `${name} unpack${name}(${parameters('')}) { return ${name}(${values.join(', ')}); }`,
      texelType === 'vec4'
        ? `void pack${name}(${name} value, ${parameters('out ')}) { ${texels.join(' = ')} = vec4(0.0); ${stores.join(' ')} }`
        : '',
    ].join('\n');
  }

  /** The texel, and so the render target, that holds a field. */
  texelOf(name: keyof F): number {
    return this.texelsOf(name)[0];
  }

  /** Reads one scalar of record `index` from read-back render targets, one for each of the struct's texels. */
  read(targets: ArrayLike<number>[], index: number, name: keyof F, component = 0): number {
    return targets[this.offsets[name] >> 2][4 * index + (this.offsets[name] % 4) + component];
  }
}

/**
 * A record in an array, of which a shader fetches only the texels that it needs. For the record `light`, the shader
 * defines `vec4 lightTexel(int texel)`, and gets `lightField(int index)` for each field. Each of `views` is a struct of
 * some fields, whose `readView(int index)` fetches each of their texels once.
 */
export class RecordLayout<const F extends Fields> extends TexelLayout<F> {
  constructor(
    private readonly name: string,
    fields: F,
    private readonly views: Record<string, NoInfer<keyof F & string>[]> = {},
  ) {
    super(fields);
  }

  get glsl(): string {
    const fetch = (texel: number): string => `${this.name}Texel(${this.texels} * index + ${texel})`;
    const accessors = this.names.map((field) => {
      const accessor = this.name + field[0].toUpperCase() + field.slice(1);
      return `${this.fields[field]} ${accessor}(int index) { return ${this.decode(field, fetch)}; }`;
    });
    const views = Object.entries(this.views).flatMap(([view, names]) => {
      const texels = [...new Set(names.flatMap((field) => this.texelsOf(field)))];
      const fetches = texels.map((texel) => `vec4 t${texel} = ${fetch(texel)};`);
      const values = names.map((field) => this.decode(field, (texel) => `t${texel}`));
      return [
        this.declareStruct(view, names),
        `${view} read${view}(int index) { ${fetches.join(' ')} return ${view}(${values.join(', ')}); }`,
      ];
    });
    return [`vec4 ${this.name}Texel(int texel);`, ...accessors, ...views].join('\n');
  }
}

/** Unsigned fields of the given widths in one integer, lowest first. GLSL gets `Name`, `packName` and `unpackName`. */
export class BitLayout<Name extends string> {
  private readonly fields: { name: Name; shift: number; mask: number }[] = [];

  constructor(
    private readonly name: string,
    widths: Record<Name, number>,
  ) {
    let shift = 0;
    for (const field of Object.keys(widths) as Name[]) {
      this.fields.push({ name: field, shift, mask: 2 ** widths[field] - 1 });
      shift += widths[field];
    }
    if (shift > 31) throw new Error(`${name} has ${shift} bits, and an int holds only 31.`);
  }

  pack(values: Record<Name, number>): number {
    let bits = 0;
    for (const { name, shift, mask } of this.fields) {
      if (!(values[name] >= 0 && values[name] <= mask))
        throw new Error(`${this.name}.${name} holds 0 to ${mask}, not ${values[name]}.`);
      bits |= values[name] << shift;
    }
    return bits;
  }

  maxOf(name: Name): number {
    return this.unpack(-1)[name];
  }

  unpack(bits: number): Record<Name, number> {
    const values = {} as Record<Name, number>;
    for (const { name, shift, mask } of this.fields) values[name] = (bits >> shift) & mask;
    return values;
  }

  get glsl(): string {
    const { name, fields } = this;
    const packed = fields.map((field) => `value.${field.name} << ${field.shift}`);
    // The highest field needs no mask.
    const unpacked = fields.map(({ shift, mask }, k) =>
      k < fields.length - 1 ? `bits >> ${shift} & ${mask}` : `bits >> ${shift}`,
    );
    return [
      `struct ${name} { int ${fields.map((field) => field.name).join(', ')}; };`,
      `int pack${name}(${name} value) { return ${packed.join(' | ')}; }`,
      `${name} unpack${name}(int bits) { return ${name}(${unpacked.join(', ')}); }`,
    ].join('\n');
  }
}

/**
 * An enum. GLSL gets `PREFIX_VALUE` for each value, and a predicate named after each of `subsets`. Shaders rely on
 * the order in one place: SDFs are numbered from SHAPE_FIELD, so that value must be the last.
 */
export class EnumLayout<Value extends string> {
  constructor(
    private readonly prefix: string,
    readonly values: readonly Value[],
    private readonly subsets: Record<string, readonly NoInfer<Value>[]> = {},
  ) {}

  indexOf(value: Value): number {
    return this.values.indexOf(value);
  }

  get glsl(): string {
    const constant = (value: Value): string => `${this.prefix}_${constantCase(value)}`;
    const predicates = Object.entries(this.subsets).map(([name, members]) => {
      const tests = members.map((member) => `value == ${constant(member)}`);
      return `bool ${name}(int value) { return ${tests.join(' || ')}; }`;
    });
    return [...this.values.map((value, k) => `const int ${constant(value)} = ${k};`), ...predicates].join(
      '\n',
    );
  }
}

export function glslConstant(type: FieldType, name: string, value: number | number[]): { glsl: string } {
  const literals = [value].flat().map((each) => (type === 'int' ? each : each.toExponential()));
  return { glsl: `const ${type} ${name} = ${type}(${literals.join(', ')});` };
}

function constantCase(name: string): string {
  return name.replaceAll(/-|(?<=[a-z])(?=[A-Z])/g, '_').toUpperCase();
}
