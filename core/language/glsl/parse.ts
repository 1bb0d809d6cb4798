/**
 * A recursive-descent parser for desktop GLSL. It is written here because @shaderfrog/glsl-parser
 * reports a syntax error at the start of its function, expands macros inside numbers such as `1.e-3`,
 * and reserves names that older GLSL leaves free, such as `sample`.
 */
import { InputError } from '../../errors';
import type { Declaration, Declarator, Expression, Parameter, Statement, TopLevel, TypeName } from './ast';
import { parseArraySuffix, parseExpression, parseInitializer } from './parse-expression';
import { type Token, TokenStream } from './tokens';

const QUALIFIERS = new Set(
  'const in out inout uniform varying attribute highp mediump lowp precise invariant'.split(' '),
);

export function parseProgram(source: Token[]): TopLevel[] {
  const tokens = new TokenStream(source);
  const program: TopLevel[] = [];
  while (!tokens.atEnd) {
    if (!tokens.accept(';') && !skipPrecision(tokens)) program.push(parseTopLevel(tokens));
  }
  return program;
}

/** Skips a `precision` statement. Desktop GLSL ignores them, so everything stays `highp`. */
function skipPrecision(tokens: TokenStream): boolean {
  if (!tokens.accept('precision')) return false;
  parseQualifiers(tokens);
  tokens.name('a type');
  tokens.expect(';');
  return true;
}

function parseTopLevel(tokens: TokenStream): TopLevel {
  const qualifiers = parseQualifiers(tokens);
  const type = parseType(tokens);
  if (tokens.peek(1)?.text !== '(') return parseDeclarators(tokens, qualifiers, type);

  const { line } = tokens;
  const name = tokens.name('a function name');
  const parameters = parseParameters(tokens);
  const body = tokens.accept(';') ? undefined : parseBlock(tokens);
  return { kind: 'function', line, name, returns: type, parameters, body };
}

function parseQualifiers(tokens: TokenStream): string[] {
  const qualifiers: string[] = [];
  if (tokens.at('layout') && tokens.peek(1)?.text === '(') while (!tokens.accept(')')) tokens.next();
  while (QUALIFIERS.has(tokens.peek()?.text ?? '')) qualifiers.push(tokens.next().text);
  return qualifiers;
}

function parseType(tokens: TokenStream): TypeName {
  const { line } = tokens;
  if (!tokens.accept('struct')) return { line, name: tokens.name('a type'), array: parseArraySuffix(tokens) };

  // An anonymous struct gets a name that starts with a digit, which no user identifier can.
  const name = tokens.at('{') ? `${line}struct` : tokens.name('a struct name');
  const members: Declaration[] = [];
  tokens.expect('{');
  while (!tokens.accept('}')) members.push(tokens.nested(() => parseDeclaration(tokens)));
  return { line, name, members };
}

function parseParameters(tokens: TokenStream): Parameter[] {
  const parameters: Parameter[] = [];
  tokens.expect('(');
  if (!tokens.accept('void') && !tokens.at(')')) {
    do {
      const qualifiers = parseQualifiers(tokens);
      const type = parseType(tokens);
      const name = tokens.peek()?.kind === 'name' ? tokens.next().text : undefined;
      parameters.push({ qualifiers, type, name, array: parseArraySuffix(tokens) });
    } while (tokens.accept(','));
  }
  tokens.expect(')');
  return parameters;
}

function parseDeclaration(tokens: TokenStream): Declaration {
  const qualifiers = parseQualifiers(tokens);
  return parseDeclarators(tokens, qualifiers, parseType(tokens));
}

function parseDeclarators(tokens: TokenStream, qualifiers: string[], type: TypeName): Declaration {
  const declarators: Declarator[] = [];
  if (!(type.members && tokens.at(';'))) {
    do {
      const { line } = tokens;
      const name = tokens.name('a name');
      if (tokens.at('(')) {
        // A local prototype is dropped, since every function is visible everywhere.
        parseParameters(tokens);
        if (tokens.at(';')) break;
        throw InputError.atLine(line, `'${name}' starts inside another function; a } is missing`);
      }
      const array = parseArraySuffix(tokens);
      const initializer = tokens.accept('=') ? parseInitializer(tokens) : undefined;
      declarators.push({ line, name, array, initializer });
    } while (tokens.accept(','));
  }
  tokens.expect(';');
  return { kind: 'declaration', line: type.line, qualifiers, type, declarators };
}

