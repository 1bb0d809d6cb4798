import { InputError } from '../../errors';
import { BUILTIN_FUNCTIONS, type Signature } from './builtins';
import { requireWritable } from './operators';
import { PRELUDE_FUNCTIONS } from './prelude';
import type { Scope } from './scope';
import {
  cast,
  convert,
  convertible,
  isScalar,
  sameType,
  type Type,
  typeCode,
  typeLabel,
  type Value,
} from './types';

/** Resolves an overload as desktop GLSL does. A user's function wins a tie with a built-in. */
export function callFunction(scope: Scope, name: string, args: Value[], line: number): Value {
  const builtins = BUILTIN_FUNCTIONS.get(name) ?? [];
  // GLSL has no recursion, so inside `float pow(…) {…}` the name means the built-in that it wraps.
  const userOverloads = scope.program
    .userFunctions(name)
    .filter((each) => builtins.length === 0 || each !== scope.enclosingFunction);
  const candidates = [
    ...userOverloads.map((signature) => ({ signature, cost: conversionCost(signature, args, false) })),
    ...builtins.map((signature) => ({ signature, cost: conversionCost(signature, args, true) + 0.5 })),
  ];
  if (candidates.length === 0) throw InputError.atLine(line, `there is no function '${name}'`);

  const [best, second] = candidates.filter(({ cost }) => cost < Infinity).toSorted((a, b) => a.cost - b.cost);
  const call = `${name}(${args.map(({ type }) => typeLabel(type)).join(', ')})`;
  if (!best) throw InputError.atLine(line, `no version of '${name}' fits the call ${call}`);
  const isUserDefined = userOverloads.includes(best.signature);
  if (isUserDefined && second?.cost === best.cost)
    throw InputError.atLine(line, `the call ${call} is ambiguous`);
  if (best.signature === scope.enclosingFunction)
    throw InputError.atLine(line, `'${name}' calls itself, which GLSL forbids`);

  const { parameters, returns, code } = best.signature;
  const passed = parameters.map(({ type, direction }, index) => {
    if (direction !== 'in') requireWritable(args[index], line);
    return cast(args[index], type).code;
  });
  const rewritten = isUserDefined ? undefined : rewriteBuiltin(name, passed, args, returns);
  const constant = !isUserDefined && !rewritten && args.every((arg) => arg.constant);
  return { code: rewritten ?? `${code}(${passed.join(', ')})`, type: returns, constant };
}

function conversionCost({ parameters }: Signature, args: Value[], allowSplat: boolean): number {
  if (parameters.length !== args.length) return Infinity;
  const costs = parameters.map(({ type: to, direction }, index) => {
    const from = args[index].type;
    if (sameType(from, to)) return 0;
    if (direction !== 'in' || to.kind !== 'numeric') return Infinity;
    if (convertible(from, to)) return to.base === 'uint' ? 1 : 2;
    // The standard does not splat scalar arguments, but NVIDIA's compiler accepts pow(vec3, float), so users
    // write it.
    const splats = allowSplat && isScalar(from) && to.columns === 1 && convertible(from, { ...to, rows: 1 });
    return splats && args.some(({ type }) => !isScalar(type)) ? 10 : Infinity;
  });
  return costs.reduce((sum: number, cost) => sum + cost, 0);
}

/** Rewrites a call to a desktop built-in that GLSL ES lacks or treats differently. */
function rewriteBuiltin(name: string, passed: string[], args: Value[], type: Type): string | undefined {
  const [a, b, c] = passed;
  if (name === 'fma') return `(${a} * ${b} + ${c})`;
  if (name === 'ldexp') return `(${a} * exp2(${typeCode(type)}(${b})))`;
  if (PRELUDE_FUNCTIONS.includes(name)) return `${name}Desktop(${passed.join(', ')})`;
  if (name !== 'pow') return undefined;
  // pow(x, 2) is undefined for x < 0, yet works on the desktop, where compilers turn it into x * x.
  const [base, exponent] = args;
  const isFraction = /^[\d.]+$/.test(exponent.code) && !Number.isInteger(Number(exponent.code));
  return exponent.constant && !base.constant && !isFraction ? `wholePower(${a}, ${b})` : undefined;
}

export function construct(target: Type, args: Value[], line: number): Value {
  let type = target;
  let passed = args;
  if (target.kind === 'array') {
    type = { ...target, size: target.size || String(args.length) };
    passed = args.map((arg) => convert(arg, target.element, line));
  } else if (target.kind === 'struct') {
    const fields = [...target.fields.values()];
    if (fields.length !== args.length) {
      throw InputError.atLine(
        line,
        `${target.name} has ${fields.length} fields, but ${args.length} are given`,
      );
    }
    passed = args.map((arg, index) => convert(arg, fields[index], line));
  } else {
    checkComponents(target, args, line);
  }
  const code = `${typeCode(type)}(${passed.map((arg) => arg.code).join(', ')})`;
  return { code, type, constant: args.every((arg) => arg.constant) };
}

function checkComponents(target: Type, args: Value[], line: number): void {
  const size = (type: Type): number => (type.kind === 'numeric' ? type.rows * type.columns : NaN);
  const sizes = args.map(({ type }) => size(type));
  const given = sizes.reduce((sum, each) => sum + each, 0);
  const [first] = args.map(({ type }) => type);
  const isSplatOrMatrix = args.length === 1 && first.kind === 'numeric' && (given === 1 || first.columns > 1);
  const lastIsNeeded = given >= size(target) && given - (sizes.at(-1) ?? 0) < size(target);
  if (target.kind !== 'numeric' || !(isSplatOrMatrix || lastIsNeeded)) {
    const from = args.map(({ type }) => typeLabel(type)).join(', ');
    throw InputError.atLine(line, `${typeLabel(target)} cannot be made from (${from})`);
  }
}
