import { InputError } from '../../errors';
import {
  BOOL,
  cast,
  commonBase,
  convert,
  convertible,
  isScalar,
  numeric,
  type Numeric,
  sameShape,
  sameType,
  type Type,
  typeLabel,
  type Value,
} from './types';

const LOGICAL = new Set(['&&', '||', '^^']);
const EQUALITY = new Set(['==', '!=']);
const ORDERING = new Set(['<', '>', '<=', '>=']);
const SHIFTS = new Set(['<<', '>>']);
const INTEGER_ONLY = new Set(['%', '&', '|', '^', '<<', '>>']);

export function applyUnary(operator: string, operand: Value, line: number): Value {
  const { type } = operand;
  const fits =
    operator === '!'
      ? sameType(type, BOOL)
      : type.kind === 'numeric' && type.base !== 'bool' && (operator !== '~' || type.base !== 'float');
  if (!fits) throw InputError.atLine(line, `'${operator}' cannot be applied to ${typeLabel(type)}`);
  if (operator === '++' || operator === '--') requireWritable(operand, line);
  return { code: `(${operator}${operand.code})`, type, constant: operand.constant };
}

export function applyBinary(operator: string, left: Value, right: Value, line: number): Value {
  if (operator === ',') return { code: `(${left.code}, ${right.code})`, type: right.type, constant: false };
  const [a, b, type] = coerceOperands(operator, left, right, line);
  return { code: `(${a.code} ${operator} ${b.code})`, type, constant: a.constant && b.constant };
}

export function applyAssignment(operator: string, target: Value, value: Value, line: number): Value {
  requireWritable(target, line);
  let right: Value;
  if (operator === '=') {
    right = convert(value, target.type, line);
  } else {
    const [, widened, result] = coerceOperands(operator.slice(0, -1), target, value, line);
    if (!sameType(result, target.type)) {
      throw InputError.atLine(
        line,
        `'${operator}' gives ${typeLabel(result)}, which does not fit ${typeLabel(target.type)}`,
      );
    }
    right = widened;
  }
  return { code: `(${target.code} ${operator} ${right.code})`, type: target.type, constant: false };
}

/** Converts two values to their common type, as `?:` and `==` do. */
export function unify(a: Value, b: Value, line: number): [Value, Value] {
  return convertible(a.type, b.type) ? [cast(a, b.type), b] : [a, convert(b, a.type, line)];
}

export function requireWritable(value: Value, line: number): void {
  if (!value.writable) {
    throw InputError.atLine(
      line,
      'this cannot be changed: it is a constant, a parameter of the model or a result',
    );
  }
}

/** The operands after implicit conversion, and the type of the result (GLSL 4.60, section 5.9). */
function coerceOperands(operator: string, left: Value, right: Value, line: number): [Value, Value, Type] {
  if (LOGICAL.has(operator)) return [convert(left, BOOL, line), convert(right, BOOL, line), BOOL];
  if (EQUALITY.has(operator)) return [...unify(left, right, line), BOOL];

  const typeError = (hint = ''): InputError =>
    InputError.atLine(
      line,
      `'${operator}' cannot combine ${typeLabel(left.type)} and ${typeLabel(right.type)}${hint}`,
    );
  const [a, b] = [left.type, right.type];
  if (a.kind !== 'numeric' || b.kind !== 'numeric') throw typeError();
  const base = commonBase(a.base, b.base);
  if (!base || base === 'bool') throw typeError();
  if (INTEGER_ONLY.has(operator) && base === 'float') throw typeError(operator === '%' ? '; use mod()' : '');
  if (SHIFTS.has(operator)) return [left, right, a];

  const widened = [cast(left, { ...a, base }), cast(right, { ...b, base })] as const;
  if (ORDERING.has(operator)) {
    if (!isScalar(a) || !isScalar(b)) throw typeError('; compare vectors with lessThan() or greaterThan()');
    return [...widened, BOOL];
  }
  const shape = resultShape(operator, a, b);
  if (!shape) throw typeError();
  return [...widened, { ...shape, base }];
}

function resultShape(operator: string, a: Numeric, b: Numeric): Numeric | undefined {
  if (isScalar(a)) return b;
  if (isScalar(b)) return a;
  if (operator !== '*' || (a.columns === 1 && b.columns === 1)) return sameShape(a, b) ? a : undefined;
  // What remains is a matrix product, in which a vector on the left is a row vector.
  if (a.columns === 1) return a.rows === b.rows ? numeric('float', b.columns) : undefined;
  return a.columns === b.rows ? numeric('float', a.rows, b.columns) : undefined;
}
