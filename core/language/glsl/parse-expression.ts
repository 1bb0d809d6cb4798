import { InputError } from '../../errors';
import type { ArraySuffix, Expression } from './ast';
import type { TokenStream } from './tokens';

/** The binary operators, from the lowest precedence to the highest (GLSL 4.60, section 5.1). */
const BINARY_LEVELS = ['||', '^^', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(
  BINARY_LEVELS.flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level])),
);
const ASSIGNMENTS = new Set('= += -= *= /= %= <<= >>= &= ^= |='.split(' '));
const PREFIXES = new Set('+ - ! ~ ++ --'.split(' '));

export function parseExpression(tokens: TokenStream): Expression {
  let left = parseAssignment(tokens);
  while (tokens.accept(',')) {
    left = { kind: 'binary', line: left.line, operator: ',', left, right: parseAssignment(tokens) };
  }
  return left;
}

export function parseInitializer(tokens: TokenStream): Expression {
  const { line } = tokens;
  if (!tokens.accept('{')) return parseAssignment(tokens);
  const items: Expression[] = [];
  do items.push(tokens.nested(() => parseInitializer(tokens)));
  while (tokens.accept(',') && !tokens.at('}'));
  tokens.expect('}');
  return { kind: 'list', line, items };
}

export function parseArraySuffix(tokens: TokenStream): ArraySuffix | undefined {
  if (!tokens.accept('[')) return undefined;
  const size = tokens.at(']') ? undefined : parseExpression(tokens);
  tokens.expect(']');
  if (tokens.at('['))
    throw InputError.atLine(tokens.line, 'WebGL2 has no arrays of arrays; use one flat array');
  return { size };
}

function parseAssignment(tokens: TokenStream): Expression {
  return tokens.nested(() => {
    const left = parseBinary(tokens, 0);
    const { line } = tokens;
    if (tokens.accept('?')) {
      const whenTrue = parseExpression(tokens);
      tokens.expect(':');
      return { kind: 'choice', line, condition: left, whenTrue, whenFalse: parseAssignment(tokens) };
    }
    if (!ASSIGNMENTS.has(tokens.peek()?.text ?? '')) return left;
    return { kind: 'assign', line, operator: tokens.next().text, left, right: parseAssignment(tokens) };
  });
}

function parseBinary(tokens: TokenStream, minPrecedence: number): Expression {
  let left = parseUnary(tokens);
  for (;;) {
    const level = PRECEDENCE.get(tokens.peek()?.text ?? '');
    if (level === undefined || level < minPrecedence) return left;
    const { text: operator, line } = tokens.next();
    left = { kind: 'binary', line, operator, left, right: parseBinary(tokens, level + 1) };
  }
}

function parseUnary(tokens: TokenStream): Expression {
  if (!PREFIXES.has(tokens.peek()?.text ?? '')) return parsePostfix(tokens);
  const { text: operator, line } = tokens.next();
  return { kind: 'unary', line, operator, operand: tokens.nested(() => parseUnary(tokens)) };
}

function parsePostfix(tokens: TokenStream): Expression {
  let target = parsePrimary(tokens);
  for (;;) {
    const { line } = tokens;
    if (tokens.accept('[')) {
      const index = tokens.at(']') ? undefined : parseExpression(tokens);
      tokens.expect(']');
      if (target.kind === 'name' && tokens.at('(')) {
        target = {
          kind: 'call',
          line,
          name: target.name,
          array: { size: index },
          args: parseArguments(tokens),
        };
      } else if (index) {
        target = { kind: 'index', line, target, index };
      } else {
        throw InputError.atLine(line, 'expected an index between [ and ]');
      }
    } else if (tokens.accept('.')) {
      const name = tokens.name('a field name');
      if (name === 'length' && tokens.accept('(')) {
        tokens.expect(')');
        target = { kind: 'length', line, target };
      } else {
        target = { kind: 'field', line, target, name };
      }
    } else if (tokens.at('++') || tokens.at('--')) {
      target = { kind: 'postfix', line, operator: tokens.next().text, operand: target };
    } else {
      return target;
    }
  }
}

function parsePrimary(tokens: TokenStream): Expression {
  const { line } = tokens;
  if (tokens.accept('(')) {
    const inner = parseExpression(tokens);
    tokens.expect(')');
    return inner;
  }
  if (tokens.peek()?.kind === 'number') return { kind: 'number', line, text: tokens.next().text };
  const name = tokens.name('a value');
  if (name === 'true' || name === 'false') return { kind: 'boolean', line, value: name === 'true' };
  return tokens.at('(')
    ? { kind: 'call', line, name, args: parseArguments(tokens) }
    : { kind: 'name', line, name };
}

function parseArguments(tokens: TokenStream): Expression[] {
  const args: Expression[] = [];
  tokens.expect('(');
  if (!tokens.accept('void') && !tokens.at(')')) {
    do args.push(parseAssignment(tokens));
    while (tokens.accept(','));
  }
  tokens.expect(')');
  return args;
}
