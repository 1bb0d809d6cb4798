import { type BaseType, BUILTIN_TYPES, numeric, type Type } from './types';

export interface Signature {
  parameters: { type: Type; direction: 'in' | 'out' | 'inout' }[];
  returns: Type;
  /** The function's name in the assembled shader. */
  code: string;
}

/**
 * The built-in functions of GLSL ES 3.00 (chapter 8), except textures and derivatives. A signature is written
 * "result arguments…". F, I, U and B are the generic types (scalars or vectors, all of one size); f, i, u and
 * b are scalars; > marks an `out` parameter.
 */
const GENERIC: [names: string, forms: string[]][] = [
  ['radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh', ['F F']],
  ['exp log exp2 log2 sqrt inversesqrt floor trunc round roundEven ceil fract normalize', ['F F']],
  ['atan pow reflect', ['F F F']],
  ['abs sign', ['F F', 'I I']],
  ['mod', ['F F F', 'F F f']],
  ['modf', ['F F >F']],
  ['min max', ['F F F', 'F F f', 'I I I', 'I I i', 'U U U', 'U U u']],
  ['clamp', ['F F F F', 'F F f f', 'I I I I', 'I I i i', 'U U U U', 'U U u u']],
  ['mix', ['F F F F', 'F F F f', 'F F F B']],
  ['step', ['F F F', 'F f F']],
  ['smoothstep', ['F F F F', 'F f f F']],
  ['isnan isinf', ['B F']],
  ['floatBitsToInt', ['I F']],
  ['floatBitsToUint', ['U F']],
  ['intBitsToFloat', ['F I']],
  ['uintBitsToFloat', ['F U']],
  ['packSnorm2x16 packUnorm2x16 packHalf2x16', ['u vec2']],
  ['unpackSnorm2x16 unpackUnorm2x16 unpackHalf2x16', ['vec2 u']],
  ['length', ['f F']],
  ['distance dot', ['f F F']],
  ['cross', ['vec3 vec3 vec3']],
  ['faceforward fma', ['F F F F']],
  ['refract', ['F F F f']],
  ['ldexp', ['F F I']],
  ['bitCount findLSB findMSB', ['i i', 'i u']],
  ['bitfieldReverse', ['i i', 'u u']],
  ['bitfieldExtract', ['i i i i', 'u u i i']],
  ['lessThan lessThanEqual greaterThan greaterThanEqual', ['B F F', 'B I I', 'B U U']],
  ['equal notEqual', ['B F F', 'B I I', 'B U U', 'B B B']],
  ['any all', ['b B']],
  ['not', ['B B']],
];

const BASES: Record<string, BaseType> = { f: 'float', i: 'int', u: 'uint', b: 'bool' };

function genericType(letter: string, size: number): Type {
  const lower = letter.toLowerCase();
  return BUILTIN_TYPES.get(letter) ?? numeric(BASES[lower], letter === lower ? 1 : size);
}

function buildTable(): Map<string, Signature[]> {
  const table = new Map<string, Signature[]>();
  const add = (name: string, form: string, size = 1): void => {
    const [result, ...args] = form.split(' ');
    const parameters = args.map((letter) => ({
      type: genericType(letter.replace('>', ''), size),
      direction: letter.startsWith('>') ? ('out' as const) : ('in' as const),
    }));
    table.set(name, [
      ...(table.get(name) ?? []),
      { code: name, returns: genericType(result, size), parameters },
    ]);
  };
  for (const [names, forms] of GENERIC) {
    for (const name of names.split(' ')) {
      for (const size of [1, 2, 3, 4]) for (const form of forms) add(name, form, size);
    }
  }
  for (const columns of [2, 3, 4]) {
    add('determinant', `f mat${columns}`);
    add('inverse', `mat${columns} mat${columns}`);
    for (const rows of [2, 3, 4]) {
      const matrix = `mat${columns}x${rows}`;
      add('matrixCompMult', `${matrix} ${matrix} ${matrix}`);
      add('outerProduct', `${matrix} vec${rows} vec${columns}`);
      add('transpose', `mat${rows}x${columns} ${matrix}`);
    }
  }
  return table;
}

export const BUILTIN_FUNCTIONS: ReadonlyMap<string, Signature[]> = buildTable();
