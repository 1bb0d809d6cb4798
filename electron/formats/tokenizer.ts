import { InputError } from '../../core/errors';
import { LineScanner } from './line-scanner';

/** Reads a text format in which line breaks are only white space. */
export class Tokenizer {
  /** What is being read, for the message about a file that is cut short. */
  part = 'header';
  private readonly scanner: LineScanner;

  constructor(private readonly bytes: Uint8Array) {
    this.scanner = new LineScanner(bytes);
  }

  get atEnd(): boolean {
    const { scanner } = this;
    while (!scanner.atEnd && !scanner.hasWord()) scanner.nextLine();
    return scanner.atEnd;
  }

  /** Throws if the file is too short for this many words, at two bytes each. Call it before allocating for them. */
  require(words: number): void {
    if (!(2 * words <= this.bytes.length))
      throw new InputError(`it is cut short or damaged inside its ${this.part}`);
  }

  word(): string {
    if (this.atEnd) this.require(Infinity);
    return this.scanner.word();
  }

  /** What remains of the present line. */
  restOfLine(): string[] {
    const words = [];
    while (this.scanner.hasWord()) words.push(this.scanner.word());
    return words;
  }

  expect(keyword: string): void {
    const word = this.word();
    if (word.toLowerCase() !== keyword.toLowerCase())
      throw this.error(`expected '${keyword}', but found '${word.slice(0, 40)}'`);
  }

  /** `nan` and `inf` are numbers too: programs write them where they have no value. */
  number(): number {
    if (this.atEnd) this.require(Infinity);
    const value = this.scanner.number();
    if (!Number.isNaN(value)) return value;
    const error = this.scanner.errorInWord((word) => `'${word}' is not a number`);
    if (!/^'[-+]?(nan|inf|1\.(#|'))/i.test(error.reason)) throw this.error(error.reason);
    return NaN;
  }

  count(): number {
    const value = this.number();
    if (!Number.isInteger(value) || value < 0) throw this.error(`${value} is not a count`);
    return value;
  }

  error(reason: string): InputError {
    const { line } = this.scanner;
    // A file that is cut short may end in the middle of a word.
    return InputError.atLine(
      line,
      this.atEnd ? `it is cut short or damaged inside its ${this.part}` : reason,
    );
  }
}
