import { Euler, Matrix4, Quaternion, Ray, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { cornersOf } from '../../core/geometry/mesh';
import { mapCube, shapeMesh } from '../../core/geometry/shapes';
import { normalize, times } from '../../core/geometry/vector';
import { seededRandom } from '../../core/random';
import { SLOW } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderScene, sceneJob } from '../support/render';
import { assetsWith, MESH, sceneOf } from '../support/scenes';

const gpu = setUpGpu();
const random = seededRandom(7);
const within = (low, high) => [0, 1, 2].map(() => low + (high - low) * random());

const SOUP = {
  positions: Array.from({ length: 300 }, () => within(-0.4, 0.4)).flatMap((middle) =>
    [0, 1, 2].flatMap(() => within(-0.1, 0.1).map((value, k) => value + middle[k])),
  ),
  indices: Uint32Array.from({ length: 900 }, (_, k) => k),
};
const SQUARE = {
  positions: [-0.5, 0, -0.5, -0.5, 0, 0.5, 0.5, 0, 0.5, 0.5, 0, -0.5],
  indices: [0, 1, 2, 0, 2, 3],
};

function nearestTriangle(mesh, ray) {
  const hits = Array.from({ length: mesh.indices.length / 3 }, (_, k) =>
    ray.intersectTriangle(
      ...cornersOf(mesh, k).map((corner) => new Vector3(...corner)),
      false,
      new Vector3(),
    ),
  );
  return hits.filter(Boolean).toSorted((a, b) => a.distanceTo(ray.origin) - b.distanceTo(ray.origin))[0];
}

/** Finds where a ray first crosses an implicit surface, by marching in small steps and then bisecting. */
function crossing(isInside, ray) {
  const side = (t) => isInside(ray.at(t, new Vector3()));
  const middle = -ray.origin.dot(ray.direction);
  if (ray.distanceToPoint(new Vector3()) > 0.87) return undefined;
  for (let low = Math.max(middle - 1, 0), high = low + 0.002; low < middle + 1; low = high, high += 0.002) {
    if (side(low) === side(high)) continue;
    while (high - low > 1e-9)
      [low, high] = side(low) === side((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
    return ray.at(low, new Vector3());
  }
}

const BRUTE_FORCE = [
  [MESH, (ray) => nearestTriangle(SOUP, ray)],
  ['box', (ray) => nearestTriangle(shapeMesh('box'), ray)],
  ['plane', (ray) => nearestTriangle(SQUARE, ray)],
  ['sphere', (ray) => crossing((p) => p.length() < 0.5, ray)],
  [
    'torus',
    (ray) =>
      crossing(
        (p) => (p.lengthSq() + 0.35 ** 2 - 0.145 ** 2) ** 2 < 4 * 0.35 ** 2 * (p.x ** 2 + p.z ** 2),
        ray,
      ),
  ],
  ['rounded-box', (ray) => crossing((p) => p.distanceTo(p.clone().clampScalar(-0.38, 0.38)) < 0.115, ray)],
  [
    'solid-angle',
    (ray) =>
      crossing(
        (p) =>
          p.setY(p.y + 0.5).length() < 0.99 && p.angleTo(new Vector3(0, 1, 0)) < Math.PI / 6 && p.y > 1e-4,
        ray,
      ),
  ],
  [
    {
      kind: 'field',
      glsl: 'float sum(vec3 p) { return p.x + p.y + p.z; }\nfloat Distance(vec3 p) { return (sum(abs(p)) - 0.45) / sqrt(3); }',
    },
    (ray) => crossing((p) => p.manhattanLength() < 0.45, ray),
  ],
  [
    { kind: 'field', glsl: 'float sum = 0.3;\nfloat Distance(vec3 p) { return length(p) - sum; }' },
    (ray) => crossing((p) => p.length() < 0.3, ray),
  ],
];

test('random rays through rotated, scaled instances hit what brute force finds', async () => {
  const objects = Array.from({ length: 36 }, (_, k) => ({
    shape: BRUTE_FORCE[k % 9][0],
    position: within(-1.5, 1.5),
    rotation: within(-180, 180),
    size: within(0.4, 1.4),
  }));
  const matrices = objects.map(({ position, rotation, size }) => {
    const turns = rotation.map((angle, axis) =>
      new Quaternion().setFromEuler(new Euler(...[0, 0, 0].with(axis, (angle * Math.PI) / 180))),
    );
    return new Matrix4().compose(
      new Vector3(...position),
      turns[2].multiply(turns[1]).multiply(turns[0]),
      new Vector3(...size),
    );
  });
  // Some rays run along an axis, and some have a short tMax.
  const rays = Array.from({ length: 1500 }, (_, k) => ({
    origin: within(-2, 2),
    direction: k % 10 ? normalize(within(-1, 1)) : [0, 0, 0].with(k % 3, 1),
    reach: k % 4 ? 1e9 : 2 * random(),
  }));
  const found = await gpu.run('castRays', {
    job: sceneJob({ world: sceneOf({ objects }), assets: assetsWith(SOUP) }),
    origins: Float32Array.from(rays.flatMap(({ origin }) => [...origin, 0])),
    directions: Float32Array.from(rays.flatMap(({ direction, reach }) => [...direction, reach])),
  });

  const met = new Set();
  for (const [index, { origin, direction, reach }] of rays.entries()) {
    const ray = new Ray(new Vector3(...origin), new Vector3(...direction));
    const distances = matrices.map(
      (matrix, k) =>
        BRUTE_FORCE[k % 9]
          [1](ray.clone().applyMatrix4(matrix.clone().invert()))
          ?.applyMatrix4(matrix)
          .distanceTo(ray.origin) ?? Infinity,
    );
    const nearest = Math.min(...distances);
    const expected =
      nearest < reach
        ? { object: distances.indexOf(nearest), distance: expect.closeTo(nearest, 3), isBlocked: true }
        : { object: -1, isBlocked: false };
    expect(found[index], `ray ${index}`).toMatchObject(expected);
    met.add(expected.object % 9);
  }
  expect(met.size).toBe(BRUTE_FORCE.length + 1);
});

test('a mesh of a million triangles renders, with no gap between them', SLOW, async () => {
  const mesh = mapCube(290, (point) => times(normalize(point), 0.5));
  expect(mesh.indices.length / 3).toBeGreaterThan(1e6);
  const world = sceneOf({
    objects: [{ shape: MESH }],
    materials: [{ kind: 'matte', color: [0.5, 0.5, 0.5] }],
    background: [1, 1, 1],
  });
  const { picture } = await renderScene(gpu, {
    world,
    assets: assetsWith(mesh),
    size: 96,
    camera: distantCamera(1),
    tracing: { samples: 4, roulette: false },
  });
  expect(mean(channelOf(picture, 0))).toBeCloseTo(1 - Math.PI / 8, 2);
  expect(Math.min(...channelOf(picture, 0))).toBeGreaterThan(0.499);
});
