/** What the app takes at most. docs/formats.md lists these. */
import { InputError } from './errors';
import { formatCount } from './numbers';

const MIB = 2 ** 20;

/** The most that Node reads into one buffer. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;
/** Files that people write or a spreadsheet saves are parsed in one go, so they have lower limits. */
export const [MAX_CODE_BYTES, MAX_TABLE_BYTES, MAX_SESSION_BYTES] = [MIB, 16 * MIB, 64 * MIB];

export const MAX_TRIANGLES = 20_000_000;
/** Enough for that many triangles that share no corner. */
export const MAX_VERTICES = 3 * MAX_TRIANGLES;
/** A mesh that rays are traced against takes far more memory. */
export const MAX_TRACED_TRIANGLES = 10_000_000;
/** Of a glTF: its meshes' primitives, each as often as it is placed. */
export const MAX_PARTS = 1_000_000;
/** Of lists within lists, and of a glTF's nodes within nodes. */
export const [MAX_NESTING, MAX_NODE_DEPTH] = [100, 1000];

export const MAX_PICTURE_SIDE = 8192;

/** On the GPU, lists are laid out in rows of this many texels: the least that WebGL2 allows a texture. */
export const DATA_TEXTURE_WIDTH = 2048;

export function largerThan(limit: number): string {
  const size = limit < 1024 * MIB ? `${limit / MIB} MiB` : `${Math.round(limit / 1024 / MIB)} GiB`;
  return `it is larger than the limit of ${size}`;
}

export function requireAtMost(count: number, limit: number, things: string): void {
  if (count > limit) throw new InputError(`it has more ${things} than the limit of ${formatCount(limit)}`);
}
