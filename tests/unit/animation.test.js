import { Matrix4, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { TRIANGLE_FLOATS } from '../../core/geometry/bvh-mesh';
import { posedPart } from '../../core/scene/pose';
import { nonEmpty } from '../support/cases';
import { scratchFile } from '../support/files';
import { partsAt } from '../support/meshes';
import { ANEMONE, gltfRig, posedByThree } from '../support/rigs';

const assetAt = (path) => partsAt(path, 'a.glb');
const rigFile = async (...options) => scratchFile('a.glb', await gltfRig(...options));

function cornersOf(asset, part, time, clip) {
  const { matrix, mesh } = posedPart(asset, part, time, clip);
  const toFile = new Matrix4().fromArray(asset.rig.toUnit).invert();
  return Array.from({ length: (mesh.trianglesWithoutCaps * TRIANGLE_FLOATS) / 4 }, (_, k) =>
    new Vector3()
      .fromArray(mesh.positions, 4 * k)
      .applyMatrix4(matrix)
      .add(new Vector3(...part.position))
      .applyMatrix4(toFile),
  );
}

/** Compares a pose with that of three.js. The BVH reorders triangles, so each vertex is matched with the nearest. */
async function expectPoseOfThree(path, time, clip) {
  const [asset, expected] = [await assetAt(path), await posedByThree(path, time, clip)];
  expect(asset.parts).toHaveLength(expected.length);
  for (const [k, part] of nonEmpty(asset.parts).entries()) {
    const corners = nonEmpty(cornersOf(asset, part, time, clip));
    const stride = Math.ceil(corners.length / 100);
    for (const corner of corners.filter((_, at) => at % stride === 0))
      expect(Math.min(...expected[k].map((other) => other.distanceTo(corner)))).toBeLessThan(1e-5);
  }
}

describe('a pose is that of three.js', () => {
  test.each(
    ['STEP', 'LINEAR', 'CUBICSPLINE'].flatMap((kind) => [0, 0.6, 1, 1.7, 4.6].map((time) => [kind, time])),
  )('with %s keys at %d s', async (interpolation, time) =>
    expectPoseOfThree(await rigFile(interpolation), time),
  );
  test('in a chosen clip', async () => expectPoseOfThree(await rigFile(), 0.7, 1));
  test('for the bundled example', () => expectPoseOfThree(ANEMONE, 1.37));
});

test('a rigid part keeps its BVH, and a skinned one its slot on the GPU', async () => {
  const asset = await assetAt(ANEMONE);
  const [[arms, ball], [laterArms, laterBall]] = [0, 0.5].map((time) =>
    asset.parts.map((part) => posedPart(asset, part, time)),
  );
  expect(laterBall.mesh).toBe(ball.mesh);
  expect(laterBall.matrix).not.toEqual(ball.matrix);
  expect(laterArms.slot).toBe(arms.slot);
  expect(laterArms.mesh.bounds).not.toEqual(arms.mesh.bounds);
});

test.each([
  ['times out of order', ({ times }) => times.setArray(Float32Array.of(0, 2, 1))],
  ['not finite', ({ times }) => times.setArray(Float32Array.of(0, 1, NaN))],
  ['one value for each of its times', ({ times }) => times.setArray(Float32Array.of(0, 1))],
  ['fewer bind matrices than joints', ({ binds }) => binds.setArray(binds.getArray().slice(0, 16))],
  ['a joint that its skin does not have', ({ joints }) => joints.getArray().fill(7)],
  [
    'four joints and weights for each vertex',
    ({ weights }) => weights.setArray(weights.getArray().slice(0, 8)),
  ],
])('a damaged rig is refused by name: %s', async (cause, damage) => {
  await expect(assetAt(await rigFile('LINEAR', damage))).rejects.toThrow(new RegExp(`^a\\.glb: .*${cause}`));
});
