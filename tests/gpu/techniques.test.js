/** The real-time techniques against integrals in double precision, and against the point cloud. */
import { beforeAll, describe, expect, test } from 'vitest';
import { checker } from '../../core/lighting/image';
import { MAP_ROLES } from '../../core/maps/map';
import { presetMaterial } from '../../core/optics/material';
import { PROFILE_RADII } from '../../core/optics/profile';
import { SLOW, slowUnless } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { imageMap, withPlanarUvs } from '../support/maps';
import { boxObj, geometryOfObj, geometryOfShape, voxelObj } from '../support/meshes';
import { bundledBrdf, bundledModel } from '../support/models';
import { dipole, fresnel, integrate, meanEntering } from '../support/optics';
import { channelOf, distantCamera, mean, relativeRms } from '../support/pictures';
import { environment, renderView, WHITE } from '../support/render';

const gpu = setUpGpu();
const BLURS = ['screen-space', 'separable'];
const VIEWS = [...BLURS, 'pre-integrated'];
const CHANNELS = [0, 1, 2];
const model = bundledModel('dipole');
const material = presetMaterial('skin1');
const PROFILES = CHANNELS.map((c) => dipole(material, c));
const [FRONT, BEHIND] = [0, 180].map((theta) => ({ theta, phi: 0 }));
const CHECKER = { mode: 'filtered', image: checker() };

const irradiance = (cosine) => (cosine > 0 ? cosine * (1 - fresnel(Math.min(cosine, 1), material.ior)) : 0);
/** The radiance along the normal for a unit of exitance. */
const EXIT = irradiance(1) / (Math.PI * meanEntering(material.ior));

let box, plate, sphere;
beforeAll(async () => {
  box = withPlanarUvs(await geometryOfShape('box', 2000));
  plate = await geometryOfObj(boxObj([1, 1, 0.02]), 500);
  sphere = await geometryOfShape('sphere', 500);
});

const render = async (view, settings) =>
  (await renderView(gpu, view, { model, material, geometry: box, light: FRONT, ...settings })).picture;

/** Checks the mean of a picture that shows only the middle of a face, where `exitance` is uniform. */
async function expectExitance(view, settings, exitance, tolerance) {
  const picture = await render(view, { camera: distantCamera(0.02), size: 8, ...settings });
  for (const c of CHANNELS)
    expect(Math.abs(mean(channelOf(picture, c)) / (EXIT * exitance(c)) - 1)).toBeLessThan(tolerance);
}

describe.each(VIEWS)('%s', (view) => {
  test('gives a large flat face the total of the profile, under a slanted light', async () => {
    const settings = { scale: 3000, light: { theta: 50, phi: 10 } };
    const lit = irradiance(Math.cos((50 * Math.PI) / 180));
    await expectExitance(view, settings, (c) => lit * PROFILES[c].within(1e4), 0.005);
  });

  test(
    'lets through a plate what the profile has beyond its thickness, once',
    slowUnless(view === 'screen-space'),
    async () => {
      const settings = { geometry: plate, scale: 100, light: BEHIND };
      const between = (c, thickness) =>
        irradiance(1) * (PROFILES[c].within(1e4) - PROFILES[c].within(thickness));
      await expectExitance(view, settings, (c) => between(c, 2), 0.02);
      const off = await render(view, { ...settings, size: 8, technique: { transmission: false } });
      expect(Math.max(...channelOf(off, 0))).toBeLessThan(1e-3 * EXIT * between(0, 2));
    },
  );

  test('shows Ft(0) times its colour map in white light', SLOW, async () => {
    const colors = [
      [0.8, 0.4, 0.1],
      [0.05, 0.3, 0.6],
    ];
    const maps = { color: imageMap('color', 16, (u) => colors[Number(u > 0.5)]) };
    const picture = await render(view, {
      lighting: WHITE,
      scale: 1000,
      maps,
      camera: distantCamera(0.5),
      size: 8,
    });
    for (const [side, color] of colors.entries())
      for (const c of CHANNELS) {
        const found = mean(channelOf(picture, c, (x) => x * (2 * side - 1) > 0.3));
        expect(Math.abs(found / (irradiance(1) * color[c]) - 1)).toBeLessThan(0.02);
      }
  });
});

