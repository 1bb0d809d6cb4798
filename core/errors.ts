/** An error in the user's input. It is shown as one message, never as a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    /** The file or flag at fault. Parsers leave it out and `inFile` fills it in. */
    readonly source?: string,
    readonly line?: number,
  ) {
    // A reason may quote the file, whose control characters would act on a terminal.
    super(locate(reason, source, line).replaceAll(/(?!\n)\p{Cc}/gu, '\uFFFD'));
  }

  static atLine(line: number, reason: string): InputError {
    return new InputError(reason, undefined, line);
  }
}

/** Thrown by work that the user stopped or that a newer request superseded. It is never reported. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';
}

export function locate(reason: string, source?: string, line?: number): string {
  if (source === undefined) return line === undefined ? reason : `line ${line}: ${reason}`;
  return line === undefined ? `${source}: ${reason}` : `${source}, line ${line}: ${reason}`;
}

/** Sets the file or flag of an `InputError` that has none yet. Other errors pass through. */
export function withSource(error: unknown, name: string): unknown {
  return error instanceof InputError && error.source === undefined
    ? new InputError(error.reason, name, error.line)
    : error;
}

/** Runs a parser, and adds the file's name to any `InputError` that it throws. */
export function inFile<T>(name: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw withSource(error, name);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Errors lose their class between threads and processes, so they travel in this form. */
export type PackedError =
  | { kind: 'input'; reason: string; source?: string; line?: number }
  | { kind: 'cancelled' }
  | { kind: 'internal'; message: string };

export type Outcome<T> = { value: T } | { error: PackedError };

export async function settle<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof InputError) {
      return { error: { kind: 'input', reason: error.reason, source: error.source, line: error.line } };
    }
    if (error instanceof Cancelled) return { error: { kind: 'cancelled' } };
    return { error: { kind: 'internal', message: messageOf(error) } };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (!('error' in outcome)) return outcome.value;
  const { error } = outcome;
  if (error.kind === 'input') throw new InputError(error.reason, error.source, error.line);
  throw error.kind === 'cancelled' ? new Cancelled() : new Error(error.message);
}

/** A callback that is awaited between units of work. It can yield to the UI, and cancels the work by throwing. */
export type Checkpoint = () => Promise<void>;
