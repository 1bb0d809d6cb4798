import { beforeAll, describe, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { SLOW, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { boxObj, geometryOfObj, geometryOfShape } from '../support/meshes';
import { bundledModel, modelOf } from '../support/models';
import { dipole, fresnel, integrate, meanEntering } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderCloud, WHITE } from '../support/render';

const gpu = setUpGpu();
const model = bundledModel('dipole');
const CHANNELS = [0, 1, 2];
let sphere;

beforeAll(async () => {
  sphere = await geometryOfShape('sphere', 100_000);
});

/** Renders the middle of the sphere, where the Fresnel transmittance Ft varies by under 0.1%. */
const whiteSphere = (settings) =>
  renderCloud(gpu, {
    model,
    geometry: sphere,
    camera: distantCamera(0.35),
    lighting: WHITE,
    ...settings,
  });

function expectUniform(picture, channel, exact) {
  const values = channelOf(picture, channel);
  expect(Math.abs(mean(values) / exact - 1)).toBeLessThan(0.02);
  expect((Math.max(...values) - Math.min(...values)) / exact).toBeLessThan(0.01);
}

describe.each(['skin1', 'marble', 'ketchup', 'spectralon'])(
  'a sphere of %s in a white environment',
  (preset) => {
    testCases([1, 2, 20, 200, 2000], (scale) => preset === 'skin1' && scale === 20)(
      'is Ft(0) · 2π∫Rd r dr all over, at scale %d',
      async (scale) => {
        const material = presetMaterial(preset);
        const { picture } = await whiteSphere({ material, scale });
        for (const c of CHANNELS)
          expectUniform(picture, c, (1 - fresnel(1, material.ior)) * dipole(material, c).within(scale));
      },
    );
  },
);

describe('profiles of other shapes keep their energy', SLOW, () => {
  const transmitted = 1 - fresnel(1, 1.3);
  const material = presetMaterial('skin1');
  const peaked = 'float r = distance(Xi, Xo); return vec3(exp(-r) + exp(-r / 3)) / (8 * PI * r);';

  test.each(
    [2, 20, 200, 2000].flatMap((scale) => [
      [scale, 'analytic radial'],
      [scale, 'analytic'],
    ]),
  )('one that is infinite at 0, at scale %d, as "%s"', async (scale, attributes) => {
    const { picture } = await whiteSphere({ model: modelOf(peaked, { attributes }), material, scale });
    expectUniform(picture, 0, transmitted * (1 - Math.exp(-scale) / 4 - (3 * Math.exp(-scale / 3)) / 4));
  });

  test.each([50, 200, 500, 2000])('a narrow Gaussian, at scale %d', async (scale) => {
    const gaussian = modelOf('vec3 d = Xi - Xo; return vec3(exp(-dot(d, d) / 2) / (2 * PI));');
    expectUniform((await whiteSphere({ model: gaussian, material, scale })).picture, 0, transmitted);
  });

  test.each([20, 2000])(
    'one that depends on Wi is averaged over the light that enters, at scale %d',
    async (scale) => {
      const body = 'vec3 d = Xi - Xo; return vec3(dot(Wi, Ni) * exp(-dot(d, d) / 2) / (2 * PI));';
      const { picture } = await whiteSphere({
        model: modelOf(body, { attributes: 'analytic' }),
        material,
        scale,
      });
      const meanCosine = integrate((mu) => 2 * mu * mu * (1 - fresnel(mu, 1.3)), 0, 1) / meanEntering(1.3);
      expectUniform(picture, 0, transmitted * meanCosine);
    },
  );
});

testCases([5, 50, 2000], (scale) => scale === 50)(
  'a sphere under a directional light matches quadrature, at scale %d',
  async (scale) => {
    const material = presetMaterial('skin2');
    const theta = 50;
    const light = { theta, phi: 20 };
    const { picture } = await renderCloud(gpu, {
      model,
      material,
      geometry: sphere,
      scale,
      light,
      camera: distantCamera(0.001),
      size: 1,
    });

    // On a sphere, the ring at chord distance r from the shaded point has the area 2πr dr.
    const [sine, cosine] = [Math.sin((theta * Math.PI) / 180), Math.cos((theta * Math.PI) / 180)];
    const ringIrradiance = (chord) => {
      const polar = 2 * Math.asin(chord / scale);
      const lit = (azimuth) =>
        Math.max(Math.cos(polar) * cosine + Math.sin(polar) * sine * Math.cos(azimuth), 0);
      return (
        integrate((azimuth) => lit(azimuth) * (1 - fresnel(lit(azimuth), 1.3)), 0, Math.PI, 100) / Math.PI
      );
    };
    for (const c of CHANNELS) {
      const { at } = dipole(material, c);
      const ring = (r) => at(r) * ringIrradiance(r) * 2 * Math.PI * r;
      const gathered = integrate((log) => ring(Math.exp(log)) * Math.exp(log), -9, Math.log(scale), 600);
      const exact = (gathered * (1 - fresnel(1, 1.3))) / (Math.PI * meanEntering(1.3));
      expect(Math.abs(picture.linear[c] / exact - 1)).toBeLessThan(0.01);
    }
  },
);

test.each([0.1, 0.01, 0.002])(
  'a plate %d of its width thick passes light from behind, with no dots',
  SLOW,
  async (thickness) => {
    const material = presetMaterial('marble');
    const scale = 2 / thickness;
    const geometry = await geometryOfObj(boxObj([1, 1, thickness]), 30_000);
    const light = { theta: 180, phi: 0 };
    const { picture } = await renderCloud(gpu, {
      model,
      material,
      geometry,
      scale,
      light,
      camera: distantCamera(0.02),
    });

    // The lit face is a square 2 mm away, and a ring about its middle lies partly outside it.
    const { at } = dipole(material, 1);
    const inside = (r) => (r < scale / 2 ? 1 : 1 - (4 / Math.PI) * Math.acos(scale / 2 / r));
    const gathered = integrate(
      (r) => at(Math.hypot(r, 2)) * inside(r) * 2 * Math.PI * r,
      0,
      scale / Math.SQRT2,
      20_000,
    );
    expectUniform(picture, 1, (gathered * (1 - fresnel(1, 1.5)) ** 2) / (Math.PI * meanEntering(1.5)));
  },
);

test('a medium of lower index than its surroundings stays finite and right', SLOW, async () => {
  const gaussian = modelOf('vec3 d = Xi - Xo; return vec3(exp(-dot(d, d) / 2) / (2 * PI));');
  const material = { ...presetMaterial('skin1'), ior: 0.75 };
  const { picture } = await whiteSphere({ model: gaussian, material, scale: 50, camera: distantCamera(0.2) });
  expectUniform(picture, 0, 1 - fresnel(1, 0.75));
});
