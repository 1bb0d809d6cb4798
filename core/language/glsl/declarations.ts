import { InputError } from '../../errors';
import type { Declaration, Declarator, TypeName } from './ast';
import { translateAs, withArraySuffix } from './expressions';
import { lineMarker, mangle } from './names';
import type { Scope } from './scope';
import { type Struct, type Type, typeCode, type Value } from './types';

export interface Variable {
  value: Value;
  /** The declaration's code without its initializer, such as `const vec3 name`. */
  head: string;
  initializer?: Value;
}

/** Resolves a type name. A struct defined inline is declared in `scope`, and its code is added to `definitions`. */
export function resolveType(node: TypeName, scope: Scope, definitions: string[]): Type {
  const { name, line, members } = node;
  if (!members) return withArraySuffix(scope.type(name, line), node.array, scope, line);

  const struct: Struct = { kind: 'struct', name, code: mangle(name), fields: new Map() };
  for (const member of members) {
    const base = resolveType(member.type, scope, definitions);
    for (const field of member.declarators) {
      struct.fields.set(field.name, withArraySuffix(base, field.array, scope, field.line));
    }
  }
  scope.declare(name, struct, line);
  const fields = [...struct.fields].map(([field, type]) => `${typeCode(type)} ${mangle(field)};`);
  definitions.push(`${lineMarker(line)}struct ${struct.code} { ${fields.join(' ')} };`);
  return struct;
}

export function declareVariable(
  owner: Declaration,
  base: Type,
  declarator: Declarator,
  scope: Scope,
): Variable {
  const { name, line } = declarator;
  let type = withArraySuffix(base, declarator.array, scope, line);
  if (type.kind === 'void') throw InputError.atLine(line, `'${name}' cannot be void`);

  const initializer = declarator.initializer && translateAs(declarator.initializer, type, scope);
  const isConst = owner.qualifiers.includes('const');
  if (isConst && !initializer) throw InputError.atLine(line, `the constant '${name}' needs a value`);
  if (type.kind === 'array' && !type.size) {
    if (!initializer) throw InputError.atLine(line, `the array '${name}' needs a size`);
    type = initializer.type;
  }

  // In desktop GLSL `const` may just mean read-only; GLSL ES allows it only with a constant expression.
  const constant = isConst && initializer?.constant === true;
  const value: Value = { code: mangle(name), type, constant, writable: !isConst };
  scope.declare(name, value, line);
  return { value, initializer, head: `${constant ? 'const ' : ''}${typeCode(type)} ${value.code}` };
}

export function variableCode({ head, initializer }: Variable): string {
  return initializer ? `${head} = ${initializer.code};` : `${head};`;
}
