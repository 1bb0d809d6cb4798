import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { totalArea } from '../../core/geometry/cloud/cloud';
import { surfaceArea } from '../../core/geometry/mesh';
import { dot, normalize, subtract, vectorAt } from '../../core/geometry/vector';
import { seededRandom } from '../../core/random';
import { writePtc } from '../../electron/formats/points/ptc';
import { loadGeometry } from '../../electron/services/geometry';
import { isFirst, SLOW, testCases } from '../support/cases';
import { scratchFile } from '../support/files';
import { barePda, POINT_WRITERS, spherePoints } from '../support/geometry-files';
import { boxObj, geometryAt, geometryOfObj } from '../support/meshes';

const random = seededRandom(1);
const open = (path, usesFileCloud = true) =>
  loadGeometry({ path, name: path }, { points: 3000, seed: 1, usesFileCloud });
const areaOf = ({ cloud, placement }) => totalArea(cloud) * placement.size ** 2;

/** Each shape is a list of positions, a function that gives the true normal, and the true area. */
const SHAPES = {
  'an even sphere': [spherePoints(2000, 1, [0, 0, 0]).map(({ position }) => position), (p) => p, 4 * Math.PI],
  'a torus of random points, denser on its inside': [
    Array.from({ length: 8000 }, () => {
      const [u, v] = [2 * Math.PI * random(), 2 * Math.PI * random()];
      return [
        (2 + 0.7 * Math.cos(v)) * Math.cos(u),
        0.7 * Math.sin(v),
        (2 + 0.7 * Math.cos(v)) * Math.sin(u),
      ];
    }),
    (p) =>
      subtract(
        p,
        normalize([p[0], 0, p[2]]).map((value) => 2 * value),
      ),
    4 * Math.PI ** 2 * 2 * 0.7,
  ],
  'a sphere with two outliers': [
    [...spherePoints(2000, 1, [0, 0, 0]).map(({ position }) => position), [0, 0, 9], [4, 3, 9]],
    (p) => p,
    4 * Math.PI,
  ],
  'a sphere that was scanned in dense rings': [
    Array.from({ length: 24_000 }, (_, k) => {
      const [polar, turn] = [(Math.PI * (Math.floor(k / 600) + 0.5)) / 40, (2 * Math.PI * k) / 600];
      return [Math.sin(polar) * Math.cos(turn), Math.cos(polar), Math.sin(polar) * Math.sin(turn)];
    }),
    (p) => p,
    4 * Math.PI,
  ],
  'two spheres, one with each point twice': [
    [-2, 2, 2].flatMap((x) => spherePoints(1500, 1, [x, 0, 0]).map(({ position }) => position)),
    (p) => subtract(p, [2 * Math.sign(p[0]), 0, 0]),
    8 * Math.PI,
  ],
};

testCases(Object.keys(SHAPES), isFirst)(
  'bare positions on %s get outward normals, their areas and a surface',
  async (name) => {
    const [positions, normalAt, area] = SHAPES[name];
    const geometry = await open(scratchFile('bare.pda', barePda(positions)));
    const { cloud, mesh, placement } = geometry;
    const alignments = Array.from(cloud.areas, (_, k) => {
      const position = vectorAt(cloud.positions, k).map(
        (value, axis) => placement.center[axis] + placement.size * value,
      );
      return dot(vectorAt(cloud.normals, k), normalize(normalAt(position)));
    });
    expect(Math.min(...alignments)).toBeGreaterThan(0.95);
    expect(Math.abs(areaOf(geometry) / area - 1)).toBeLessThan(0.02);
    expect(Math.abs((surfaceArea(mesh) * placement.size ** 2) / area - 1)).toBeLessThan(0.03);
  },
);

test('normals that face inwards are turned, with a warning', async () => {
  const inward = spherePoints(500).map((point) => ({
    ...point,
    normal: point.normal.map((value) => -value),
  }));
  const { cloud, warnings } = await open(scratchFile('inward.pda', POINT_WRITERS['cloud.pda'](inward)));
  expect(dot(vectorAt(cloud.normals, 0), vectorAt(cloud.positions, 0))).toBeGreaterThan(0.45);
  expect(warnings).toEqual([expect.stringContaining('turned its inward-facing normals')]);
});

test('a mirrored cloud beside a mesh is left out, though its box and area fit', async () => {
  const corner = (side) => boxObj([1, 0.2, 0.2]) + boxObj([0.2, 1, 0.2], [0.4 * side, 0.61, 0]);
  const { cloud, placement } = await geometryOfObj(corner(-1), 2500);
  const mesh = scratchFile('corner.obj', corner(1));
  writeFileSync(join(dirname(mesh), 'corner.ptc'), writePtc(cloud, placement));
  expect((await open(mesh)).warnings).toEqual([expect.stringContaining('does not cover the mesh')]);
});

test('a saved cloud and the mesh of the same name are used together, whichever is opened', SLOW, async () => {
  const mesh = scratchFile('brick.obj', boxObj([1, 2, 3], [5, 0, 0]));
  const made = await geometryAt(mesh, 2500);
  const cloud = join(dirname(mesh), 'brick.PTC');
  writeFileSync(cloud, writePtc(made.cloud, made.placement));
  for (const path of [mesh, cloud]) {
    const both = await open(path);
    expect([both.origin, both.cloud.areas.length, both.mesh.indices.length, both.warnings]).toEqual([
      'file',
      2500,
      36,
      [],
    ]);
    expect(areaOf(both)).toBeCloseTo(22, 3);
  }
  expect((await open(mesh, false)).cloud.areas).toHaveLength(3000);
});

test.each([
  [
    'of something else',
    POINT_WRITERS['cloud.pda'](spherePoints(500)),
    /brick\.pda: it does not cover the mesh/,
  ],
  ['that is damaged', 'ATTRIBUTES\nposition\nTYPES\nV\n', /brick\.pda.*cut short.*it is not used/],
])('a cloud %s beside a mesh is left out, with a warning', async (_, content, warning) => {
  const mesh = scratchFile('brick.obj', boxObj([1, 2, 3]));
  writeFileSync(join(dirname(mesh), 'brick.pda'), content);
  const geometry = await open(mesh);
  expect([geometry.cloud.areas.length, geometry.warnings]).toEqual([3000, [expect.stringMatching(warning)]]);
});

test('a cloud with sharp edges gets a surface of nearly its area', SLOW, async () => {
  const { cloud, placement } = await geometryOfObj(boxObj([1, 2, 3]), 20_000);
  const alone = await open(scratchFile('brick.ptc', writePtc(cloud, placement)));
  expect(Math.abs((surfaceArea(alone.mesh) * alone.placement.size ** 2) / 22 - 1)).toBeLessThan(0.03);
});

test.each([
  ['one point', [[1, 2, 3]]],
  ['points in one place', Array.from({ length: 50 }, () => [1, 2, 3])],
])('a cloud of %s is drawn as discs, with a warning', async (_, positions) => {
  const { mesh, warnings } = await open(scratchFile('few.pda', barePda(positions)));
  expect(warnings.at(-1)).toMatch(/few\.pda: .* drawn as a disc/);
  expect(surfaceArea(mesh)).toBeGreaterThan(0);
});
