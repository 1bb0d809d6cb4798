/** The tokens and values of text USD. */
import { InputError } from '../../../core/errors';
import { MAX_NESTING, requireAtMost } from '../../../core/limits';

const SPACE = /(?:\s+|#.*|\/\/.*|\/\*[^]*?\*\/)*/y;
const TOKEN =
  /"""[^]*?(?<!\\)"""|'''[^]*?(?<!\\)'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|@@@.*?@@@|@[^@\n]*@|<[^>\n]*>|[-+.\d][-+.\w]*|[\p{L}_][\p{L}\p{M}\p{N}_:.]*|[^]/uy;
/** The rest of a list that holds only numbers, as most of a file does. */
const NUMBER_LIST = /[-+.\deE\s,()]*\]/y;
const WORDS = new Map<string, unknown>([
  ['None', null],
  ['true', true],
  ['false', false],
  ['inf', Infinity],
  ['-inf', -Infinity],
  ['nan', NaN],
]);

export class TextScanner {
  /** The next token, which is empty at the end of the file. */
  token = '';
  private position = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.next();
  }

  /** Takes the next token. */
  next(): string {
    const { token, text } = this;
    SPACE.lastIndex = this.position;
    SPACE.test(text);
    TOKEN.lastIndex = SPACE.lastIndex;
    this.token = TOKEN.exec(text)?.[0] ?? '';
    this.position = SPACE.lastIndex + this.token.length;
    return token;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.error(`'${token}'`);
  }

  get atWord(): boolean {
    return /^[\p{L}_]/u.test(this.token);
  }

  get atString(): boolean {
    return /^["']./s.test(this.token);
  }

  word(): string {
    if (!this.atWord) throw this.error('a name');
    return this.next();
  }

  string(): string {
    if (!this.atString) throw this.error('a name in quotes');
    const token = this.next();
    const quotes = /^("""|''')/.test(token) ? 3 : 1;
    return token.slice(quotes, -quotes).replaceAll(/\\(["'\\])/g, '$1');
  }

  /** Reads items up to a closing bracket. Commas and semicolons between them are skipped. */
  until(closing: string, item: () => void): void {
    requireAtMost(++this.depth, MAX_NESTING, 'levels of nesting');
    while (!this.accept(closing)) if (!this.accept(',') && !this.accept(';')) item();
    this.depth--;
  }

  /** Lists and tuples are flattened. Strings, assets and paths lose their brackets. */
  value(): unknown {
    const { token } = this;
    if (this.atString) return this.string();
    if (/^(@.*@|<.*>)$/.test(token)) return this.next().replaceAll(/^(@+|<)|(@+|>)$/g, '');
    if (token === '[' || token === '(') return this.numberList() ?? this.list();
    if (this.accept('{')) return this.dictionary();
    if (this.atWord || WORDS.has(token)) return WORDS.has(token) ? WORDS.get(this.next()) : this.next();
    if (token === '' || Number.isNaN(Number(token))) throw this.error('a value');
    return Number(this.next());
  }

  /** Skips a block in braces whose grammar is its own, such as a spline. */
  skipBlock(): void {
    this.expect('{');
    this.until('}', () => {
      if (this.token === '') throw this.error("'}'");
      if (this.token === '{') this.skipBlock();
      else this.next();
    });
  }

  error(expected: string): InputError {
    if (this.position === this.text.length)
      return new InputError(`it is cut short: it ends where ${expected} should follow`);
    const line = this.text.slice(0, this.position).split(/\r\n?|\n/).length;
    return InputError.atLine(line, `'${this.token.slice(0, 20)}' stands where ${expected} should`);
  }

  private numberList(): number[] | undefined {
    NUMBER_LIST.lastIndex = this.position;
    if (this.token !== '[' || !NUMBER_LIST.test(this.text)) return undefined;
    const end = NUMBER_LIST.lastIndex;
    const numbers = [];
    for (const [word] of this.text.slice(this.position, end - 1).matchAll(/[^\s,()]+/g))
      numbers.push(Number(word));
    if (numbers.includes(NaN)) return undefined;
    this.position = end;
    this.next();
    return numbers;
  }

  private list(): unknown[] {
    const items: unknown[] = [];
    this.until(this.next() === '[' ? ']' : ')', () => items.push(this.value()));
    return items.flat();
  }

  /** Each entry is a type, a key and a value. */
  private dictionary(): Record<string, unknown> {
    const entries: [string, unknown][] = [];
    this.until('}', () => {
      this.word();
      if (this.accept('[')) this.expect(']');
      const key = this.atString ? this.string() : this.word();
      this.expect('=');
      entries.push([key, this.value()]);
    });
    return Object.fromEntries(entries);
  }
}
