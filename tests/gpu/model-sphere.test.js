import { expect, test } from 'vitest';
import { dot } from '../../core/geometry/vector';
import { presetMaterial } from '../../core/optics/material';
import { lightDirection } from '../../core/session/lighting';
import { SLOW, testCases } from '../support/cases';
import { hasShared, scratchFile, shared } from '../support/files';
import { barePda, spherePoints } from '../support/geometry-files';
import { setUpGpu } from '../support/gpu';
import { geometryAt, geometryOfShape } from '../support/meshes';
import { bundledModel, modelOf } from '../support/models';
import { dipole, fresnel, integrate, meanEntering } from '../support/optics';
import { channelOf, distantCamera, mean, relativeRms } from '../support/pictures';
import { renderCloud, renderModelSphere, WHITE } from '../support/render';

const gpu = setUpGpu();
const model = bundledModel('dipole');
const material = presetMaterial('skin1');

/** The radiance that leaves the pole along its normal, by quadrature. The light is `theta` degrees from the pole. */
function atThePole(bssrdf, diameter, theta, { ior }) {
  const toLight = lightDirection({ theta, phi: 0 });
  const ring = (polar) =>
    integrate(
      (phi) => {
        const normal = [Math.sin(polar) * Math.cos(phi), Math.sin(polar) * Math.sin(phi), Math.cos(polar)];
        const cosine = Math.min(dot(normal, toLight), 1);
        return cosine > 0
          ? cosine * (1 - fresnel(cosine, ior)) * bssrdf(diameter * Math.sin(polar / 2), cosine)
          : 0;
      },
      0,
      2 * Math.PI,
      120,
    );
  const sum = integrate(
    (t) => 3 * Math.PI * t * t * Math.sin(Math.PI * t ** 3) * ring(Math.PI * t ** 3),
    0,
    1,
    600,
  );
  return (sum * (diameter / 2) ** 2 * (1 - fresnel(1, ior))) / (Math.PI * meanEntering(ior));
}

async function poleOf(settings) {
  const { picture } = await renderModelSphere(gpu, {
    model,
    material,
    size: 16,
    camera: distantCamera(1e-3),
    ...settings,
  });
  return [0, 1, 2].map((c) => mean(channelOf(picture, c)));
}

testCases(
  [
    ['importance', 2, 30],
    ['importance', 20, 0],
    ['importance', 20, 100],
    ['importance', 100, 60],
    ['importance', 2000, 45],
    ['uniform', 2, 30],
    ['uniform', 20, 100],
  ],
  ([sampling, scale]) => sampling === 'importance' && scale === 100,
)(
  'with %s sampling at scale %d, lit from %d°, the sphere is within 1 percent of quadrature',
  async (sampling, scale, theta) => {
    const values = await poleOf({
      scale,
      light: { theta, phi: 70 },
      sphere: { sampling, modelSamples: 8192 },
    });
    for (const c of [0, 1, 2])
      expect(
        Math.abs(values[c] / atThePole(dipole(material, c).at, scale, theta, material) - 1),
      ).toBeLessThan(0.01);
  },
);

test('a model that is not radial is unbiased too, even where its table is zero', SLOW, async () => {
  const body =
    'float r = distance(Xi, Xo); float c = dot(Ni, Wi); return vec3(c < 0.5 ? 0.01 : exp(-r) * c);';
  const [value] = await poleOf({
    model: modelOf(body, { attributes: 'analytic' }),
    scale: 20,
    light: { theta: 30, phi: 0 },
    sphere: { modelSamples: 4096 },
  });
  expect(
    Math.abs(
      value / atThePole((r, cosine) => (cosine < 0.5 ? 0.01 : Math.exp(-r) * cosine), 20, 30, material) - 1,
    ),
  ).toBeLessThan(0.01);
});

test.each([2, 200])(
  'in a white environment at scale %d the radiance is Ft(0) · 2π∫Rd r dr',
  async (scale) => {
    const values = await poleOf({ scale, lighting: WHITE });
    for (const c of [0, 1, 2])
      expect(
        Math.abs(values[c] / ((1 - fresnel(1, material.ior)) * dipole(material, c).within(scale)) - 1),
      ).toBeLessThan(0.01);
  },
);

const builtIn = () => geometryOfShape('sphere', 100_000);
const VIEW = { material, size: 48, camera: distantCamera(0.7), light: { theta: 70, phi: 30 } };

test.each([
  ['dipole', 5],
  ['dipole', 50],
  ['dipole', 500],
  ['normalized-diffusion', 20],
  ['directional-dipole', 20],
])('%s at scale %d is within 3 percent of the point cloud of a sphere', SLOW, async (name, scale) => {
  const settings = { ...VIEW, model: bundledModel(name), scale };
  const sphere = await renderModelSphere(gpu, { ...settings, sphere: { modelSamples: 2048 } });
  const cloud = await renderCloud(gpu, { ...settings, geometry: await builtIn() });
  expect(relativeRms(cloud.picture, sphere.picture)).toBeLessThan(0.03);
});

async function expectLikeTheSphere(path) {
  for (const scale of [5, 500]) {
    const settings = { ...VIEW, model, scale, camera: distantCamera(1.1), size: 64, cloud: { samples: 8 } };
    const bare = await renderCloud(gpu, { ...settings, geometry: await geometryAt(path, 100_000) });
    const exact = await renderCloud(gpu, {
      ...settings,
      geometry: await builtIn(),
    });
    expect(relativeRms(bare.picture, exact.picture), `scale ${scale}`).toBeLessThan(0.05);
  }
}

test('bare points on a sphere render within 5% of the built-in one', SLOW, () =>
  expectLikeTheSphere(scratchFile('bare.pda', barePda(spherePoints(1000).map(({ position }) => position)))),
);
test.skipIf(!hasShared)("Partio's bare points render within 5% of the built-in sphere", SLOW, () =>
  expectLikeTheSphere(shared('samples/clouds/sphere-bare.pda')),
);
