/** RenderMan point clouds, in the layout that Partio (github.com/wdas/partio) reads and writes. */
import { InputError } from '../../../core/errors';
import { MAX_POINTS, type PointCloud } from '../../../core/geometry/cloud/cloud';
import { boundsOf, type Placement } from '../../../core/geometry/mesh';
import { requireAtMost } from '../../../core/limits';
import { clamp, countOf } from '../../../core/numbers';
import type { GeometryContent } from '../content';
import { PointAttributes } from './attributes';

const MAGIC = 'pptc';
/** The preamble holds the magic number, version, point count and bounds. */
const PREAMBLE_BYTES = 40;
/** Two matrices and an image size, which only RenderMan's viewer uses. */
const CAMERA = [
  1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1,
];
/** Each point starts with its position, packed normal and radius. */
const POINT_BYTES = 20;
/** Both halves of a packed normal have this value where there is no normal. */
const FULL = 0xffff;

export function looksLikePtc(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === MAGIC;
}

export function writePtc(
  cloud: PointCloud,
  { center, size }: Placement = { center: [0, 0, 0], size: 1 },
): Uint8Array {
  const { normals, areas } = cloud;
  const positions = cloud.positions.map((value, index) => center[index % 3] + size * value);
  const { min, max } = boundsOf(positions);
  const header = [...min, ...max, ...CAMERA];
  const start = 16 + 4 * header.length + 8;
  const file = Buffer.alloc(start + POINT_BYTES * areas.length);
  file.write(MAGIC, 'latin1');
  file.writeDoubleLE(areas.length, 8);
  header.forEach((value, index) => file.writeFloatLE(value, 16 + 4 * index));

  for (let point = 0, at = start; point < areas.length; point++, at += POINT_BYTES) {
    for (let axis = 0; axis < 3; axis++) file.writeFloatLE(positions[3 * point + axis], at + 4 * axis);
    const [x, y, z] = [normals[3 * point], normals[3 * point + 1], normals[3 * point + 2]];
    const height = Math.round(((clamp(z, -1, 1) + 1) / 2) * FULL);
    const azimuth = height === FULL ? 0 : Math.round((Math.atan2(x, y) / (2 * Math.PI) + 0.5) * FULL);
    const missing = x === 0 && y === 0 && z === 0;
    file.writeUInt16LE(missing ? FULL : azimuth, at + 12);
    file.writeUInt16LE(missing ? FULL : height, at + 14);
    file.writeFloatLE(size * Math.sqrt(areas[point] / Math.PI), at + 16);
  }
  return file;
}

export function readPtc(bytes: Uint8Array): PointCloud {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { count, start, stride, areaAt } = readHeader(bytes, view);
  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  const areas = new Float32Array(count);
  for (let point = 0, at = start; point < count; point++, at += stride) {
    for (let axis = 0; axis < 3; axis++) positions[3 * point + axis] = view.getFloat32(at + 4 * axis, true);
    areas[point] =
      areaAt === undefined
        ? Math.PI * view.getFloat32(at + 16, true) ** 2
        : view.getFloat32(at + areaAt, true);
    const [azimuth, height] = [view.getUint16(at + 12, true), view.getUint16(at + 14, true)];
    if (azimuth === FULL && height === FULL) continue;
    const z = (2 * height) / FULL - 1;
    const angle = 2 * Math.PI * (azimuth / FULL - 0.5);
    normals[3 * point] = Math.sqrt(1 - z * z) * Math.sin(angle);
    normals[3 * point + 1] = Math.sqrt(1 - z * z) * Math.cos(angle);
    normals[3 * point + 2] = z;
  }
  return { positions, normals, areas };
}

export function readPtcFile(bytes: Uint8Array): GeometryContent {
  const { positions, normals, areas } = readPtc(bytes);
  const points = new PointAttributes(areas.length);
  points.slotFor('position', 3)?.set(positions);
  points.slotFor('normal', 3)?.set(normals);
  points.slotFor('area', 1)?.set(areas);
  return points.content();
}

function readHeader(
  bytes: Uint8Array,
  view: DataView,
): { count: number; start: number; stride: number; areaAt?: number } {
  const cutShort = new InputError('the file ends inside its header');
  if (!looksLikePtc(bytes)) throw new InputError(`a PTC file starts with '${MAGIC}', and this does not`);
  if (bytes.length < PREAMBLE_BYTES) throw cutShort;
  const version = view.getInt32(4, true);
  if (version < 0 || version > 2)
    throw new InputError(`it is PTC version ${version}; versions 0 to 2 can be read`);

  let at = PREAMBLE_BYTES + [0, 16, 148][version] + 4 * CAMERA.length + 8;
  if (bytes.length < at) throw cutShort;
  const [attributes, floats] = [view.getUint32(at - 8, true), view.getUint32(at - 4, true)];
  // RenderMan bakes each point's true area into a channel; its radius is made larger, to leave no gaps.
  let areaAt: number | undefined;
  for (let attribute = 0, offset = POINT_BYTES; attribute < attributes; attribute++) {
    const end = bytes.indexOf(0x0a, at);
    if (end < 0) throw cutShort;
    const [type, name] = new TextDecoder().decode(bytes.subarray(at, end)).trim().split(/\s+/);
    if (type === 'float' && /^_?area$/i.test(name)) areaAt = offset;
    offset += 4 * (type === 'float' ? 1 : type === 'matrix' ? 16 : 3);
    at = end + 1;
  }

  const start = at + (version >= 1 ? 8 : 0);
  const stride = POINT_BYTES + 4 * floats;
  const count = view.getFloat64(8, true);
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`its header gives ${count} as the number of points`);
  const present = Math.max(Math.floor((bytes.length - start) / stride), 0);
  if (present < count)
    throw new InputError(`it is cut short after ${present} of its ${countOf(count, 'point')}`);
  requireAtMost(count, MAX_POINTS, 'points');
  return { count, start, stride, areaAt: areaAt !== undefined && areaAt < stride ? areaAt : undefined };
}
