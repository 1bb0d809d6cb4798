import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  MeshBasicMaterial,
  Raycaster,
  Vector3,
} from 'three';
import { expect, test } from 'vitest';
import { GALLERY } from '../../core/gallery';
import { bundledSessions, TEST_OBJECT } from '../../electron/services/paths';
import { STEP_CENTRES } from '../../scripts/nautilus/shape';
import { ROOT } from '../support/files';

const [primitive] = (await new NodeIO().read(TEST_OBJECT)).getRoot().listMeshes()[0].listPrimitives();
const geometry = new BufferGeometry()
  .setAttribute('position', new BufferAttribute(primitive.getAttribute('POSITION').getArray(), 3))
  .setIndex([...primitive.getIndices().getArray()])
  .scale(1000, 1000, 1000);
const mesh = new Mesh(geometry, new MeshBasicMaterial({ side: DoubleSide }));

/** The z of each surface on the line through (x, y), from the front, in mm. */
const crossingsAt = (x, y) =>
  new Raycaster(new Vector3(x, y, 50), new Vector3(0, 0, -1))
    .intersectObject(mesh)
    .map(({ point }) => point.z);
const thicknessAt = (x, y) => crossingsAt(x, y).reduce((front, back) => front - back);

test('the nautilus is one closed surface, 50 mm long', () => {
  const { array: positions } = geometry.getAttribute('position');
  const corners = Array.from(geometry.index.array, (index) =>
    positions.subarray(3 * index, 3 * index + 3).join(),
  );
  const edges = corners.map((from, k) => [from, corners[k % 3 === 2 ? k - 2 : k + 1]]);
  const directed = new Set(edges.map(String));
  expect(directed.size).toBe(edges.length);
  expect(edges.filter((edge) => !directed.has(String(edge.toReversed())))).toEqual([]);
  // Euler's formula for a sphere.
  expect(new Set(corners).size - edges.length / 2 + corners.length / 3).toBe(2);
  geometry.computeBoundingBox();
  expect(Math.max(...geometry.boundingBox.getSize(new Vector3()))).toBeCloseTo(50, 1);
});

test('its steps, its edge and its cavity have the measurements that the manual gives', () => {
  const steps = STEP_CENTRES.map(([x, y]) => Number(thicknessAt(x, y).toFixed(2)));
  expect(steps).toEqual([4, 3, 2, 1.5, 1, 0.5]);

  // The edge runs outwards at 0.12 rad, and the wedge lies above it.
  const onWedge = (above) => [
    21 * Math.cos(0.12) - above * Math.sin(0.12),
    21 * Math.sin(0.12) + above * Math.cos(0.12),
  ];
  expect(crossingsAt(...onWedge(-0.05))).toEqual([]);
  for (const above of [0.1, 1, 4])
    expect(thicknessAt(...onWedge(above))).toBeCloseTo(0.05 + 2 * above * Math.tan((4 * Math.PI) / 180), 1);

  const [floor, back] = crossingsAt(0.03, 0.04);
  expect([floor, back].map((z) => Number(z.toFixed(1)))).toEqual([1, -8]);
});

test('the gallery lists every bundled session, each with a thumbnail', () => {
  const sorted = (list) => list.map(({ name }) => name).toSorted();
  expect(sorted(GALLERY)).toEqual(sorted(bundledSessions()));
  expect(
    GALLERY.filter(({ name }) => !existsSync(join(ROOT, 'renderer', 'thumbnails', `${name}.jpg`))),
  ).toEqual([]);
});