/** A gobo that is white where x > 0, or with `isCorner` where y > 0 too. */
function gobo(isCorner) {
  const side = 512;
  const isLit = (texel) => texel % side >= side / 2 && (!isCorner || texel >= (side * side) / 2);
  const rgba = Float32Array.from({ length: 4 * side * side }, (_, at) => Number(isLit(at >> 2)));
  return { mode: 'filtered', image: { width: side, height: side, rgba } };
}

/** The integral of a profile over the part of a plane with x > `left` and y > `bottom`, by rays from the origin. */
function overQuadrant({ within }, left, bottom) {
  const alongRay = (angle) => {
    let [from, to] = [0, 1e4];
    for (const [edge, rate] of [
      [left, Math.cos(angle)],
      [bottom, Math.sin(angle)],
    ])
      if (rate > 0) from = Math.max(from, edge / rate);
      else to = Math.min(to, edge / rate);
    return to > from ? within(to) - within(from) : 0;
  };
  return integrate(alongRay, 0, 2 * Math.PI, 360) / (2 * Math.PI);
}

/** The picture, `side` mm across, whose exitance is `exitanceAt(x, y, channel)`. */
function pictureOf(size, side, exitanceAt) {
  const place = (pixel) => side * ((pixel + 0.5) / size - 0.5);
  const linear = Float32Array.from({ length: 4 * size * size }, (_, at) =>
    at % 4 === 3 ? 1 : EXIT * exitanceAt(place((at >> 2) % size), place(Math.floor(at / 4 / size)), at % 4),
  );
  return { linear };
}

describe('a shadow on a flat face', () => {
  const [size, scale, side] = [48, 60, 0.2];
  const settings = { size, scale, camera: distantCamera(side), cloud: { samples: 8 } };
  const [edge, corner] = [false, true].map((isCorner) =>
    pictureOf(
      size,
      side * scale,
      (x, y, c) => irradiance(1) * overQuadrant(PROFILES[c], -x, isCorner ? -y : -1e4),
    ),
  );

  // The face is wider than the picture, so these also need the guard band.
  test.each(BLURS)('has the exact corner in %s', async (view) =>
    expect(relativeRms(await render(view, { ...settings, lighting: gobo(true) }), corner)).toBeLessThan(
      0.025,
    ),
  );

  test('has the exact corner in a cloud whose points are further apart than the profile is wide', async () => {
    const picture = await render('cloud', { ...settings, lighting: gobo(true) });
    expect(relativeRms(picture, corner)).toBeLessThan(0.025);
  });

  test('has the exact edge with the kernel of rank 1, which misses the corner', SLOW, async () => {
    const error = async (isCorner, rank) =>
      relativeRms(
        await render('separable', { ...settings, lighting: gobo(isCorner), technique: { rank, taps: 63 } }),
        isCorner ? corner : edge,
      );
    expect(await error(false, 1)).toBeLessThan(0.015);
    expect(await error(true, 1)).toBeGreaterThan(1.5 * (await error(true, 3)));
  });

  test.each([
    ['screen-space', { discSamples: 2 }],
    ['separable', { taps: 3 }],
  ])('is worse in %s with %o', SLOW, async (view, technique) => {
    const picture = await render(view, { ...settings, lighting: gobo(true), technique });
    expect(relativeRms(picture, corner)).toBeGreaterThan(0.05);
  });
});

