/** Brings the materials of OBJ, FBX and USD files into the form of `FileMaterial`. */
import { posix } from 'node:path';
import type { CornerAttribute } from '../../../core/geometry/mesh';
import type { UvTransform } from '../../../core/maps/map';

/** The `materials` attribute, from each corner's material. A mesh of one material needs none. */
export function materialAttribute(count: number, indices: () => Uint32Array): CornerAttribute | undefined {
  if (count < 2) return undefined;
  return { values: Float32Array.from({ length: count }, (_, index) => index), indices: indices() };
}

/** Converts a transform of coordinates whose v points up. The identity gives undefined. */
export function withVDown([a, b, c, d, e, f]: UvTransform): UvTransform | undefined {
  if (a === 1 && b === 0 && c === 0 && d === 0 && e === 1 && f === 0) return undefined;
  return [a, 0 - b, b + c, 0 - d, e, 1 - e - f];
}

/** Whether a path is absolute on any system, or is a URL. */
export function isAbsolutePath(path: string): boolean {
  return /^[a-z][\w+.-]*:|^[/\\]/i.test(path);
}

/** A path that a file in `folder` writes, as seen from the mesh's folder, with forward slashes and `<UDIM>`. */
export function pathFrom(folder: string, written: string): string {
  const path = written.replaceAll('\\', '/').replaceAll(/<udim>|%\(udim\)d/gi, '<UDIM>');
  return isAbsolutePath(path) ? path : posix.join(folder, path);
}

/** What an image's name says of it, where a format has one slot for both height maps and normal maps. */
export function bumpKindOf(path: string): 'normal' | 'height' | undefined {
  const { name } = posix.parse(path);
  if (/normal|nrm|(^|[^a-z])(norm?|nm|nml|ddn)([^a-z]|$)|[_.-]n([_.-]|$)/i.test(name)) return 'normal';
  return /bump|height|disp/i.test(name) ? 'height' : undefined;
}
