import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasShared, ROOT, scratchFile, shared } from '../../support/files';

/** The Stanford bunny, or where it is absent the flame. */
export const BUNNY = hasShared
  ? shared('samples/meshes/stanford-bunny.obj')
  : join(ROOT, 'models', 'flame.obj');

/** A scanned bust from Poly Haven, or where it is absent the flame. */
export const BUST = hasShared ? shared('samples/bust/marble_bust_01_1k.gltf') : BUNNY;

/** Lee Perry-Smith's head and its colour map, which have no stand-in. */
export const HEAD = hasShared && {
  mesh: shared('samples/head/head.obj'),
  map: shared('samples/head/head_diffuse.jpg'),
};

/** The path of a bumpy torus with about this many triangles, with normals, as a scanner's software writes it. */
export function torusObj(triangles) {
  const rows = Math.round(Math.sqrt(triangles / 4));
  const columns = 2 * rows;
  const path = scratchFile('torus.obj', '');
  const writeRows = (lineAt) => {
    for (let row = 0; row < rows; row++)
      appendFileSync(path, Array.from({ length: columns }, (_, column) => lineAt(row, column)).join(''));
  };
  const digits = (values) => values.map((value) => value.toFixed(6)).join(' ');
  writeRows((row, column) => {
    const [u, v] = [(2 * Math.PI * column) / columns, (2 * Math.PI * row) / rows];
    const normal = [Math.cos(v) * Math.cos(u), Math.cos(v) * Math.sin(u), Math.sin(v)];
    const tube = 0.45 + 0.02 * Math.sin(7 * u) * Math.sin(3 * v);
    const position = [Math.cos(u), Math.sin(u), 0].map((centre, axis) => centre + tube * normal[axis]);
    return `v ${digits(position)}\nvn ${digits(normal)}\n`;
  });
  writeRows((row, column) => {
    const [a, b, c, d] = [
      [0, 0],
      [0, 1],
      [1, 1],
      [1, 0],
    ]
      .map(([down, across]) => ((row + down) % rows) * columns + ((column + across) % columns) + 1)
      .map((vertex) => `${vertex}//${vertex}`);
    return `f ${a} ${b} ${c}\nf ${a} ${c} ${d}\n`;
  });
  return path;
}
