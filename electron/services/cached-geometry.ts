/** What the cloud cache holds: a PTC file, and behind it all else that a picture needs, so that opening it computes nothing. */
import { createHash } from 'node:crypto';
import { type CloudSettings, GENERATOR_VERSION } from '../../core/geometry/cloud/generate';
import type { Mesh } from '../../core/geometry/mesh';
import type { Geometry } from '../../core/geometry/sampled-mesh';
import type { GeometrySource } from '../../core/session/session';
import { fromWire, toWire } from '../../core/wire';
import { readPtc } from '../formats/points/ptc';
import { CloudCache } from './disk-cache';
import { hasNamesakes } from './sidecars';
import { digestOfFile } from './files';

/** Raise this when the same file starts to give another mesh or other warnings, or `Rest` changes. */
const LAYOUT_VERSION = 1;
const LENGTH_BYTES = 4;

/** `name` is that of the file in the warnings. */
type Rest = Omit<Geometry, 'cloud' | 'origin'> & { name: string };

export function cacheKey(content: string, { points, seed }: CloudSettings): string {
  const text = [LAYOUT_VERSION, GENERATOR_VERSION, points, seed, content].join(' ');
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

export function digestOfMesh({ positions, normals, indices }: Mesh): string {
  const hash = createHash('sha256').update(`${positions.length} `);
  return hash.update(positions).update(normals).update(indices).digest('hex');
}

/** The key, where it can be known without parsing. A file that cannot be read is left to its reader, which says why. */
export async function keyOfSource(
  source: GeometrySource,
  settings: CloudSettings,
): Promise<string | undefined> {
  if ('shape' in source) return cacheKey(source.shape, settings);
  if (await hasNamesakes(source)) return undefined;
  return digestOfFile(source).then(
    (content) => cacheKey(content, settings),
    () => undefined,
  );
}

export async function cachedGeometry(key: string, name: string): Promise<Geometry | undefined> {
  const entry = await new CloudCache().get(key);
  if (!entry) return undefined;
  const end = entry.length - LENGTH_BYTES;
  const start = entry.readUInt32LE(end);
  const { name: formerName, warnings, ...rest } = fromWire(entry.subarray(start, end)) as Rest;
  return {
    ...rest,
    cloud: readPtc(entry.subarray(0, start)),
    origin: 'cache',
    warnings: warnings.map((warning) => warning.replace(formerName, () => name)),
  };
}

export function cacheGeometry(key: string, name: string, geometry: Geometry, ptc: Uint8Array): Promise<void> {
  const { mesh, fineMesh, octree, placement, warnings } = geometry;
  const rest: Rest = { mesh, fineMesh, octree, placement, warnings, name };
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(ptc.length);
  return new CloudCache().put(key, Buffer.concat([ptc, toWire(rest), length]));
}
