import { InputError } from '../../errors';
import { type Token, tokenize } from './tokens';

interface Macro {
  /** An object-like macro has no parameter list. */
  parameters?: string[];
  body: Token[];
}

const MAX_EXPANDED_TOKENS = 1_000_000;

/** A token with its hide set: the macros that produced it, which may not expand it again. */
type MacroToken = Token & { hideSet?: string[] };

export class Macros {
  private readonly table = new Map<string, Macro>();
  private expandedTokens = 0;

  has(name: string): boolean {
    return this.table.has(name);
  }

  undefine(name: string): void {
    this.table.delete(name);
  }

  /** Defines a macro. `rest` holds the tokens that follow its name in `#define`. */
  define(name: Token, rest: Token[]): void {
    if (rest.at(0)?.text !== '(' || rest[0].followsSpace) {
      this.table.set(name.text, { body: rest });
      return;
    }
    const close = rest.findIndex((token) => token.text === ')');
    if (close < 0) throw InputError.atLine(name.line, `the parameters of macro '${name.text}' lack a )`);
    const parameters = rest.slice(1, close).filter((token) => token.text !== ',');
    this.table.set(name.text, {
      parameters: parameters.map(({ text }) => text),
      body: rest.slice(close + 1),
    });
  }

  expand(tokens: MacroToken[]): MacroToken[] {
    const output: MacroToken[] = [];
    const pending = tokens.toReversed();
    for (let token = pending.pop(); token; token = pending.pop()) {
      const macro = token.hideSet?.includes(token.text) ? undefined : this.table.get(token.text);
      if (token.text === '__LINE__') {
        output.push({ ...token, kind: 'number', text: String(token.line) });
      } else if (!macro || (macro.parameters && pending.at(-1)?.text !== '(')) {
        output.push(token);
      } else {
        const replacement = this.substitute(
          token,
          macro,
          macro.parameters ? takeArguments(token, pending) : [],
        );
        for (const next of replacement.toReversed()) pending.push(next);
      }
    }
    return output;
  }

  private substitute(
    invocation: MacroToken,
    { parameters = [], body }: Macro,
    args: MacroToken[][],
  ): MacroToken[] {
    if (args.length !== parameters.length) {
      const reason = `macro '${invocation.text}' takes ${parameters.length} arguments, not ${args.length}`;
      throw InputError.atLine(invocation.line, reason);
    }
    const replaced = body.flatMap((token, index): MacroToken[] => {
      const argument = args[parameters.indexOf(token.text)] as MacroToken[] | undefined;
      if (!argument) return [{ ...token, line: invocation.line }];
      const pasted = body[index - 1]?.text === '##' || body[index + 1]?.text === '##';
      return pasted ? argument : this.expand(argument);
    });
    this.expandedTokens += replaced.length + 1;
    if (this.expandedTokens > MAX_EXPANDED_TOKENS) {
      throw InputError.atLine(
        invocation.line,
        `macro '${invocation.text}' expands to more than a million tokens`,
      );
    }
    const hideSet = [...(invocation.hideSet ?? []), invocation.text];
    return paste(replaced).map((token) => ({ ...token, hideSet: [...(token.hideSet ?? []), ...hideSet] }));
  }
}

/** Pops `( a, b )` off the reversed token list. */
function takeArguments(invocation: Token, pending: MacroToken[]): MacroToken[][] {
  const args: MacroToken[][] = [[]];
  pending.pop();
  for (let depth = 0, token = pending.pop(); token; token = pending.pop()) {
    if (token.text === ')' && depth === 0) return args.length === 1 && args[0].length === 0 ? [] : args;
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
    if (token.text === ',' && depth === 0) args.push([]);
    else args[args.length - 1].push(token);
  }
  throw InputError.atLine(invocation.line, `the arguments of macro '${invocation.text}' lack a )`);
}

function paste(tokens: MacroToken[]): MacroToken[] {
  const output: MacroToken[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const left = tokens[index].text === '##' && index + 1 < tokens.length ? output.pop() : undefined;
    if (left)
      output.push(...tokenize({ text: left.text + tokens[++index].text, firstLine: left.line }).flat());
    else output.push(tokens[index]);
  }
  return output;
}
