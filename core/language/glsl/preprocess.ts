import { InputError } from '../../errors';
import type { Expression } from './ast';
import { Macros } from './macros';
import { parseExpression } from './parse-expression';
import { type Snippet, type Token, tokenize, TokenStream } from './tokens';

/** Directives that have no effect on the translated code. */
const IGNORED_DIRECTIVES = new Set(['version', 'extension', 'pragma', 'line']);
const DESKTOP_VERSION = '410';

interface Conditional {
  line: number;
  active: boolean;
  /** Whether later branches are skipped, because one was taken or the enclosing conditional is inactive. */
  branchTaken: boolean;
}

/** Runs directives and expands macros. Macros carry over from one snippet to the next; tokens keep their lines. */
export function preprocess(snippets: Snippet[]): Token[][] {
  const macros = new Macros();
  const [[name, version]] = tokenize({ text: `__VERSION__ ${DESKTOP_VERSION}`, firstLine: 1 });
  macros.define(name, [version]);
  return snippets.map((snippet) => preprocessSnippet(snippet, macros));
}

function preprocessSnippet(snippet: Snippet, macros: Macros): Token[] {
  const output: Token[][] = [];
  const open: Conditional[] = [];
  let code: Token[][] = [];
  for (const tokens of tokenize(snippet)) {
    const active = open.at(-1)?.active ?? true;
    if (tokens[0].text !== '#') {
      if (active) code.push(tokens);
      continue;
    }
    output.push(macros.expand(code.flat()));
    code = [];
    if (tokens.length > 1 && !runConditional(tokens[1], tokens.slice(2), open, macros) && active) {
      runDirective(tokens[1], tokens.slice(2), macros);
    }
  }
  if (open.length > 0) throw InputError.atLine(open[0].line, 'this #if has no #endif');
  output.push(macros.expand(code.flat()));
  return output.flat();
}

function runDirective(directive: Token, rest: Token[], macros: Macros): void {
  const { text, line } = directive;
  if (text === 'define') macros.define(macroName(directive, rest), rest.slice(1));
  else if (text === 'undef') macros.undefine(macroName(directive, rest).text);
  else if (text === 'error')
    throw InputError.atLine(line, `#error ${rest.map((word) => word.text).join(' ')}`);
  else if (!IGNORED_DIRECTIVES.has(text)) throw InputError.atLine(line, `GLSL has no #${text} directive`);
}

/** Runs a directive of the `#if` family. Returns false for any other directive. */
function runConditional(directive: Token, rest: Token[], open: Conditional[], macros: Macros): boolean {
  const { text, line } = directive;
  if (text === 'if' || text === 'ifdef' || text === 'ifndef') {
    open.push({ line, active: false, branchTaken: open.at(-1)?.active === false });
  } else if (text !== 'elif' && text !== 'else' && text !== 'endif') {
    return false;
  }
  const current = open.at(-1);
  if (!current) throw InputError.atLine(line, `this #${text} has no #if`);
  if (text === 'endif') {
    open.pop();
  } else {
    current.active = !current.branchTaken && evaluateCondition(directive, rest, macros);
    current.branchTaken ||= current.active;
  }
  return true;
}

function evaluateCondition(directive: Token, rest: Token[], macros: Macros): boolean {
  if (directive.text === 'else') return true;
  if (directive.text === 'ifdef') return macros.has(macroName(directive, rest).text);
  if (directive.text === 'ifndef') return !macros.has(macroName(directive, rest).text);

  const resolved: Token[] = [];
  for (const tokens = new TokenStream(rest); !tokens.atEnd;) {
    const token = tokens.next();
    if (token.text === 'defined') {
      const parenthesized = tokens.accept('(');
      resolved.push({ ...token, kind: 'number', text: macros.has(tokens.name('a macro name')) ? '1' : '0' });
      if (parenthesized) tokens.expect(')');
    } else {
      resolved.push(token);
    }
  }
  const expanded = macros.expand(resolved);
  if (expanded.length === 0) throw InputError.atLine(directive.line, `#${directive.text} needs a condition`);
  const tokens = new TokenStream(expanded);
  const condition = parseExpression(tokens);
  if (!tokens.atEnd) throw tokens.unexpected('the end of the condition');
  return evaluate(condition) !== 0;
}

function macroName(directive: Token, rest: Token[]): Token {
  if (rest.at(0)?.kind !== 'name')
    throw InputError.atLine(directive.line, `#${directive.text} needs a macro name`);
  return rest[0];
}

type Operation = (a: number, b: number) => number | boolean;

const UNARY: Partial<Record<string, Operation>> = {
  '+': (a) => a,
  '-': (a) => -a,
  '!': (a) => !a,
  '~': (a) => ~a,
};
// prettier-ignore
const BINARY: Partial<Record<string, Operation>> = {
  '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b,
  '<<': (a, b) => a << b, '>>': (a, b) => a >> b, '&': (a, b) => a & b, '|': (a, b) => a | b, '^': (a, b) => a ^ b,
  '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b,
  '==': (a, b) => a === b, '!=': (a, b) => a !== b,
  '&&': (a, b) => a !== 0 && b !== 0, '||': (a, b) => a !== 0 || b !== 0,
};

function evaluate(node: Expression): number {
  let result: number | boolean | undefined;
  if (node.kind === 'name') result = 0; // As in C, a name that is no macro.
  if (node.kind === 'boolean') result = node.value;
  if (node.kind === 'number') result = Number(node.text.replace(/u$/i, '').replace(/^0(?=\d)/, '0o'));
  if (node.kind === 'unary') result = UNARY[node.operator]?.(evaluate(node.operand), 0);
  if (node.kind === 'binary') result = BINARY[node.operator]?.(evaluate(node.left), evaluate(node.right));
  if (!Number.isInteger(Number(result)))
    throw InputError.atLine(node.line, '#if takes integer arithmetic only');
  return Number(result);
}