describe.each(BLURS)('%s', (view) => {
  test('darkens the rim of a face to the light that falls on it, unless it renormalizes', SLOW, async () => {
    const settings = { scale: 30, size: 32, camera: distantCamera(1) };
    const rim = async (renormalize) =>
      mean(
        channelOf(
          await render(view, { ...settings, technique: { renormalize } }),
          0,
          (x, y) => x > 0.95 && Math.abs(y) < 0.3,
        ),
      );
    const whole = EXIT * irradiance(1) * PROFILES[0].within(1e4);
    expect((await rim(true)) / whole).toBeCloseTo(1, 1);
    expect((await rim(false)) / whole).toBeCloseTo(
      overQuadrant(PROFILES[0], -30 / 64, -1e4) / PROFILES[0].within(1e4),
      1,
    );
  });

  test('does not blur light from a near face onto a far one', SLOW, async () => {
    // The near half of this step is lit, and the far half, 15 mm behind it, is not.
    const step = await geometryOfObj(
      voxelObj(2, (x, _, z) => x === 1 || z === 0),
      500,
    );
    const picture = await render(view, {
      geometry: step,
      scale: 30,
      camera: distantCamera(0.2),
      lighting: gobo(false),
    });
    const [far, near] = [-1, 1].map((sign) => mean(channelOf(picture, 0, (x) => sign * x > 0.2)));
    expect(far).toBeLessThan(0.01 * near);
  });
});

describe('pre-integration on a sphere', () => {
  /** The exitance at the angle `theta` from the light, with the sphere's area element in polar coordinates. */
  const overSphere = (radius, theta, c) =>
    integrate(
      (angle) =>
        PROFILES[c].at(2 * radius * Math.sin(angle / 2)) *
        radius ** 2 *
        Math.sin(angle) *
        2 *
        integrate(
          (turn) =>
            irradiance(
              Math.cos(theta) * Math.cos(angle) + Math.sin(theta) * Math.sin(angle) * Math.cos(turn),
            ),
          0,
          Math.PI,
          100,
        ),
      0,
      Math.PI,
      800,
    );

  test.each([
    [0.01, 180, 'baked'],
    [3, 180, 'baked'],
    [3, 60, 'derivatives'],
    [20, 100, 'baked'],
  ])(
    'is exact at %f mm under light from %i°, with %s curvature, and transmission adds nothing',
    SLOW,
    (scale, theta, curvature) =>
      expectExitance(
        'pre-integrated',
        {
          geometry: sphere,
          scale,
          light: { theta, phi: 0 },
          technique: { curvature },
          camera: distantCamera(0.002),
        },
        (c) => overSphere(scale / 2, (theta * Math.PI) / 180, c),
        0.02,
      ),
  );

  test("is Penner's normalized integral with the ring", () => {
    const [radius, theta] = [3, (100 * Math.PI) / 180];
    const overRing = (c, f) =>
      integrate((x) => f(x) * PROFILES[c].at(2 * radius * Math.abs(Math.sin(x / 2))), -Math.PI, Math.PI);
    return expectExitance(
      'pre-integrated',
      {
        geometry: sphere,
        scale: 2 * radius,
        light: { theta: 100, phi: 0 },
        technique: { integration: 'ring' },
        camera: distantCamera(0.002),
      },
      (c) =>
        (PROFILES[c].within(1e4) * overRing(c, (x) => irradiance(Math.cos(theta + x)))) /
        overRing(c, () => 1),
      0.02,
    );
  });

  test('has the total within the diameter in white light', SLOW, () =>
    expectExitance(
      'pre-integrated',
      { geometry: sphere, scale: 3, lighting: WHITE, cloud: { samples: 8 } },
      (c) => Math.PI * meanEntering(material.ior) * PROFILES[c].within(3),
      0.02,
    ),
  );
});

test('a model that is not radial is reduced, with a warning', SLOW, async () => {
  const settings = { model: bundledModel('directional-dipole'), material, geometry: box, size: 8 };
  const { warnings } = await renderView(gpu, 'separable', settings);
  expect(warnings).toEqual([expect.stringMatching(/directional-dipole.*reduced to its mean radial profile/)]);
});

