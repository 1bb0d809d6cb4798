import { beforeAll, describe, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { DEFAULT_SESSION } from '../../core/session/session';
import { SLOW, slowUnless, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { boxObj, geometryOfObj, geometryOfShape } from '../support/meshes';
import { bundledModel, modelOf } from '../support/models';
import { dipole, fresnel, integrate, meanEntering } from '../support/optics';
import { renderCloud, renderModelSphere, renderScene, WHITE } from '../support/render';
import { sceneOf } from '../support/scenes';

const gpu = setUpGpu();
const UNTABULATED = { attributes: 'analytic' };
/** A Gaussian profile whose integral is 1, over a plane and over a large sphere. */
const GAUSSIAN = 'vec3(exp(-dot(Xi - Xo, Xi - Xo) / 2) / (2 * PI))';
const world = sceneOf({
  objects: [{ name: 'Ball', shape: 'sphere' }],
  materials: [{ kind: 'model' }],
  sharesLight: true,
});
const VIEWS = {
  cloud: (settings) => renderCloud(gpu, settings),
  sphere: (settings) => renderModelSphere(gpu, { ...settings, sphere: { modelSamples: 1 } }),
  path: (settings) => renderScene(gpu, { ...settings, world, tracing: { samples: 1 } }),
  hybrid: (settings) =>
    renderScene(gpu, { ...settings, world, tracing: { renderer: 'hybrid', samples: 1, frameSamples: 1 } }),
};
let sphere, plate;
beforeAll(async () => {
  sphere = await geometryOfShape('sphere', 3000);
  plate = await geometryOfObj(boxObj([1, 1, 0.01]), 10_000);
});

const warningsOf = async (view, settings) =>
  (await VIEWS[view]({ geometry: sphere, size: 2, scale: 20, ...settings })).warnings;
const numberIn = ([warning], pattern) => Number(pattern.exec(warning)?.[1]);
const [RETURNS, REACHES] = [/returns ([\d.]+)%/, /reaches ([\d.]+)/];

describe.each(Object.keys(VIEWS))('in the %s view', (view) => {
  testCases(
    [
      ['tabulated', undefined],
      ['direct', UNTABULATED],
    ],
    ([kind]) => view === 'cloud' && kind === 'tabulated',
  )(
    'a %s model that gains energy is reported with its gain, and a lossless one is not',
    async (_, options) => {
      const model = modelOf(`return ${GAUSSIAN} * vec3(1, G + 1, 1);`, options);
      const returning = (share) => ({ model, material: { ...DEFAULT_SESSION.material, g: share - 1 } });
      const warnings = await warningsOf(view, returning(1.3));
      expect(warnings).toEqual([expect.stringMatching(/^test\.bssrdf: it makes light on .* green light/)]);
      expect(Math.abs(numberIn(warnings, RETURNS) - 130)).toBeLessThan(3);
      expect(await warningsOf(view, returning(1))).toEqual([]);
    },
  );

  test(
    'NaN and an endless loop that never occur on a plane are each reported',
    slowUnless(view === 'sphere'),
    async () => {
      const model = modelOf(
        `while (dot(Ni, No) < -0.99) {} return ${GAUSSIAN} * sqrt(dot(Ni, No)) / 2;`,
        UNTABULATED,
      );
      expect(await warningsOf(view, { model })).toEqual([
        expect.stringMatching(/^test\.bssrdf: it gives NaN or infinity for/),
        expect.stringMatching(/^test\.bssrdf: .*stopped after 60,000 loop iterations/),
      ]);
    },
  );
});

test('a fault is reported only on a surface that triggers it', SLOW, async () => {
  // Only the plate has points within 1 mm whose normals are opposed.
  const body = `return dot(Ni, No) < -0.9 && distance(Xi, Xo) < 1 ? vec3(G / G) : ${GAUSSIAN} / 4;`;
  const model = modelOf(body, UNTABULATED);
  expect(await warningsOf('cloud', { model })).toEqual([]);
  expect(await warningsOf('cloud', { model, geometry: plate })).toEqual([expect.stringMatching(/NaN/)]);
});

test('the dipole on a thin plate in white light reaches the sum over both faces', async () => {
  const material = presetMaterial('marble');
  const model = bundledModel('dipole');
  const warnings = await warningsOf('cloud', {
    model,
    material,
    geometry: plate,
    scale: 100,
    lighting: WHITE,
  });
  const { at, within } = dipole(material, 0);
  const behind = integrate((r) => at(Math.hypot(r, 1)) * 2 * Math.PI * r, 0, 50, 5000);
  const exact = (1 - fresnel(1, material.ior)) * (within(50) + behind);
  expect(Math.abs(numberIn(warnings, REACHES) / exact - 1)).toBeLessThan(0.05);
});

test('a local energy gain is reported although the total is under 1', SLOW, async () => {
  const model = modelOf(`return ${GAUSSIAN} * (No.z < -0.9 ? 1.5 : 0.5);`, UNTABULATED);
  const warnings = await warningsOf('cloud', { model, lighting: WHITE });
  expect(warnings[0]).not.toMatch(RETURNS);
  expect(numberIn(warnings, REACHES)).toBeCloseTo(1.5 * (1 - fresnel(1, 1.3)), 1);
});

test.each(['cloud', 'sphere'])('the %s averages a model over the outgoing directions', SLOW, async (view) => {
  const model = modelOf(`return 2 * dot(Wo, No) * ${GAUSSIAN};`, UNTABULATED);
  const meanCosine = integrate((mu) => 2 * mu * mu * (1 - fresnel(mu, 1.3)), 0, 1) / meanEntering(1.3);
  expect(Math.abs(numberIn(await warningsOf(view, { model }), RETURNS) - 200 * meanCosine)).toBeLessThan(5);
});

test.each([1, 2000])(
  'a medium that absorbs nothing gains no energy on a sphere of %d mm',
  SLOW,
  async (scale) => {
    const settings = { model: bundledModel('dipole'), material: presetMaterial('spectralon'), scale };
    expect(await warningsOf('cloud', settings)).toEqual([]);
    expect(await warningsOf('cloud', { ...settings, lighting: WHITE })).toEqual([]);
  },
);

test.each(Object.keys(VIEWS))('a preview of the %s starts no audit', SLOW, async (view) => {
  const model = modelOf(`return 2 * ${GAUSSIAN};`);
  expect(await warningsOf(view, { model, isPreview: true })).toEqual([]);
});
