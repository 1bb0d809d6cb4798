import { InputError, messageOf } from '../../core/errors';

/** Runs a reader that trusts a file's structure, so that any other error than an `InputError` means damage. */
export async function reportingDamage<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = messageOf(error)
      .replace(/^THREE\.\w+: /, '')
      .replaceAll(/\s+/g, ' ')
      .slice(0, 120);
    throw new InputError(`it is cut short or damaged: ${cause}`);
  }
}
