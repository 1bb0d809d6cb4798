import { beforeAll, describe, expect, test } from 'vitest';
import { brdfCurve } from '../../core/brdf/plots';
import { displayedSlice, imageSlice, sliceValue } from '../../core/brdf/slice';
import { translateBrdf } from '../../core/language/brdf';
import { radians } from '../../core/numbers';
import { seededRandom } from '../../core/random';
import { DEFAULT_SESSION } from '../../core/session/session';
import { SLOW } from '../support/cases';
import { parseContent } from '../support/files';
import { setUpGpu } from '../support/gpu';
import {
  cellDirections,
  KNOWN_BRDF_TEXT,
  knownBrdf,
  MERL_SCALES,
  merlDirections,
  merlFile,
  tabulated,
} from '../support/merl';
import { geometryOfShape } from '../support/meshes';
import { brdfOf, modelOf } from '../support/models';
import { relativeRms } from '../support/pictures';
import { renderCloud, renderModelSphere, WHITE } from '../support/render';

const gpu = setUpGpu();
const ANALYTIC = translateBrdf(KNOWN_BRDF_TEXT, 'known.brdf');
const bind = (model, parameters = {}) => ({ model, material: DEFAULT_SESSION.material, parameters });
const functionOf = (model, parameters) => (pairs) =>
  gpu.run('evaluateBrdf', { instance: bind(model, parameters), pairs });
const modelFrom = async (bytes) => (await parseContent(bytes, 'known.binary')).model;

/** The largest relative error of RGBA values, against a list of colours. */
const largestError = (values, colors) =>
  Math.max(...colors.flatMap((color, k) => color.map((value, c) => Math.abs(values[4 * k + c] / value - 1))));

describe('a small table', () => {
  const size = [7, 5, 6];
  const stored = (h, d, p) => [1000, 2000, 3000].map((plane) => plane + 100 * h + 10 * d + p);
  const scaled = (color) => color.map((value, c) => value * MERL_SCALES[c]);
  // prettier-ignore
  const cells = [[0, 0, 0], [0, 3, 5], [2, 1, 0], [3, 2, 4], [5, 0, 2], [1, 4, 3]];

  test('gives each cell at its centre, in both orders of L and V, and anywhere in it without interpolation', async () => {
    const model = await modelFrom(merlFile(size, stored));
    const pairsAt = (part) => cells.map((cell) => cellDirections(size, ...cell.map((index) => index + part)));
    const expected = cells.map((cell) => scaled(stored(...cell)));
    for (const [pairs, Interpolate] of [
      [pairsAt(0.5), true],
      [pairsAt(0.5).map((pair) => pair.toReversed()), true],
      [pairsAt(0.1), false],
      [pairsAt(0.6), false],
    ])
      expect(largestError(await functionOf(model, { Interpolate })(pairs), expected)).toBeLessThan(1e-4);
  });

  test('wraps φd around, leaves missing samples out, and is black below the horizon', async () => {
    const evaluate = functionOf(
      await modelFrom(merlFile(size, (h, d, p) => (p === 3 ? [-1, -1, -1] : stored(h, d, p)))),
    );
    const at = (p) => cellDirections(size, 2.5, 1.5, p);
    const values = await evaluate([at(0), at(2.9), at(3.5), merlDirections(1.2, 1.2, 0.1)]);
    expect(largestError(values, [stored(2, 1, 2.5), stored(2, 1, 2)].map(scaled))).toBeLessThan(1e-4);
    expect([values[8], values[12]]).toEqual([expect.closeTo(0, 2), 0]);
  });

  test('has a value where φd is undefined', async () => {
    const evaluate = functionOf(await modelFrom(merlFile(size, () => [1500, 1500, 1500])));
    const pairs = [merlDirections(0, 0, 0), merlDirections(0, 0.5, 1), merlDirections(0.5, 0, 1)];
    expect(largestError(await evaluate(pairs), Array(3).fill([1, 1.15, 1.66]))).toBeLessThan(1e-5);
  });
});

/** The bound of linear interpolation, Σ h² |f″| / 8 f over the three axes, at its largest for this BRDF and table. */
const INTERPOLATION_ERROR = 0.0057;

