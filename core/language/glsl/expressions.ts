import { InputError } from '../../errors';
import type { ArraySuffix, Expression, ExpressionOf } from './ast';
import { callFunction, construct } from './calls';
import { mangle } from './names';
import { applyAssignment, applyBinary, applyUnary, requireWritable, unify } from './operators';
import type { Scope } from './scope';
import {
  BOOL,
  convert,
  FLOAT,
  INT,
  isScalar,
  numeric,
  type Type,
  typeCode,
  typeLabel,
  type Value,
} from './types';

/** Type-checks an expression and emits its GLSL ES code. */
export function translateExpression(node: Expression, scope: Scope): Value {
  const sub = (child: Expression): Value => translateExpression(child, scope);
  const { line } = node;
  switch (node.kind) {
    case 'number':
      return translateNumber(node.text, line);
    case 'boolean':
      return { code: String(node.value), type: BOOL, constant: true };
    case 'name':
      return scope.variable(node.name, line);
    case 'unary':
      return applyUnary(node.operator, sub(node.operand), line);
    case 'postfix': {
      const operand = sub(node.operand);
      requireWritable(operand, line);
      return { code: `(${operand.code}${node.operator})`, type: operand.type, constant: false };
    }
    case 'binary':
      return applyBinary(node.operator, sub(node.left), sub(node.right), line);
    case 'assign':
      return applyAssignment(node.operator, sub(node.left), sub(node.right), line);
    case 'choice': {
      const condition = convert(sub(node.condition), BOOL, line);
      const [a, b] = unify(sub(node.whenTrue), sub(node.whenFalse), line);
      const constant = condition.constant && a.constant && b.constant;
      // WebGL has no ?: for structs. Indexing a two-element array gives the same value, but evaluates both
      // branches.
      const code =
        a.type.kind === 'struct'
          ? `(${typeCode(a.type)}[2](${b.code}, ${a.code})[int(${condition.code})])`
          : `(${condition.code} ? ${a.code} : ${b.code})`;
      return { code, type: a.type, constant };
    }
    case 'call':
      return translateCall(node, scope);
    case 'index':
      return translateIndex(sub(node.target), sub(node.index), line);
    case 'field':
      return translateFieldAccess(sub(node.target), node.name, line);
    case 'length':
      return translateLength(sub(node.target), line);
    case 'list':
      throw InputError.atLine(line, 'a { } list can only initialize a variable');
  }
}

/** Translates an expression and converts it to `type`. Knowing the type also allows an initializer list. */
export function translateAs(node: Expression, type: Type, scope: Scope): Value {
  if (node.kind !== 'list') return convert(translateExpression(node, scope), type, node.line);
  const items = node.items.map((item, index) => {
    const itemType = type.kind === 'struct' ? [...type.fields.values()].at(index) : elementOf(type);
    if (!itemType) throw InputError.atLine(item.line, `this list does not fit ${typeLabel(type)}`);
    return translateAs(item, itemType, scope);
  });
  return construct(type, items, node.line);
}

export function withArraySuffix(
  type: Type,
  suffix: ArraySuffix | undefined,
  scope: Scope,
  line: number,
): Type {
  if (!suffix) return type;
  if (type.kind === 'array')
    throw InputError.atLine(line, 'WebGL2 has no arrays of arrays; use one flat array');
  const size = suffix.size && translateExpression(suffix.size, scope);
  if (size && !(size.constant && isInteger(size.type))) {
    throw InputError.atLine(line, "an array's size must be a constant integer");
  }
  return { kind: 'array', element: type, size: size?.code ?? '' };
}

function translateNumber(text: string, line: number): Value {
  const float = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)(?:l?f)?$|^(\d+)f$/i.exec(text);
  if (float) return { code: float[1] ?? `${float[2]}.0`, type: FLOAT, constant: true };
  if (!/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)u?$/i.test(text))
    throw InputError.atLine(line, `'${text}' is not a number`);
  return { code: text, type: /u$/i.test(text) ? numeric('uint') : INT, constant: true };
}

function translateCall({ name, array, args, line }: ExpressionOf<'call'>, scope: Scope): Value {
  const values = args.map((arg) => translateExpression(arg, scope));
  const type = array ? scope.type(name, line) : scope.findType(name, line);
  if (type) return construct(withArraySuffix(type, array, scope, line), values, line);
  return callFunction(scope, name, values, line);
}

function isInteger(type: Type): boolean {
  return type.kind === 'numeric' && isScalar(type) && (type.base === 'int' || type.base === 'uint');
}

function elementOf(type: Type): Type | undefined {
  if (type.kind === 'array') return type.element;
  if (type.kind !== 'numeric' || isScalar(type)) return undefined;
  return numeric(type.base, type.columns > 1 ? type.rows : 1);
}

function translateIndex(target: Value, index: Value, line: number): Value {
  const type = elementOf(target.type);
  if (!type) throw InputError.atLine(line, `${typeLabel(target.type)} cannot be indexed`);
  if (!isInteger(index.type))
    throw InputError.atLine(line, `an index must be an integer, not ${typeLabel(index.type)}`);
  const constant = target.constant && index.constant;
  return { code: `${target.code}[${index.code}]`, type, constant, writable: target.writable };
}

function translateFieldAccess(target: Value, name: string, line: number): Value {
  const { type, code } = target;
  const field = type.kind === 'struct' ? type.fields.get(name) : undefined;
  if (field) return { ...target, code: `${code}.${mangle(name)}`, type: field };

  if (type.kind === 'numeric' && type.columns === 1 && name.length <= 4) {
    const isSwizzle = ['xyzw', 'rgba', 'stpq'].some((set) =>
      new RegExp(`^[${set.slice(0, type.rows)}]+$`).test(name),
    );
    const swizzled = numeric(type.base, name.length);
    // Only desktop GLSL can swizzle a scalar, so a constructor replaces the swizzle.
    if (isSwizzle && isScalar(type)) return name.length === 1 ? target : construct(swizzled, [target], line);
    if (isSwizzle) return { ...target, code: `${code}.${name}`, type: swizzled };
  }
  throw InputError.atLine(line, `${typeLabel(type)} has no field '${name}'`);
}

function translateLength({ type }: Value, line: number): Value {
  if (type.kind === 'array') return { code: `int(${type.size})`, type: INT, constant: true };
  if (type.kind !== 'numeric' || isScalar(type))
    throw InputError.atLine(line, `${typeLabel(type)} has no length()`);
  return { code: String(type.columns > 1 ? type.columns : type.rows), type: INT, constant: true };
}
