import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { directionalAlbedos, sphericalDirection } from '../../core/brdf/lobe';
import { brdfCurve } from '../../core/brdf/plots';
import { translateBrdf } from '../../core/language/brdf';
import { translateModel } from '../../core/language/model';
import { TEMPLATES } from '../../core/language/templates';
import { radians } from '../../core/numbers';
import { presetMaterial } from '../../core/optics/material';
import { SURFACE_MATERIAL } from '../../core/scene/scene';
import { DEFAULT_SESSION } from '../../core/session/session';
import { SLOW, slowUnless } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { geometryOfShape } from '../support/meshes';
import { brdfAt, brdfOf, bundledBrdf, bundledModel, modelOf } from '../support/models';
import { fresnel } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderCloud, renderModelSphere, renderReferenceSphere, WHITE } from '../support/render';

const gpu = setUpGpu();
const material = presetMaterial('marble');
const bind = (model, parameters = {}) => ({ model, material, parameters });
const functionOf = (model, parameters) => (pairs) =>
  gpu.run('evaluateBrdf', { instance: bind(model, parameters), pairs });
const LAMBERT = brdfOf('return vec3(0.5 / PI);');

test.each([0, 45, 70])(
  'at %d° the albedo of a matte BRDF is its colour, and that of the dielectric is Fresnel’s',
  async (theta) => {
    const lights = [sphericalDirection(radians(theta), 0.3)];
    expect((await directionalAlbedos(functionOf(LAMBERT), lights))[0][0]).toBeCloseTo(0.5, 2);
    const [[reflected]] = await directionalAlbedos(functionOf(bundledBrdf('dielectric')), lights);
    expect(Math.abs(reflected / fresnel(lights[0][2], 1.5) - 1)).toBeLessThan(0.01);
  },
);

test("the GGX coat is the highlight of the scene's black plastic", async () => {
  const [wo, wi] = [sphericalDirection(0.7, 0), sphericalDirection(0.5, 2.8)];
  const [coat] = await functionOf(bundledBrdf('ggx'), { Roughness: 0.5 })([[wi, wo]]);
  const plastic = SURFACE_MATERIAL.parse({ name: '', color: [0, 0, 0], roughness: 0.5 });
  const query = {
    material: plastic,
    strategy: 'bsdf',
    wo,
    isInside: false,
    samples: false,
    queries: Float32Array.of(...wi, 0),
  };
  expect(Math.abs((await gpu.run('inspectBsdf', query))[0] / (coat * wi[2]) - 1)).toBeLessThan(0.01);
});

test('each plot has the angle that it names on its axis', async () => {
  const at60 = async (body, plot) =>
    (await brdfCurve(functionOf(brdfOf(body)), { ...DEFAULT_SESSION.brdfView, plot, heldAngle: 10 })).find(
      ({ x }) => Math.abs(x - 60) < 0.01,
    ).y;
  expect(await at60('return vec3(dot(N, normalize(L + V)));', 'half')).toBeCloseTo(0.5, 4);
  expect(await at60('return vec3(dot(L, normalize(L + V)));', 'difference')).toBeCloseTo(0.5, 4);
  expect(await at60('return vec3(dot(V, reflect(-L, N)));', 'view')).toBeCloseTo(Math.cos(radians(15)), 4);
});

describe.each([
  [
    'the cloud',
    async (settings) => renderCloud(gpu, { ...settings, geometry: await geometryOfShape('sphere', 2000) }),
  ],
  ['the model sphere', (settings) => renderModelSphere(gpu, settings)],
  ['the reference sphere', (settings) => renderReferenceSphere(gpu, undefined, settings)],
])('a coat on %s', (name, render) => {
  const black = { sigmaA: [9, 9, 9], sigmaS: [0, 0, 0], g: 0, ior: 1.5 };
  const seen = async (model, settings) => {
    const view = {
      model: modelOf('return vec3(0);'),
      material: black,
      size: 32,
      camera: distantCamera(0.02),
      sphere: { referenceSamples: 16 },
    };
    return mean(channelOf((await render({ ...view, coat: bind(model), ...settings })).picture, 0));
  };

  test("follows Lambert's law under the directional light", async () => {
    expect(await seen(LAMBERT, { light: { theta: 60, phi: 0 } })).toBeCloseTo(0.25 / Math.PI, 3);
  });

  test(
    'reflects its albedo in white light, however narrow it is',
    slowUnless(name === 'the model sphere'),
    async () => {
      expect(Math.abs((await seen(LAMBERT, { lighting: WHITE })) / 0.5 - 1)).toBeLessThan(0.01);
      expect(Math.abs((await seen(bundledBrdf('dielectric'), { lighting: WHITE })) / 0.04 - 1)).toBeLessThan(
        0.01,
      );
    },
  );
});

describe('the checks', () => {
  async function failed(model, isBrdf = false) {
    const checks = await gpu.run('check', { instance: bind(model), isBrdf });
    expect(checks).toContainEqual(expect.objectContaining({ name: 'Finite', passed: expect.any(Boolean) }));
    return checks.filter(({ passed }) => passed === false).map(({ name }) => name);
  }
  const bell = 'vec3(exp(-dot(Xo - Xi, Xo - Xi)) / PI)';

  test('pass the dipole and both templates', async () => {
    expect(await failed(bundledModel('dipole'))).toEqual([]);
    expect(await failed(translateModel(TEMPLATES.analytic, 'new'))).toEqual([]);
    expect(await failed(translateBrdf(TEMPLATES.brdf, 'new'), true)).toEqual([]);
  });

  test.each(['dielectric', 'ggx', 'disney'])('pass the bundled %s', async (name) => {
    expect(await failed(bundledBrdf(name), true)).toEqual([]);
  });

  test.each([
    [['Total'], `return 0.5 * ${bell};`, { above: 'vec3 DiffuseReflectance(vec3 a) { return vec3(0.55); }' }],
    [['Energy'], `return 1.05 * ${bell};`],
    [['Sign'], `return ${bell} - vec3(1e-6 * exp(-distance(Xi, Xo)));`],
    [['Finite'], `return distance(Xi, Xo) > 5 ? vec3(uintBitsToFloat(0x7f800000u)) : ${bell};`],
    [['Reciprocity', 'no_wi'], `return Wi.z * ${bell};`],
    [['no_wi', 'no_wo'], `return Wi.z * Wo.z * ${bell};`],
    [['radial'], `return exp(-abs(Xo.x - Xi.x)) * ${bell};`],
  ])('find %j', async (names, body, options) => {
    expect(await failed(modelOf(body, options))).toEqual(names);
  });

  test('find a BRDF that gains energy and is not reciprocal', async () => {
    expect(await failed(brdfOf('return vec3(dot(N, L));'), true)).toEqual(['Energy', 'Reciprocity']);
  });
});

const folder = process.env.BRDF_EXPLORER_FILES;
test.skipIf(!folder)(
  "BRDF Explorer's own files compile and coat the sphere, if BRDF_EXPLORER_FILES names their folder",
  SLOW,
  async () => {
    const names = readdirSync(folder).filter((name) => name.endsWith('.brdf'));
    expect(names).toHaveLength(40);
    for (const name of names) {
      // One of the files is black unless its parameter show_N is set.
      const settings = {
        model: modelOf('return vec3(0);'),
        coat: bind(brdfAt(join(folder, name)), { show_N: true }),
        light: { theta: 20, phi: 0 },
      };
      expect(
        Math.max(...channelOf((await renderModelSphere(gpu, settings)).picture, 1)),
        name,
      ).toBeGreaterThan(0);
    }
  },
);