function parseBlock(tokens: TokenStream): Statement[] {
  const { line } = tokens;
  const body: Statement[] = [];
  tokens.expect('{');
  while (!tokens.accept('}')) {
    if (tokens.atEnd) throw InputError.atLine(line, 'this { is never closed');
    if (!skipPrecision(tokens)) body.push(parseStatement(tokens));
  }
  return body;
}

function parseStatement(tokens: TokenStream): Statement {
  return tokens.nested(() => parseControlFlow(tokens) ?? parseSimpleStatement(tokens));
}

function parseControlFlow(tokens: TokenStream): Statement | undefined {
  const { line } = tokens;
  if (tokens.at('{')) return { kind: 'block', line, body: parseBlock(tokens) };
  if (tokens.accept('if')) {
    const condition = parseParenthesized(tokens);
    const whenTrue = parseStatement(tokens);
    const whenFalse = tokens.accept('else') ? parseStatement(tokens) : undefined;
    return { kind: 'if', line, condition, whenTrue, whenFalse };
  }
  if (tokens.accept('for')) {
    tokens.expect('(');
    const start = parseSimpleStatement(tokens);
    const condition = parseUpTo(tokens, ';');
    const step = parseUpTo(tokens, ')');
    return { kind: 'for', line, start, condition, step, body: parseStatement(tokens) };
  }
  if (tokens.accept('while')) {
    return { kind: 'for', line, condition: parseParenthesized(tokens), body: parseStatement(tokens) };
  }
  if (tokens.accept('do')) {
    const body = parseStatement(tokens);
    tokens.expect('while');
    const condition = parseParenthesized(tokens);
    tokens.expect(';');
    return { kind: 'do', line, condition, body };
  }
  if (tokens.accept('switch')) {
    return { kind: 'switch', line, selector: parseParenthesized(tokens), body: parseBlock(tokens) };
  }
  if (tokens.accept('case') || tokens.accept('default'))
    return { kind: 'case', line, label: parseUpTo(tokens, ':') };
  if (tokens.accept('return')) return { kind: 'return', line, value: parseUpTo(tokens, ';') };
  if (tokens.at('break') || tokens.at('continue')) {
    const keyword = tokens.next().text;
    tokens.expect(';');
    return { kind: 'jump', line, keyword };
  }
  if (tokens.at('discard')) throw InputError.atLine(line, "a model cannot 'discard'; return vec3(0) instead");
  if (tokens.at('else')) throw InputError.atLine(line, "this 'else' has no 'if'");
  return undefined;
}

function parseSimpleStatement(tokens: TokenStream): Statement {
  if (startsDeclaration(tokens)) return parseDeclaration(tokens);
  return { kind: 'expression', line: tokens.line, expression: parseUpTo(tokens, ';') };
}

/** Only a declaration starts with `name name` or `name[…] name`, so no symbol table is needed. */
function startsDeclaration(tokens: TokenStream): boolean {
  const first = tokens.peek();
  if (first?.kind !== 'name') return false;
  if (first.text === 'struct' || QUALIFIERS.has(first.text)) return true;
  let ahead = 1;
  for (let depth = 0; tokens.peek(ahead) && (depth > 0 || tokens.peek(ahead)?.text === '['); ahead++) {
    if (tokens.peek(ahead)?.text === '[') depth++;
    if (tokens.peek(ahead)?.text === ']') depth--;
  }
  return tokens.peek(ahead)?.kind === 'name';
}

function parseParenthesized(tokens: TokenStream): Expression {
  tokens.expect('(');
  const inner = parseExpression(tokens);
  tokens.expect(')');
  return inner;
}

function parseUpTo(tokens: TokenStream, end: string): Expression | undefined {
  const expression = tokens.at(end) ? undefined : parseExpression(tokens);
  tokens.expect(end);
  return expression;
}
