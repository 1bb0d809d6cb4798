import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { prepareSurface } from '../../core/geometry/surface';
import { seededRandom } from '../../core/random';
import { ScreenBounds } from '../../renderer/pipelines/cloud/screen-bounds';
import { perspective } from '../../renderer/pipelines/view-matrices';
import { bumpyTorus } from '../support/meshes';

const SIZE = { width: 320, height: 180 };
const { positions } = prepareSurface(bumpyTorus(12, 4)).mesh;
const bounds = new ScreenBounds(positions);

test('the rectangle holds every vertex in the picture, with room for jitter, and little else', () => {
  const random = seededRandom(1);
  const within = (radius) => [0, 1, 2].map(() => radius * (2 * random() - 1));
  for (let k = 0; k < 50; k++) {
    const position = new Vector3(...within(1)).setLength(2 + 3 * random()).toArray();
    const worldToClip = perspective({ position, target: within(0.4), fov: 40 }, SIZE);
    const { columns, rows } = bounds.of(worldToClip, SIZE);
    const projected = Array.from({ length: positions.length / 3 }, (_, vertex) =>
      new Vector3().fromArray(positions, 3 * vertex).applyMatrix4(worldToClip),
    );
    for (const [[first, count], side, axis] of [
      [columns, SIZE.width, 'x'],
      [rows, SIZE.height, 'y'],
    ]) {
      const pixels = projected.map((point) => (side * (point[axis] + 1)) / 2);
      const [low, high] = [Math.max(Math.min(...pixels) - 0.5, 0), Math.min(Math.max(...pixels) + 0.5, side)];
      expect(first).toBeLessThanOrEqual(low);
      expect(first + count).toBeGreaterThanOrEqual(high);
      expect(count).toBeLessThan(1.5 * (high - low) + 4);
    }
  }
});

test('a camera with part of the mesh behind it gets the whole picture', () => {
  const camera = { position: [0.1, 0, 0], target: [1, 0, 0], fov: 40 };
  expect(bounds.of(perspective(camera, SIZE), SIZE)).toBeUndefined();
});
