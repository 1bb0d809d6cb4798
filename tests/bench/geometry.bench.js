import { afterEach, expect, test, vi } from 'vitest';
import { totalArea } from '../../core/geometry/cloud/cloud';
import { buildOctree } from '../../core/geometry/octree';
import { nearestNeighbours } from '../../core/geometry/reconstruct/neighbours';
import { vectorAt } from '../../core/geometry/vector';
import { loadGeometry } from '../../electron/services/geometry';
import { scratchFolder } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { relativeRms } from '../support/pictures';
import { renderCloud } from '../support/render';
import { BUNNY, torusObj } from './support/inputs';
import { bundled, hasBlender, runBlender, runNode } from './support/programs';
import { against, atMost, duration, percent, report, timed, typical } from './support/report';

const gpu = setUpGpu();
const stages = await bundled('stages.js', true);
afterEach(() => vi.unstubAllEnvs());

const emptyCache = () => vi.stubEnv('BSSRDF_EXPLORER_HOME', scratchFolder());

test("reading an OBJ of a million triangles, against three's OBJLoader", async () => {
  const path = torusObj(1e6);
  const read = (reader) =>
    typical(() => {
      const result = runNode(stages, reader, path);
      return { ...result, ...result.stages.reading };
    });
  const [ours, theirs] = [await read('ours'), await read('three')];
  report([
    `${duration(ours.seconds)} against ${duration(theirs.seconds)}, ${against(theirs.seconds / ours.seconds, 3)}`,
    `${ours.megabytes.toFixed(0)} MB against ${theirs.megabytes.toFixed(0)} MB, ${atMost(ours.megabytes / theirs.megabytes, 0.5)}`,
  ]);
  expect(ours.triangles).toBe(theirs.triangles);
  expect(ours.area / theirs.area).toBeCloseTo(1, 5);
});

test('opening a cached model, against generating its cloud', async () => {
  const open = () => timed(() => geometryAt(BUNNY, 100_000));
  const fresh = await typical(() => (emptyCache(), open()));
  const cached = await typical(open, 5);
  report([
    `${duration(cached.seconds)} against ${duration(fresh.seconds)}, ${against(fresh.seconds / cached.seconds, 10)}`,
  ]);
  expect([fresh.result.origin, cached.result.origin]).toEqual(['generated', 'cache']);
  expect(cached.result.cloud.positions).toHaveLength(3 * 100_000);
  expect(cached.result.cloud.positions.every((value, at) => value === fresh.result.cloud.positions[at])).toBe(
    true,
  );
});

/** Blender gives places alone. Each gets an equal area, and the normal of the nearest point of a dense cloud. */
function cloudAt(places, dense) {
  const count = places.length / 3;
  const all = new Float32Array(places.length + dense.positions.length);
  all.set(places);
  all.set(dense.positions, places.length);
  const near = nearestNeighbours(all, 4);
  const normals = Float32Array.from({ length: places.length }, (_, at) => {
    const first = 4 * Math.floor(at / 3);
    const other = near.indices.subarray(first, first + 4).find((point) => point >= count) ?? count;
    return dense.normals[3 * (other - count) + (at % 3)];
  });
  return {
    positions: Float32Array.from(places),
    normals,
    areas: new Float32Array(count).fill(totalArea(dense) / count),
  };
}

test.skipIf(!hasBlender)("generating 200,000 points, against Blender's Poisson-disk sampling", async () => {
  const points = 200_000;
  // From the end of reading to the last step, since Blender's time has no reading either.
  const ours = await typical(async () => {
    emptyCache();
    const marks = [];
    const onProgress = ({ stage }) => /points/.test(stage) && marks.push(performance.now());
    const geometry = await loadGeometry({ path: BUNNY, name: 'bunny' }, { points, seed: 1, onProgress });
    return { geometry, seconds: (marks.at(-1) - marks[0]) / 1000 };
  });
  const dense = await geometryAt(BUNNY, 5 * points);
  const settings = {
    model: bundledModel('dipole'),
    size: 256,
    light: { theta: 30, phi: 30 },
    cloud: { epsilon: 0.1 },
    gathersAtPixels: true,
  };
  const truth = (await renderCloud(gpu, { ...settings, geometry: dense })).picture;
  const noiseOf = async (cloud) => {
    const geometry = { ...dense, shadingMesh: undefined, cloud, octree: buildOctree(cloud) };
    return relativeRms(
      blockMeans((await renderCloud(gpu, { ...settings, geometry })).picture),
      blockMeans(truth),
    );
  };

  const { positions, indices } = dense.mesh;
  const [vertices, faces] = [positions, indices].map((list) =>
    Array.from({ length: list.length / 3 }, (_, k) => vectorAt(list, k)),
  );
  const noise = await noiseOf(ours.geometry.cloud);
  const lines = [`ours: ${duration(ours.seconds)}, ${percent(noise)} noise`];
  for (const candidates of [4, 10, 20]) {
    const theirs = runBlender('poisson.py', { vertices, faces, points, candidates });
    const theirNoise = await noiseOf(cloudAt(theirs.positions, dense.cloud));
    lines.push(
      `Blender, ${candidates} candidates a point: ${duration(theirs.seconds)}, ${percent(theirNoise)} noise, ${against(theirs.seconds / ours.seconds, 1)}`,
    );
    expect(theirs.positions.length / 3 / points).toBeCloseTo(1, 1);
    expect(noise).toBeLessThan(theirNoise);
  }
  report(lines, gpu.driver());
});

/** Means over 4×4 pixels, which keep only the low frequencies. */
function blockMeans({ width, linear }) {
  const means = new Float32Array(linear.length / 16);
  for (const [at, value] of linear.entries()) {
    const [column, row] = [(at >> 2) % width, Math.floor(at / 4 / width)];
    means[4 * ((width / 4) * (row >> 2) + (column >> 2)) + (at % 4)] += value / 16;
  }
  return { linear: means };
}

test('growth from 500,000 triangles and 200,000 points to ten times as many, on one thread', async () => {
  const small = torusObj(5e5);
  const usual = [0, 1, 2].map(() => runNode(stages, 'all', small, 2e5));
  const large = runNode(stages, 'all', torusObj(5e6), 2e6);
  const lines = [];
  for (const [name, after] of Object.entries(large.stages)) {
    const before = await typical((run) => usual[run].stages[name]);
    lines.push(
      `${name}: ${duration(before.seconds)} to ${duration(after.seconds)}, ${atMost(after.seconds / before.seconds, 12)}; ` +
        `peak ${before.megabytes.toFixed(0)} to ${after.megabytes.toFixed(0)} MB, ${atMost(after.megabytes / before.megabytes, 12)}`,
    );
  }
  report(lines);
  expect(large.area / usual[0].area).toBeCloseTo(1, 3);
});