describe('a known BRDF, tabulated at the size of the database', SLOW, () => {
  let measured;
  beforeAll(async () => {
    measured = await modelFrom(tabulated([90, 90, 180]));
  });

  test('has its values in any direction', async () => {
    const random = seededRandom(1);
    const direction = () => {
      const [z, phi] = [0.05 + 0.95 * random(), 2 * Math.PI * random()];
      return [Math.sqrt(1 - z * z) * Math.cos(phi), Math.sqrt(1 - z * z) * Math.sin(phi), z];
    };
    const pairs = Array.from({ length: 5000 }, () => [direction(), direction()]);
    const error = largestError(
      await functionOf(measured)(pairs),
      pairs.map((pair) => knownBrdf(...pair)),
    );
    expect(error).toBeLessThan(INTERPOLATION_ERROR);
  });

  test.each(['polar', 'half', 'difference', 'albedo'])('has its %s plot', async (plot) => {
    const view = { ...DEFAULT_SESSION.brdfView, plot, heldAngle: 10, phi: 30 };
    const [found, expected] = [
      await brdfCurve(functionOf(measured), view),
      await brdfCurve(functionOf(ANALYTIC), view),
    ];
    // Within a cell of the horizon, the samples on one side are missing.
    const errors = found.flatMap(({ x, y }, k) => (Math.abs(x) < 87 ? Math.abs(y / expected[k].y - 1) : []));
    expect(errors.length).toBeGreaterThan(10);
    expect(Math.max(...errors)).toBeLessThan(INTERPOLATION_ERROR);
  });

  test.each([
    ['the sphere in directional light', renderModelSphere, { light: { theta: 50, phi: 30 } }],
    ['the cloud in an environment', renderCloud, { lighting: WHITE }],
  ])('gives its picture as a coat on %s', async (_, render, settings) => {
    const geometry = await geometryOfShape('sphere', 2000);
    const view = { ...settings, geometry, model: modelOf('return vec3(0);'), sphere: { modelSamples: 8 } };
    const pictureOf = async (model) => (await render(gpu, { ...view, coat: bind(model) })).picture;
    const error = relativeRms(await pictureOf(measured), await pictureOf(ANALYTIC));
    expect(error).toBeLessThan(INTERPOLATION_ERROR);
  });
});

describe('the image slice', () => {
  const plain = { phi: 0, phiD: 90, sqrtThetaH: false, timesCosine: false };
  const sliceOf = (model, view) =>
    imageSlice(functionOf(model), { width: 6, height: 9, view: { ...plain, ...view } });

  test.each([
    [{}, 30],
    [{ phiD: 50, phi: 70 }, 30],
    [{ sqrtThetaH: true, timesCosine: true, phiD: 130 }, 10],
  ])('has θh across and θd up, with %j', async (view, thetaH) => {
    const [L, V] = merlDirections(...[thetaH, 40, view.phiD ?? 90].map(radians));
    const expected = knownBrdf(L, V).map((value) => value * (view.timesCosine ? L[2] : 1));
    expect(largestError(sliceValue(await sliceOf(ANALYTIC, view), 2, 4), [expected])).toBeLessThan(1e-4);
  });

  test('turns the half vector by φh, and has no value below the horizon', async () => {
    const slice = await sliceOf(brdfOf('vec3 H = normalize(L + V); return vec3(dot(H, X), dot(H, Y), 1);'), {
      phi: 30,
      phiD: 0,
    });
    expect(largestError(sliceValue(slice, 2, 5), [[Math.sqrt(3) / 4, 0.25, 1]])).toBeLessThan(1e-4);
    expect(sliceValue(slice, 2, 7)).toBeUndefined();
  });

  test('is shown with its exposure and gamma, or as chroma alone', async () => {
    const slice = await sliceOf(brdfOf('return vec3(0.08, 0.02, 0);'));
    const shown = (options) => [
      ...displayedSlice(slice, { exposure: 0, gamma: 2, ...options }).subarray(0, 3),
    ];
    expect(shown({ exposure: 1 })).toEqual([102, 51, 0]);
    expect(shown({ chroma: true, gamma: 1 })).toEqual([255, 64, 0]);
  });
});
