/** Maya's ASCII particle files, as Partio (github.com/wdas/partio) reads them. */
import { InputError } from '../../../core/errors';
import type { GeometryContent } from '../content';
import { Tokenizer } from '../tokenizer';
import { PointAttributes } from './attributes';

const SIZES: Partial<Record<string, number>> = { V: 3, R: 1, I: 1 };

export function readPda(bytes: Uint8Array): GeometryContent {
  const words = new Tokenizer(bytes);
  words.expect('ATTRIBUTES');
  const names: string[] = [];
  for (let word = words.word(); word !== 'TYPES'; word = words.word()) names.push(word);
  const sizes = names.map((name) => {
    const size = SIZES[words.word()];
    if (!size) throw words.error(`the type of '${name}' must be V, R or I`);
    return size;
  });
  words.expect('NUMBER_OF_PARTICLES:');
  const count = words.count();
  words.expect('BEGIN');
  words.expect('DATA');

  words.part = 'points';
  words.require(count * Math.max(names.length, 1));
  const points = new PointAttributes(count);
  const slots = names.map((name, index) => points.slotFor(name, sizes[index]));
  for (let point = 0; point < count; point++) {
    for (const [index, size] of sizes.entries()) {
      for (let k = 0; k < size; k++) {
        const [value, slot] = [words.number(), slots[index]];
        if (slot) slot[size * point + k] = value;
      }
    }
  }
  // Partio declares an attribute of three floats as one, and then writes all three.
  if (!words.atEnd && words.word() !== 'END')
    throw new InputError(
      `it has more values than ${count} points of its types take; an attribute of type R may hold three`,
    );
  return points.content();
}
