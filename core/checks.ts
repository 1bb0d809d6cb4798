/** Sanity checks of a model or a BRDF with its current parameters, at seeded random positions and directions. */
import { type BrdfFunction, directionalAlbedos, sphericalDirection } from './brdf/lobe';
import { add, normalize, times, type Vec3 } from './geometry/vector';
import type { ModelInstance } from './job/job';
import { formatNumber, radians } from './numbers';
import { reducedScattering } from './optics/material';
import { CHANNELS, type Rgb } from './optics/rgb';
import { seededRandom } from './random';

export interface Check {
  name: string;
  /** Null where the check does not apply. */
  passed: boolean | null;
  detail: string;
}

export interface ModelFunctions {
  /** Evaluates the BSSRDF for each query of Xi, Wi, Xo, Wo, Ni and No. Returns RGBA. */
  evaluate: (queries: Vec3[][]) => Promise<Float32Array>;
  /** The BSSRDF's integral over the plane, for light incident at `theta` degrees from the normal. */
  total: (theta: number) => Promise<Rgb>;
  reflectance: () => Promise<Rgb>;
}

const QUERIES = 1024;
/**
 * Relative tolerances. The total's is wider because a published total reflectance is often itself a fit; the
 * other allows for single precision and quadrature error.
 */
const [TOTAL_TOLERANCE, TOLERANCE] = [0.02, 0.01];
const UP: Vec3 = [0, 0, 1];

const percent = (fraction: number): string => `${formatNumber(100 * fraction, 2)}%`;
const formatColor = (color: Rgb): string => color.map((value) => formatNumber(value, 3)).join(', ');
const rgbValuesOf = (values: Float32Array): number[] => [...values].filter((_, at) => at % 4 !== 3);

function valueChecks(values: Float32Array): Check[] {
  const all = rgbValuesOf(values);
  const check = (name: string, fault: string, isFaulty: (value: number) => boolean): Check => {
    const count = all.filter(isFaulty).length;
    return {
      name,
      passed: count === 0,
      detail: `${count === 0 ? 'No value is' : `${percent(count / all.length)} of the values are`} ${fault}`,
    };
  };
  return [
    check('Finite', 'NaN or infinite', (value) => !Number.isFinite(value)),
    check('Sign', 'negative', (value) => value < -1e-9),
  ];
}

function invarianceCheck(name: string, change: string, first: Float32Array, second: Float32Array): Check {
  const others = rgbValuesOf(second);
  const worst = rgbValuesOf(first).reduce(
    (max, value, k) =>
      Math.max(max, Math.abs(value - others[k]) / Math.max(Math.abs(value), Math.abs(others[k]), 1e-5) || 0),
    0,
  );
  const passed = worst <= TOLERANCE;
  return {
    name,
    passed,
    detail: `${change} changes ${passed ? 'nothing' : `a value by up to ${percent(worst)}`}`,
  };
}

function energyCheck(totals: Rgb[], angles: number[]): Check {
  const peaks = totals.map((total) => Math.max(...total));
  const peak = Math.max(...peaks);
  return {
    name: 'Energy',
    passed: peak <= 1 + TOLERANCE,
    detail: `At most ${formatNumber(peak, 3)} of the light returns, at ${angles[peaks.indexOf(peak)]}°`,
  };
}

function sampleUpperHemisphere(random: () => number): Vec3 {
  return sphericalDirection(Math.acos(0.05 + 0.95 * random()), 2 * Math.PI * random());
}

export async function checkBrdf(evaluate: BrdfFunction): Promise<Check[]> {
  const random = seededRandom(1);
  const pairs = Array.from({ length: QUERIES }, () => [
    sampleUpperHemisphere(random),
    sampleUpperHemisphere(random),
  ]);
  const [values, angles] = [await evaluate(pairs), [0, 30, 60, 80]];
  return [
    energyCheck(
      await directionalAlbedos(
        evaluate,
        angles.map((theta) => sphericalDirection(radians(theta), 0)),
      ),
      angles,
    ),
    ...valueChecks(values),
    invarianceCheck(
      'Reciprocity',
      'Swapping the light and the eye',
      values,
      await evaluate(pairs.map((pair) => pair.toReversed())),
    ),
  ];
}

async function totalCheck(
  { model }: ModelInstance,
  total: Rgb,
  { reflectance }: ModelFunctions,
): Promise<Check> {
  if (!model.invertible)
    return {
      name: 'Total',
      passed: null,
      detail: `It is ${formatColor(total)}; there is no DiffuseReflectance to compare with`,
    };
  const claimed = await reflectance();
  const passed = CHANNELS.every(
    (c) => Math.abs(total[c] - claimed[c]) <= TOTAL_TOLERANCE * claimed[c] + 1e-6,
  );
  return {
    name: 'Total',
    passed,
    detail: `The profile adds up to ${formatColor(total)}; DiffuseReflectance gives ${formatColor(claimed)}`,
  };
}

export async function checkModel(instance: ModelInstance, functions: ModelFunctions): Promise<Check[]> {
  const { evaluate, total } = functions;
  const { model, material } = instance;
  const random = seededRandom(1);
  const meanFreePath = 1 / (reducedScattering(material)[1] + material.sigmaA[1] || 1);
  const cases = Array.from({ length: QUERIES }, () => ({
    radius: meanFreePath * 10 ** (3.5 * random() - 2),
    tangents: [0, 1].map(() => sphericalDirection(Math.PI / 2, 2 * Math.PI * random())),
    directions: [0, 1, 2].map(() => sampleUpperHemisphere(random)),
  }));
  const onPlane = (tangent: number, wi: number, wo: number): Vec3[][] =>
    cases.map(({ radius, tangents, directions }) => [
      [0, 0, 0],
      directions[wi],
      times(tangents[tangent], radius),
      directions[wo],
      UP,
      UP,
    ]);
  // These queries lie on a curved surface, so their entry and exit normals differ.
  const curved = cases.map(({ radius, directions: [wi, wo, away] }): Vec3[] => [
    [0, 0, 0],
    wi,
    times(away, -radius),
    wo,
    UP,
    normalize(add(wo, UP)),
  ]);
  const queries = [...onPlane(0, 0, 1), ...curved];
  const [flat, values] = [await evaluate(onPlane(0, 0, 1)), await evaluate(queries)];

  const attributes: [name: string, change: string, queries: Vec3[][]][] = [
    ['radial', 'Turning Xo about Xi', onPlane(1, 0, 1)],
    ['no_wi', 'Another Wi', onPlane(0, 2, 1)],
    ['no_wo', 'Another Wo', onPlane(0, 0, 2)],
  ];
  const claims: Check[] = [];
  for (const [name, change, varied] of attributes) {
    const check = invarianceCheck(name, change, flat, await evaluate(varied));
    if (model.attributes.includes(name)) claims.push(check);
    else if (check.passed)
      claims.push({ name, passed: null, detail: `${check.detail}, so this attribute could be added` });
  }
  const totals = [await total(0), await total(60)];
  const swapped = await evaluate(queries.map(([xi, wi, xo, wo, ni, no]) => [xo, wo, xi, wi, no, ni]));
  return [
    await totalCheck(instance, totals[0], functions),
    energyCheck(totals, [0, 60]),
    ...valueChecks(values),
    invarianceCheck('Reciprocity', 'Swapping entry and exit', values, swapped),
    ...claims,
  ];
}
