/** The limits on the size of inputs. docs/formats.md lists them. */
import { InputError } from './errors';
import { formatCount } from './numbers';

const MIB = 2 ** 20;

/** The most that Node reads into one buffer. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;
/** Files that people write or a spreadsheet saves are parsed in one go, so they have lower limits. */
export const [MAX_CODE_BYTES, MAX_TABLE_BYTES, MAX_SESSION_BYTES] = [MIB, 16 * MIB, 64 * MIB];
/** A pbrt or Mitsuba scene may hold its meshes beside its materials. */
export const MAX_MATERIAL_BYTES = 256 * MIB;
/** The limit on the files that a file of materials includes, counting each time. */
export const MAX_INCLUDES = 10_000;

export const MAX_TRIANGLES = 20_000_000;
/** Enough vertices for MAX_TRIANGLES triangles that share none. */
export const MAX_VERTICES = 3 * MAX_TRIANGLES;
/** Ray-traced meshes have a lower limit, since a mesh with a BVH takes far more memory. */
export const MAX_TRACED_TRIANGLES = 10_000_000;
/** The limit on a glTF's primitives, counting each instance. */
export const MAX_PARTS = 1_000_000;
/** The maximum depths of nested JSON values and of a glTF's node hierarchy. */
export const [MAX_NESTING, MAX_NODE_DEPTH] = [100, 1000];

export const MAX_PICTURE_SIDE = 8192;

/** The width of linear data textures, in texels: the largest that WebGL2 guarantees. */
export const DATA_TEXTURE_WIDTH = 2048;

/** A measured BRDF must fit a data texture on every GPU. */
export const MAX_BRDF_SAMPLES = DATA_TEXTURE_WIDTH ** 2;
/** That many samples take 96 MiB as doubles. */
export const MAX_BRDF_BYTES = 128 * MIB;

export function largerThan(limit: number): string {
  const size = limit < 1024 * MIB ? `${limit / MIB} MiB` : `${Math.round(limit / 1024 / MIB)} GiB`;
  return `it is larger than the limit of ${size}`;
}

export function requireAtMost(count: number, limit: number, things: string): void {
  if (count > limit) throw new InputError(`it has more ${things} than the limit of ${formatCount(limit)}`);
}
