import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { Cancelled } from '../../core/errors';
import { spacingOf, totalArea } from '../../core/geometry/cloud/cloud';
import { buildOctree } from '../../core/geometry/octree';
import { dot, length, subtract, vectorAt } from '../../core/geometry/vector';
import { loadGeometry } from '../../electron/services/geometry';
import { nonEmpty, SLOW } from '../support/cases';
import { hasShared, scratchFolder, shared } from '../support/files';
import { boxObj, geometryAt, geometryOfObj, geometryOfShape } from '../support/meshes';

const pointsOf = ({ positions, areas }) =>
  nonEmpty(Array.from(areas, (_, point) => vectorAt(positions, point)));

/**
 * Sorted nearest-neighbour distances, in units of the point spacing. Points that face opposite ways are not
 * neighbours.
 */
function nearestDistances(cloud) {
  const points = pointsOf(cloud);
  const sameSide = (a, b) => a !== b && dot(vectorAt(cloud.normals, a), vectorAt(cloud.normals, b)) > 0;
  const nearest = (a) =>
    Math.min(...points.map((other, b) => (sameSide(a, b) ? length(subtract(other, points[a])) : Infinity)));
  const spacing = spacingOf(cloud);
  return points.map((_, a) => nearest(a) / spacing).toSorted((a, b) => a - b);
}

function areaWhere(cloud, keep) {
  return pointsOf(cloud).reduce((sum, point, index) => sum + (keep(point) ? cloud.areas[index] : 0), 0);
}

describe('point repulsion', () => {
  test('spreads points evenly over a sphere, with its area and normals', async () => {
    const { cloud } = await geometryOfShape('sphere', 2000);
    expect(totalArea(cloud)).toBeCloseTo(Math.PI, 2);
    for (const [index, point] of pointsOf(cloud).entries())
      expect(dot(point, vectorAt(cloud.normals, index))).toBeCloseTo(0.5, 3);
    // Random points have a median of 0.47 and a minimum near 0; a hexagonal lattice has 1.07 for both.
    const distances = nearestDistances(cloud);
    expect(distances[0]).toBeGreaterThan(0.7);
    expect(distances[1000]).toBeGreaterThan(0.9);
  });

  test('keeps points on an open mesh with a hole, and its border gets the right fraction of the area', async () => {
    const ring =
      'v -2 -2 0\nv 2 -2 0\nv 2 2 0\nv -2 2 0\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8';
    const { cloud, mesh } = await geometryOfObj(ring, 20_000);
    const reach = ([x, y]) => Math.max(Math.abs(x), Math.abs(y));
    expect(mesh.sheet).toBe(true);
    expect(
      pointsOf(cloud).every(
        (point) => reach(point) > 0.25 - 1e-6 && reach(point) < 0.5 + 1e-6 && point[2] === 0,
      ),
    ).toBe(true);
    expect(areaWhere(cloud, (point) => reach(point) > 0.4) / (1 - 0.8 ** 2)).toBeCloseTo(1, 1);
  });

  test('gives each of several pieces its own area, and turns an inside-out one outwards', async () => {
    const insideOut = boxObj([-0.2, 0.2, 0.2], [0.9, 0, 0]);
    const { cloud, warnings } = await geometryOfObj(boxObj([0.5, 0.5, 0.5], [0.25, 0, 0]) + insideOut, 3000);
    expect(areaWhere(cloud, ([x]) => x > 0.1)).toBeCloseTo(6 * 0.2 ** 2, 3);
    expect(warnings).toEqual([expect.stringMatching(/turned 12 inward-facing triangles/)]);
    for (const [index, point] of pointsOf(cloud).entries()) {
      expect(
        dot(subtract(point, [point[0] > 0.1 ? 0.4 : -0.25, 0, 0]), vectorAt(cloud.normals, index)),
      ).toBeGreaterThan(0);
    }
  });

  test('counts a double-sided quad once, and treats opposed quads as sheets', async () => {
    const square = (z) => `v 0 0 ${z}\nv 1 0 ${z}\nv 1 1 ${z}\nv 0 1 ${z}\n`;
    expect(totalArea((await geometryOfObj(`${square(0)}f 1 2 3 4\nf 4 3 2 1`, 100)).cloud)).toBeCloseTo(1, 4);
    expect((await geometryOfObj(`${square(0)}${square(1)}f 1 2 3 4\nf 8 7 6 5`, 100)).mesh.sheet).toBe(true);
  });

  test('copes with a sliver, and leaves no gap in a fan of thin triangles', async () => {
    expect((await geometryOfObj('v 0 0 0\nv 1 0 0\nv .5 1e-6 0\nf 1 2 3', 2000)).cloud.areas).toHaveLength(
      2000,
    );
    const rim = Array.from(
      { length: 1000 },
      (_, k) => `v ${Math.cos((k * Math.PI) / 500)} ${Math.sin((k * Math.PI) / 500)} 0\n`,
    );
    const fan = rim.map((_, k) => `f 1 ${k + 2} ${((k + 1) % 1000) + 2}\n`);
    const { cloud } = await geometryOfObj(['v 0 0 0\n', ...rim, ...fan].join(''), 2000);
    expect(Math.max(...cloud.areas) / spacingOf(cloud) ** 2).toBeLessThan(2);
  });

  test.each([
    ['tiny', 1e-12, 0],
    ['huge', 1e15, 0],
    ['far from the origin', 1, 1e9],
  ])('copes with a mesh that is %s', async (_, side, offset) => {
    const { cloud } = await geometryOfObj(boxObj([side, side, side], [offset, 0, 0]), 600);
    expect(totalArea(cloud)).toBeCloseTo(6, 3);
  });

  test.skipIf(!hasShared).each(['stanford-bunny', 'spot', 'suzanne', 'teapot'])(
    'leaves no clumps on %s',
    SLOW,
    async (name) => {
      const { cloud } = await geometryAt(shared(`samples/meshes/${name}.obj`), 2000);
      expect(
        [cloud.positions, cloud.normals, cloud.areas].every((values) => values.every(Number.isFinite)),
      ).toBe(true);
      expect(nearestDistances(cloud)[200]).toBeGreaterThan(0.6);
    },
  );

  test(
    'gives the same points on any number of threads, after a draft and rising progress',
    SLOW,
    async () => {
      const run = async (threads) => {
        vi.stubEnv('BSSRDF_EXPLORER_HOME', scratchFolder());
        const news = { drafts: 0, fractions: [] };
        const onProgress = ({ fraction = 0 }) => news.fractions.push(fraction);
        const { cloud } = await loadGeometry(
          { shape: 'box' },
          { points: 20_000, seed: 3, threads, onProgress, onDraft: () => news.drafts++ },
        );
        vi.unstubAllEnvs();
        return { cloud, ...news };
      };
      const [one, three] = [await run(1), await run(3)];
      expect(three.cloud.positions).toHaveLength(60_000);
      expect(three.cloud.positions.every((value, at) => value === one.cloud.positions[at])).toBe(true);
      expect(three.drafts).toBe(1);
      expect(three.fractions.length).toBeGreaterThan(10);
      expect(three.fractions).toEqual(three.fractions.toSorted((a, b) => a - b));
    },
  );

  test('hands over its draft while it is still relaxing, even on one thread', SLOW, async () => {
    const controller = new AbortController();
    vi.stubEnv('BSSRDF_EXPLORER_HOME', scratchFolder());
    const loading = loadGeometry(
      { shape: 'box' },
      { points: 100_000, seed: 5, threads: 1, signal: controller.signal, onDraft: () => controller.abort() },
    );
    await expect(loading).rejects.toBeInstanceOf(Cancelled);
    // A finished cloud would be in the cache, so an empty cache shows that the draft came first.
    expect(existsSync(join(process.env.BSSRDF_EXPLORER_HOME, 'cache', 'clouds'))).toBe(false);
    vi.unstubAllEnvs();
  });

  test('stops when it is cancelled', async () => {
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && controller.abort();
    const loading = loadGeometry(
      { shape: 'box' },
      { points: 200_000, seed: 4, signal: controller.signal, onProgress },
    );
    await expect(loading).rejects.toBeInstanceOf(Cancelled);
  });
});

