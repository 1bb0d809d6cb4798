import { InputError } from '../../errors';

export interface Token {
  kind: 'name' | 'number' | 'symbol' | 'stray';
  text: string;
  /** The token's line in the user's file. */
  line: number;
  /** Whether whitespace precedes the token, which distinguishes `#define F(x)` from `#define F (x)`. */
  followsSpace: boolean;
}

/** GLSL text and the line of the user's file on which it starts. */
export interface Snippet {
  text: string;
  firstLine: number;
}

const LEXEME = new RegExp(
  [
    String.raw`(?<newline>\n)`,
    String.raw`(?<space>[^\S\n]+|\\[ \t]*\n|//[^\n]*|/\*[^]*?\*/)`,
    String.raw`(?<unclosed>/\*)`,
    String.raw`(?<number>0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*)`,
    String.raw`(?<name>[A-Za-z_]\w*)`,
    String.raw`(?<symbol><<=|>>=|\+\+|--|<<|>>|&&|\|\||\^\^|##|[-+*/%&|^<>=!]=|[-+*/%&|^<>=!~?:;,.#(){}[\]])`,
    String.raw`(?<stray>[^])`,
  ].join('|'),
  'gu',
);

/** Splits text into logical lines of tokens, the unit that the preprocessor works on. */
export function tokenize({ text, firstLine }: Snippet): Token[][] {
  const lines: Token[][] = [[]];
  let line = firstLine;
  let followsSpace = false;
  for (const { 0: lexeme, groups = {} } of text.matchAll(LEXEME)) {
    if (groups.unclosed) throw InputError.atLine(line, 'this /* comment is never closed');
    if (groups.newline) lines.push([]);
    if (groups.newline || groups.space) {
      line += lexeme.split('\n').length - 1;
      followsSpace = true;
      continue;
    }
    const kind = groups.number ? 'number' : groups.name ? 'name' : groups.symbol ? 'symbol' : 'stray';
    lines[lines.length - 1].push({ kind, text: lexeme, line, followsSpace });
    followsSpace = false;
  }
  return lines.filter((tokens) => tokens.length > 0);
}

/** A cursor over tokens, with the errors that every parser needs. */
export class TokenStream {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: Token[]) {}

  get atEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  get line(): number {
    return (this.peek() ?? this.tokens.at(-1))?.line ?? 1;
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  at(text: string): boolean {
    return this.peek()?.text === text;
  }

  accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.position++;
    return found;
  }

  expect(text: string): void {
    if (this.accept(text)) return;
    // The error is reported at the previous token, since the next one may be several lines later.
    const previous = this.tokens[this.position - 1] as Token | undefined;
    throw this.unexpected(`'${text}'`, previous?.line);
  }

  next(): Token {
    const token = this.peek();
    if (!token) throw this.unexpected('more code');
    this.position++;
    return token;
  }

  name(what: string): string {
    if (this.peek()?.kind !== 'name') throw this.unexpected(what);
    return this.next().text;
  }

  unexpected(wanted: string, line = this.line): InputError {
    const token = this.peek();
    if (token?.kind === 'stray') {
      return InputError.atLine(token.line, `the character '${token.text}' cannot appear in GLSL`);
    }
    return InputError.atLine(line, `expected ${wanted}, but found ${token ? `'${token.text}'` : 'the end'}`);
  }

  /** Runs one level of a recursive parser, so that absurd nesting is an error and not a stack overflow. */
  nested<T>(parse: () => T): T {
    if (++this.depth > 200) throw InputError.atLine(this.line, 'the code is nested more than 200 deep');
    const result = parse();
    this.depth--;
    return result;
  }
}
