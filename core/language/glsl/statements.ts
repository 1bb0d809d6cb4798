import { InputError } from '../../errors';
import type { Declaration, Expression, Statement } from './ast';
import { declareVariable, resolveType, variableCode } from './declarations';
import { translateAs, translateExpression } from './expressions';
import { withLoopGuard } from './loop-guard';
import { lineMarker } from './names';
import type { Scope } from './scope';
import { BOOL, numeric, sameType, typeLabel, VOID } from './types';

export function translateBlock(body: Statement[], outer: Scope): string {
  const scope = outer.child();
  return `{${body.map((statement) => lineMarker(statement.line) + translateStatement(statement, scope)).join('')}\n}`;
}

function translateStatement(node: Statement, scope: Scope): string {
  const code = (expression?: Expression): string =>
    expression ? translateExpression(expression, scope).code : '';
  const test = (condition: Expression): string => translateAs(condition, BOOL, scope).code;
  const asInt = (expression: Expression): string => {
    const value = translateExpression(expression, scope);
    return sameType(value.type, numeric('uint')) ? `int(${value.code})` : value.code;
  };
  switch (node.kind) {
    case 'declaration':
      return translateDeclaration(node, scope).join(' ');
    case 'block':
      return translateBlock(node.body, scope);
    case 'expression': {
      const { expression } = node;
      // WebGL has no ?: for void calls, so a conditional expression used as a statement becomes an `if`.
      if (expression?.kind !== 'choice') return `${code(expression)};`;
      return `if (${test(expression.condition)}) { ${code(expression.whenTrue)}; } else { ${code(expression.whenFalse)}; }`;
    }
    case 'if': {
      const head = `if (${test(node.condition)}) ${translateBody(node.whenTrue, scope)}`;
      return node.whenFalse ? `${head} else ${translateBody(node.whenFalse, scope)}` : head;
    }
    case 'for':
      return translateFor(node, scope.child());
    case 'do':
      scope.program.noteLoop();
      return `do ${withLoopGuard(translateBody(node.body, scope))} while (${test(node.condition)});`;
    case 'switch': {
      // GLSL ES requires a statement after the last case label.
      const closing: Statement[] =
        node.body.at(-1)?.kind === 'case' ? [{ kind: 'jump', line: node.line, keyword: 'break' }] : [];
      return `switch (${asInt(node.selector)}) ${translateBlock([...node.body, ...closing], scope)}`;
    }
    case 'case':
      return node.label ? `case ${asInt(node.label)}:` : 'default:';
    case 'return':
      return translateReturn(node.value, node.line, scope);
    case 'jump':
      return `${node.keyword};`;
  }
}

function translateBody(body: Statement, scope: Scope): string {
  return translateBlock(body.kind === 'block' ? body.body : [body], scope);
}

function translateDeclaration(node: Declaration, scope: Scope): string[] {
  const statements: string[] = [];
  const type = resolveType(node.type, scope, statements);
  for (const declarator of node.declarators) {
    statements.push(variableCode(declareVariable(node, type, declarator, scope)));
  }
  return statements;
}

function translateFor(node: Extract<Statement, { kind: 'for' }>, scope: Scope): string {
  scope.program.noteLoop();
  const { start } = node;
  const initializers =
    start?.kind === 'declaration'
      ? translateDeclaration(start, scope)
      : [start ? translateStatement(start, scope) : ';'];
  const condition = node.condition ? translateAs(node.condition, BOOL, scope).code : '';
  const step = node.step ? translateExpression(node.step, scope).code : '';
  // Each declared variable is now a separate statement, and a `for` header holds only one, so the rest go
  // before it.
  const loop = `for (${initializers.at(-1)} ${condition}; ${step}) ${withLoopGuard(translateBody(node.body, scope))}`;
  return initializers.length > 1 ? `{ ${initializers.slice(0, -1).join(' ')} ${loop} }` : loop;
}

function translateReturn(value: Expression | undefined, line: number, scope: Scope): string {
  const type = scope.enclosingFunction?.returns ?? VOID;
  if (!value && type !== VOID) throw InputError.atLine(line, `this function must return ${typeLabel(type)}`);
  if (value && type === VOID) throw InputError.atLine(line, 'a void function cannot return a value');
  return value ? `return ${translateAs(value, type, scope).code};` : 'return;';
}