describe('the octree', () => {
  test.each([
    ['scattered points', (i) => Math.sin(i * i) / 2],
    ['coincident points', () => 0.25],
    ['points that crowd ever closer', (i) => 2 ** -(1 + (i % 120))],
  ])('holds each of 3,000 %s once, inside the box of every node above it', (_, coordinate) => {
    const positions = Float32Array.from({ length: 9000 }, (__, i) => coordinate(i));
    const { nodes, links, starts } = buildOctree({ positions });
    const firstPoint = links.length - 3000;
    const pointsUnder = (entry, above) => {
      const height = starts.findIndex((start) => entry >= start);
      expect(height).toBeLessThan(above);
      if (height === 0) return [entry - firstPoint];
      const children = [];
      for (let child = nodes[4 * entry + 3]; child !== links[entry]; child = links[child])
        children.push(child);
      expect(children.length).toBeLessThanOrEqual(8);
      const points = nonEmpty(children.flatMap((child) => pointsUnder(child, height)));
      const steps = (point, axis) => ((positions[3 * point + axis] + 1) / 2) * 0xffff;
      const holds = (point, axis) =>
        steps(point, axis) >= (nodes[4 * entry + axis] & 0xffff) &&
        steps(point, axis) <= nodes[4 * entry + axis] >>> 16;
      expect(points.every((point) => holds(point, 0) && holds(point, 1) && holds(point, 2))).toBe(true);
      return points;
    };
    expect(links[0]).toBe(links.length);
    expect(pointsUnder(0, starts.length).toSorted((a, b) => a - b)).toEqual(
      Array.from({ length: 3000 }, (__, i) => i),
    );
  });
});