test.each(VIEWS)(
  '%s takes every map and a coat within the sampler limit, at any scale',
  SLOW,
  async (view) => {
    const maps = Object.fromEntries(
      MAP_ROLES.map((role) => [role, imageMap(role, 2, () => [0.5, 0.5, 0.9])]),
    );
    const coat = { model: bundledBrdf('ggx'), material, parameters: {} };
    for (const [lighting, scale] of [
      [CHECKER, 0.001],
      [{ ...WHITE, mode: 'occluded' }, 1e5],
    ]) {
      const picture = await render(view, {
        maps,
        lighting,
        scale,
        size: 8,
        marksNonFinite: true,
        cloud: { directions: 2 },
      });
      const coated = await renderView(
        gpu,
        view,
        {
          model,
          material,
          geometry: box,
          light: FRONT,
          lighting,
          scale,
          size: 8,
          maps,
          cloud: { directions: 2 },
        },
        { coat },
      );
      expect(mean(channelOf(picture, 1))).toBeGreaterThan(0);
      expect(mean(channelOf(coated.picture, 1))).toBeGreaterThan(mean(channelOf(picture, 1)));
    }
  },
);

describe('at its defaults, a technique is within 4% of the point cloud', () => {
  const DEFAULTS = { cloud: { samples: 8 }, size: 96 };
  const clouds = {};
  const cloudOf = async (shape) => (clouds[shape] ??= withPlanarUvs(await geometryOfShape(shape, 50_000)));
  const table = Float32Array.from({ length: 3 * PROFILE_RADII.length }, (_, at) => {
    const [radius, width] = [PROFILE_RADII[Math.floor(at / 3)], 3 - (at % 3)];
    return (0.5 * Math.exp(-radius / width)) / (2 * Math.PI * width * radius);
  });
  const named = (name, preset, scale, more) => [
    `${name}, ${preset}, ${scale} mm`,
    { model: bundledModel(name), material: presetMaterial(preset), scale, ...more },
  ];
  const CASES = [
    named('dipole', 'skin2', 30),
    named('dipole', 'marble', 3),
    named('normalized-diffusion', 'marble', 100),
    named('beam-diffusion', 'skin1', 10),
    // Here the profile is about as wide as the points' spacing, so the cloud's near field draws the edges.
    named('dipole', 'skin1', 300, { size: 256 }),
    ['a table', { bssrdf: { table, material }, scale: 30 }],
    [
      'maps',
      {
        scale: 20,
        maps: {
          color: imageMap('color', 16, (u, v) => [0.3 + 0.6 * u, 0.6 - 0.4 * v, 0.2]),
          meanFreePath: imageMap('meanFreePath', 2, () => 0.5),
        },
      },
    ],
  ];

  async function expectAlike(views, settings) {
    const cloud = await render('cloud', { ...DEFAULTS, ...settings });
    for (const view of views)
      expect(relativeRms(await render(view, { ...DEFAULTS, ...settings }), cloud), view).toBeLessThan(0.04);
  }

  for (const [name, settings] of CASES) {
    test(`on a flat face under the checker: ${name}`, SLOW, async () =>
      expectAlike(BLURS, { ...settings, geometry: await cloudOf('box'), lighting: CHECKER }),
    );
    test(`on a sphere: ${name}`, SLOW, async () =>
      expectAlike(['pre-integrated'], {
        ...settings,
        geometry: await cloudOf('sphere'),
        light: { theta: 80, phi: 20 },
        size: 48,
      }),
    );
  }

  test('on a sphere in an environment', SLOW, async () => {
    const rgba = Float32Array.from({ length: 4 * 32 * 16 }, (_, at) => ((at >> 2) % 32 < 6 ? 8 : 0.2));
    const lighting = environment({ width: 32, height: 16, rgba }, { rotation: 40 });
    await expectAlike(['pre-integrated'], {
      geometry: await cloudOf('sphere'),
      scale: 8,
      lighting,
      size: 48,
    });
  });

  test('in a hollow that shadows itself from the environment', SLOW, async () => {
    const geometry = await geometryOfObj(
      voxelObj(3, (x, _, z) => x !== 1 || z === 0),
      30_000,
    );
    await expectAlike(VIEWS, {
      geometry,
      scale: 3000,
      lighting: { ...WHITE, mode: 'occluded' },
      camera: distantCamera(0.25),
      size: 24,
      cloud: { samples: 2, directions: 128 },
    });
  });
});
