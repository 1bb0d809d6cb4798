import { shapeMesh } from '../../core/geometry/shapes';
import { loadGeometry } from '../../electron/services/geometry';
import { readParts } from '../../electron/services/read-parts';
import { scratchFile } from './files';

/** A box as OBJ text. Its indices are relative, so several can be joined into one file. */
export function boxObj(size, center = [0, 0, 0]) {
  const { positions, indices } = shapeMesh('box');
  const triples = (values) =>
    Array.from({ length: values.length / 3 }, (_, i) => Array.from(values.subarray(3 * i, 3 * i + 3)));
  const vertices = triples(positions).map(
    (point) => `v ${point.map((value, axis) => center[axis] + size[axis] * value).join(' ')}\n`,
  );
  const faces = triples(indices).map(
    (face) => `f ${face.map((index) => index - vertices.length).join(' ')}\n`,
  );
  return [...vertices, ...faces].join('');
}

/** A wavy sheet of `side` × `side` quads as OBJ text, for when a mesh must take a while to load. */
export function sheetObj(side) {
  const lines = [];
  for (let k = 0; k < (side + 1) ** 2; k++) {
    const [x, y] = [k % (side + 1), Math.floor(k / (side + 1))];
    lines.push(`v ${x} ${y} ${(Math.sin(x / 3) * Math.cos(y / 3)).toFixed(3)}`);
    if (x > 0 && y > 0) lines.push(`f ${k - side - 1} ${k - side} ${k + 1} ${k}`);
  }
  return lines.join('\n');
}

export const geometryAt = (path, points) => loadGeometry({ path, name: path }, { points, seed: 1 });
export const geometryOfObj = (text, points) => geometryAt(scratchFile('mesh.obj', text), points);
export const geometryOfShape = (shape, points) => loadGeometry({ shape }, { points, seed: 1 });

/** A glTF file's parts, read in this process, which is quicker than `loadAsset` for a small file. */
export async function partsAt(path, name = path) {
  const { value, warnings } = await readParts({ path, name });
  return { ...value, warnings };
}

/** OBJ text for the surface of the voxels that `isSolid(x, y, z)` accepts, in a grid of `side`³. */
export function voxelObj(side, isSolid) {
  const has = (cell) => cell.every((value) => value >= 0 && value < side) && isSolid(...cell);
  const lines = [];
  for (let index = 0; index < 6 * side ** 3; index++) {
    const cell = [1, side, side * side].map((stride) => Math.floor(index / 6 / stride) % side);
    const [axis, step] = [index % 3, index % 6 < 3 ? 1 : -1];
    if (!has(cell) || has(cell.with(axis, cell[axis] + step))) continue;
    for (const turn of [0, 1, 2, 3]) {
      const offsets = [Number(step > 0), Number(turn === 1 || turn === 2), Number(turn > 1)];
      lines.push(`v ${cell.map((value, k) => value + offsets[(k + 3 - axis) % 3]).join(' ')}`);
    }
    lines.push(step > 0 ? 'f -4 -3 -2 -1' : 'f -1 -2 -3 -4');
  }
  return lines.join('\n');
}

/** A closed torus of 4·`rows`² triangles, with `bumps` waves around it, as positions and indices. */
export function bumpyTorus(rows, bumps) {
  const columns = 2 * rows;
  const [positions, indices] = [new Float64Array(3 * rows * columns), new Uint32Array(6 * rows * columns)];
  for (let vertex = 0; vertex < rows * columns; vertex++) {
    const [row, column] = [Math.floor(vertex / columns), vertex % columns];
    const [u, v] = [(2 * Math.PI * column) / columns, (2 * Math.PI * row) / rows];
    // The waves fade out on one side, so that both smooth and detailed parts occur.
    const tube = 0.45 + 0.01 * Math.max(Math.cos(u), 0) * Math.sin(bumps * u) * Math.sin((bumps / 2) * v);
    const radius = 1 + tube * Math.cos(v);
    positions.set([radius * Math.cos(u), radius * Math.sin(u), tube * Math.sin(v)], 3 * vertex);
    const at = (down, across) => ((row + down) % rows) * columns + ((column + across) % columns);
    indices.set([vertex, at(0, 1), at(1, 1), vertex, at(1, 1), at(1, 0)], 6 * vertex);
  }
  return { positions, indices };
}

export function objOf({ positions, indices }) {
  const lines = (values, format) =>
    Array.from({ length: values.length / 3 }, (_, k) =>
      format(Array.from(values.subarray(3 * k, 3 * k + 3))),
    );
  const vertices = lines(positions, (point) => `v ${point.map((value) => value.toFixed(6)).join(' ')}`);
  return [...vertices, ...lines(indices, (face) => `f ${face.map((index) => index + 1).join(' ')}`)].join(
    '\n',
  );
}
