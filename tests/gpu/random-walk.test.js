import { describe, expect, test } from 'vitest';
import { mapCube, shapeMesh } from '../../core/geometry/shapes';
import { prepareSurface } from '../../core/geometry/surface';
import { presetMaterial } from '../../core/optics/material';
import { grey } from '../../core/optics/rgb';
import { isFirst, SLOW, testCases } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';
import { dipole, fresnel } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderModelSphere, renderReferenceSphere, renderScene, WHITE } from '../support/render';
import { assetsWith, meanWithError, MESH, regionsOf, sceneOf } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
const MESHES = Object.fromEntries(
  ['sphere', 'box'].map((name) => [name, assetsWith(prepareSurface(shapeMesh(name)).mesh)]),
);
const materialOf = ({ sigmaA, sigmaS, g = 0, ior }) => ({
  sigmaA: grey(sigmaA),
  sigmaS: grey(sigmaS),
  g,
  ior,
});
const inWhite = (shape, kind = 'smooth', more = []) =>
  sceneOf({ objects: [{ shape }, ...more], materials: [{ kind }], background: [1, 1, 1] });
/** A camera that sees the central half of the fixture's picture. */
const MIDDLE = {
  position: [0, 0, 3],
  target: [0, 0, 0],
  fov: (360 / Math.PI) * Math.atan(Math.tan(Math.PI / 18) / 2),
};
const CASES = readJson(fixture('media-cycles.json'));

describe.each(['analytic', 'mesh'])('with the %s shape', (form) => {
  testCases(CASES, ({ geometry, g }) => (form === 'mesh' ? geometry === 'box' : g > 0))(
    'a $geometry with σa $sigmaA and σs $sigmaS is within 1 percent of Cycles',
    async (medium) => {
      const { geometry, scale, centreRadiance } = medium;
      const world = inWhite(form === 'mesh' ? MESH : geometry);
      const { picture } = await renderScene(gpu, {
        world,
        assets: MESHES[geometry],
        material: materialOf(medium),
        scale,
        camera: MIDDLE,
        tracing: { samples: 100 },
      });
      expect(Math.abs(mean(channelOf(picture, 0)) / centreRadiance - 1)).toBeLessThan(0.01);
    },
  );
});

test.each([
  ['smooth', 'sphere', 1],
  ['smooth', MESH, 2],
  ['smooth', 'blended-spheres', 100],
  ['diffuse', 'box', 1],
])(
  'a %s boundary around %j loses nothing in long walks, at a path depth of %d',
  SLOW,
  async (kind, shape, maxDepth) => {
    const settings = {
      assets: MESHES.sphere,
      material: materialOf({ sigmaA: 0, sigmaS: 1, ior: 1.5 }),
      scale: 40,
      size: 16,
      camera: distantCamera(0.3),
    };
    const { picture } = await renderScene(gpu, {
      ...settings,
      world: inWhite(shape, kind),
      tracing: { samples: 8, maxDepth },
    });
    expect(Math.abs(mean(channelOf(picture, 0)) - 1)).toBeLessThan(0.002);
  },
);

test(
  'a nearly smooth rough boundary, a mesh with a hole, and overlapping pieces all look like the box',
  SLOW,
  async () => {
    const medium = CASES.find(({ geometry }) => geometry === 'box');
    const { positions, indices } = mapCube(2, (point) => point.map((value) => value / 2));
    const worlds = [
      [
        {
          ...inWhite('box'),
          materials: sceneOf({ materials: [{ kind: 'rough', roughness: 0.05 }] }).materials,
        },
        {},
        [],
      ],
      [
        inWhite(MESH),
        assetsWith({ positions, indices: indices.subarray(18) }),
        [expect.stringContaining('the mesh has 1 hole')],
      ],
      [inWhite('box', 'smooth', [{ shape: 'sphere', size: [0.9, 0.9, 0.9] }]), {}, []],
    ];
    for (const [world, assets, notes] of worlds) {
      const { picture, warnings } = await renderScene(gpu, {
        world,
        assets,
        material: materialOf(medium),
        scale: medium.scale,
        camera: MIDDLE,
        tracing: { samples: 32 },
      });
      expectAgreement(meanWithError(picture), medium.centreRadiance, medium.error);
      expect(warnings).toEqual(notes);
    }
  },
);

test(
  'in colour, under the directional light and with no surface, the random walk agrees with the reference sphere',
  SLOW,
  async () => {
    const settings = {
      material: presetMaterial('skin1'),
      scale: 4,
      size: 16,
      camera: distantCamera(1),
      light: { theta: 90, phi: 0 },
    };
    const world = sceneOf({
      objects: [{ shape: 'sphere' }],
      materials: [{ kind: 'smooth' }],
      sharesLight: true,
    });
    const { picture } = await renderScene(gpu, {
      ...settings,
      world,
      showsSurface: false,
      tracing: { samples: 1024 },
    });
    const truth = (await renderReferenceSphere(gpu, undefined, settings)).picture;
    for (const c of [0, 1, 2])
      expect(Math.abs(mean(channelOf(picture, c)) / mean(channelOf(truth, c)) - 1)).toBeLessThan(0.04);
  },
);

test('with its surface shown, the reference sphere agrees with Cycles too', SLOW, async () => {
  for (const medium of CASES.slice(0, 2)) {
    const { picture } = await renderReferenceSphere(gpu, undefined, {
      material: materialOf(medium),
      scale: medium.scale,
      camera: MIDDLE,
      lighting: WHITE,
      showsSurface: true,
      sphere: { referenceSamples: 64 },
    });
    // The picture's 65,536 paths give the lossless sphere an error of 1.1%.
    expectAgreement(meanWithError(picture), medium.centreRadiance, medium.error, { maxRelativeError: 0.015 });
  }
});

describe('a model on the surface', () => {
  const material = presetMaterial('skin1');

  testCases(
    [
      ['sphere', 2],
      ['sphere', 2000],
      [MESH, 20],
    ],
    isFirst,
  )('of %j at scale %d gives Ft(0) · 2π∫Rd r dr plus the specular reflection', async (shape, scale) => {
    const settings = {
      model: bundledModel('dipole'),
      material,
      scale,
      assets: MESHES.sphere,
      camera: distantCamera(0.1),
      tracing: { samples: 128 },
    };
    const { picture } = await renderScene(gpu, { ...settings, world: inWhite(shape, 'model') });
    const reflected = fresnel(1, material.ior);
    for (const c of [0, 1, 2]) {
      const lit = meanWithError(picture, c);
      expectAgreement(lit, reflected + (1 - reflected) * dipole(material, c).within(scale));
    }
  });

  test('that depends on directions agrees with the model sphere', SLOW, async () => {
    const settings = {
      model: bundledModel('directional-dipole'),
      material,
      scale: 10,
      camera: distantCamera(0.7),
      light: { theta: 50, phi: 45 },
    };
    const world = sceneOf({
      objects: [{ shape: 'sphere' }],
      materials: [{ kind: 'model' }],
      sharesLight: true,
      sharedLightAngle: 0,
    });
    const traced = regionsOf(
      (await renderScene(gpu, { ...settings, world, showsSurface: false, tracing: { samples: 512 } }))
        .picture,
      2,
    );
    const integrated = regionsOf((await renderModelSphere(gpu, settings)).picture, 2);
    for (const [k, [red]] of traced.entries())
      expect(Math.abs(red / integrated[k][0] - 1)).toBeLessThan(0.03);
  });
});
