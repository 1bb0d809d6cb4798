import { InputError } from '../../errors';

export type BaseType = 'float' | 'int' | 'uint' | 'bool';

/** A scalar, vector or matrix type. A scalar is 1 × 1, and a vector has one column. */
export interface Numeric {
  kind: 'numeric';
  base: BaseType;
  rows: number;
  columns: number;
}

export interface Struct {
  kind: 'struct';
  name: string;
  code: string;
  fields: Map<string, Type>;
}

/**
 * An array type. `size` is GLSL code, and is empty until an initializer sets it. The driver checks that sizes
 * match.
 */
export interface ArrayType {
  kind: 'array';
  element: Type;
  size: string;
}

export type Type = Numeric | Struct | ArrayType | { kind: 'void' };

/** A translated expression. */
export interface Value {
  code: string;
  type: Type;
  /** Whether this is a constant expression in GLSL ES. */
  constant: boolean;
  /** Whether this is an l-value that may be assigned to. */
  writable?: boolean;
}

export function numeric(base: BaseType, rows = 1, columns = 1): Numeric {
  return { kind: 'numeric', base, rows, columns };
}

export const VOID: Type = { kind: 'void' };
export const BOOL = numeric('bool');
export const INT = numeric('int');
export const FLOAT = numeric('float');
export const VEC3 = numeric('float', 3);

const VECTOR_PREFIX: Record<BaseType, string> = { float: '', int: 'i', uint: 'u', bool: 'b' };

function builtinTypes(): Map<string, Type> {
  const types = new Map<string, Type>([['void', VOID]]);
  const add = (type: Numeric): unknown => types.set(typeCode(type), type);
  for (const base of ['float', 'int', 'uint', 'bool'] as const) {
    for (const rows of [1, 2, 3, 4]) add(numeric(base, rows));
  }
  for (const columns of [2, 3, 4]) {
    for (const rows of [2, 3, 4]) types.set(`mat${columns}x${rows}`, numeric('float', rows, columns));
    add(numeric('float', columns, columns));
  }
  return types;
}

export const BUILTIN_TYPES: ReadonlyMap<string, Type> = builtinTypes();

/** The single-precision counterpart of a double type, such as `vec3` for `dvec3`; undefined for other names. */
export function singlePrecisionOf(name: string): Type | undefined {
  if (name === 'double') return FLOAT;
  return /^d(vec|mat)/.test(name) ? BUILTIN_TYPES.get(name.slice(1)) : undefined;
}

export function typeCode(type: Type): string {
  if (type.kind === 'void') return 'void';
  if (type.kind === 'struct') return type.code;
  if (type.kind === 'array') return `${typeCode(type.element)}[${type.size}]`;
  const { base, rows, columns } = type;
  if (columns > 1) return rows === columns ? `mat${rows}` : `mat${columns}x${rows}`;
  return rows > 1 ? `${VECTOR_PREFIX[base]}vec${rows}` : base;
}

/** The type as the user knows it, for messages. */
export function typeLabel(type: Type): string {
  if (type.kind === 'array') return `${typeLabel(type.element)}[]`;
  return type.kind === 'struct' ? type.name : typeCode(type);
}

export function isScalar(type: Type): boolean {
  return type.kind === 'numeric' && type.rows === 1;
}

export function sameShape(a: Numeric, b: Numeric): boolean {
  return a.rows === b.rows && a.columns === b.columns;
}

export function sameType(a: Type, b: Type): boolean {
  if (a.kind === 'numeric' && b.kind === 'numeric') return a.base === b.base && sameShape(a, b);
  if (a.kind === 'array' && b.kind === 'array') return sameType(a.element, b.element);
  return a === b;
}

/** Desktop GLSL implicitly converts int to uint to float (GLSL 4.60, section 4.1.10). */
const CONVERSION_RANKS: BaseType[] = ['int', 'uint', 'float'];

export function commonBase(a: BaseType, b: BaseType): BaseType | undefined {
  if (a === 'bool' || b === 'bool') return a === b ? a : undefined;
  return CONVERSION_RANKS[Math.max(CONVERSION_RANKS.indexOf(a), CONVERSION_RANKS.indexOf(b))];
}

export function convertible(from: Type, to: Type): boolean {
  if (from.kind !== 'numeric' || to.kind !== 'numeric') return sameType(from, to);
  return sameShape(from, to) && commonBase(from.base, to.base) === to.base;
}

export function cast(value: Value, type: Type): Value {
  if (sameType(value.type, type)) return value;
  return { code: `${typeCode(type)}(${value.code})`, type, constant: value.constant };
}

/** Makes an implicit conversion explicit, as GLSL ES requires. */
export function convert(value: Value, type: Type, line: number): Value {
  if (convertible(value.type, type)) return cast(value, type);
  const hint = value.type.kind === 'numeric' && isScalar(value.type) ? `; write ${typeLabel(type)}(…)` : '';
  throw InputError.atLine(line, `expected ${typeLabel(type)}, but this is ${typeLabel(value.type)}${hint}`);
}
