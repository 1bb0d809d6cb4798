import { describe, expect, test } from 'vitest';
import { add, dot, normalize, times } from '../../core/geometry/vector';
import { presetMaterial } from '../../core/optics/material';
import { seededRandom } from '../../core/random';
import { SURFACE_MATERIAL } from '../../core/scene/scene';
import { testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { bundledBrdf } from '../support/models';
import { fresnel } from '../support/optics';
import { mean } from '../support/pictures';
import { expectAgreement, expectChiSquare } from '../support/statistics';

const gpu = setUpGpu();
const random = seededRandom(1);
const [BLACK, WHITE] = [
  [0, 0, 0],
  [1, 1, 1],
];
const fromAngles = (cosine, phi) => [
  Math.sqrt(1 - cosine ** 2) * Math.cos(phi),
  Math.sqrt(1 - cosine ** 2) * Math.sin(phi),
  cosine,
];
const at = (degrees) => fromAngles(Math.cos((degrees * Math.PI) / 180), 0.7);

async function inspect({ strategy = 'bsdf', isInside = false, ...material }, wo, samples, queries) {
  const results = await gpu.run('inspectBsdf', {
    material: SURFACE_MATERIAL.parse({ name: '', ...material }),
    strategy,
    isInside,
    wo,
    samples,
    queries,
  });
  // A NaN would pass unnoticed as a rejected sample or a weight of 0.
  expect([results.length, results.every(Number.isFinite)]).toEqual([queries.length, true]);
  return results;
}

const SAMPLES = 100_000;
const RANDOMS = Float32Array.from({ length: 4 * SAMPLES }, () => Math.floor(random() * 2 ** 24) / 2 ** 24);

describe('samples follow their pdf', () => {
  const [ROWS, COLUMNS, FINE] = [16, 16, 28];
  const side = ROWS * FINE;
  // Rows are equal in angle, not in area, which resolves lobes near the poles.
  const polarOf = (index) => (Math.PI * (Math.floor(index / side) + 0.5)) / side;
  const grid = new Float32Array(4 * side * side);
  for (let k = 0; k < side * side; k++)
    grid.set(fromAngles(Math.cos(polarOf(k)), 2 * Math.PI * (((k % side) + 0.5) / side - 0.5)), 4 * k);

  testCases(
    Object.entries({
      matte: { kind: 'matte' },
      'diffuse boundary': { kind: 'diffuse' },
      'diffuse, with subsurface and sheen': { roughness: 1, subsurface: 0.5, sheen: 1 },
      metal: { metallic: 1, roughness: 0.5 },
      'anisotropic metal': { metallic: 1, roughness: 0.6, anisotropic: 0.9 },
      clearcoat: { color: BLACK, ior: 1, clearcoat: 1, clearcoatGloss: 0 },
      glass: { transmission: 1, roughness: 0.65 },
      'anisotropic glass from inside': { transmission: 1, roughness: 0.65, anisotropic: 0.5, isInside: true },
      'every lobe': {
        metallic: 0.3,
        transmission: 0.5,
        roughness: 0.6,
        sheen: 1,
        clearcoat: 1,
        clearcoatGloss: 0.2,
      },
      'tinted glass with a strong specular': {
        color: [0.1, 0.3, 0.9],
        transmission: 1,
        roughness: 0.65,
        specular: 1,
        specularTint: 1,
      },
      'plastic with no specular': { roughness: 0.6, specular: 0 },
      'thin glass': { thin: true, transmission: 1, roughness: 0.8, anisotropic: 0.5 },
      'diffuse transmission': {
        thin: true,
        roughness: 0.6,
        diffuseTransmission: 0.7,
        diffuseTransmissionColor: [1, 0.2, 0.1],
      },
      'every lobe of a thin surface': {
        thin: true,
        metallic: 0.2,
        transmission: 0.4,
        diffuseTransmission: 0.5,
        roughness: 0.8,
        specular: 0.9,
        specularTint: 0.5,
        sheen: 1,
        clearcoat: 1,
        clearcoatGloss: 0.2,
      },
      'diffuse transmission by the cosine': { thin: true, diffuseTransmission: 0.5, strategy: 'cosine' },
      'by the cosine': { transmission: 0.5, strategy: 'cosine' },
      uniformly: { strategy: 'uniform' },
    }),
    ([name]) => name.startsWith('every lobe'),
  )('%s', async (_, material) => {
    for (const wo of [at(20), at(70)]) {
      const [directions, values] = [
        await inspect(material, wo, true, RANDOMS),
        await inspect(material, wo, false, grid),
      ];
      // The last bin counts the rejected samples.
      const [counts, expected] = [0, 1].map(() => new Float64Array(ROWS * COLUMNS + 1));
      for (let k = 0; k < SAMPLES; k++) {
        const [x, y, z] = directions.subarray(4 * k);
        const [row, column] = [
          Math.acos(Math.max(Math.min(z, 1), -1)) / Math.PI,
          Math.atan2(y, x) / (2 * Math.PI) + 0.5,
        ].map((share) => Math.min(Math.floor(ROWS * share), ROWS - 1));
        counts[x || y || z ? row * COLUMNS + column : ROWS * COLUMNS]++;
      }
      for (let k = 0; k < side * side; k++)
        expected[Math.floor(k / side / FINE) * COLUMNS + Math.floor((k % side) / FINE)] +=
          (SAMPLES * values[4 * k + 3] * Math.sin(polarOf(k)) * 2 * Math.PI ** 2) / side ** 2;
      expected[ROWS * COLUMNS] = SAMPLES - expected.reduce((sum, each) => sum + each);

      // Bins that expect fewer than 10 samples are pooled, and checked apart from the χ² statistic.
      const bins = [...expected.keys()]
        .filter((bin) => expected[bin] >= 10)
        .map((bin) => [counts[bin], expected[bin]]);
      const [restCount, restExpected] = [0, 1].map(
        (part) => SAMPLES - bins.reduce((sum, bin) => sum + bin[part], 0),
      );
      expect(Math.abs(restCount - restExpected)).toBeLessThan(4 * Math.sqrt(Math.max(restExpected, 0)) + 3);
      expectChiSquare(
        bins.reduce((sum, [count, wanted]) => sum + (count - wanted) ** 2 / wanted, 0),
        bins.length - 1,
      );
    }
  });
});

/** The BSDF times the cosine in one channel, written with angles as Burley and Walter et al. give it. */
function textbook(m, wo, wi) {
  const [color, schlick] = [m.color[0], (cosine) => (1 - cosine) ** 5];
  const aspect = Math.sqrt(1 - 0.9 * m.anisotropic);
  const alphas = [m.roughness ** 2 / aspect, m.roughness ** 2 * aspect];
  const angles = (w) => ({ tan2: 1 / w[2] ** 2 - 1, cos2: Math.cos(Math.atan2(w[1], w[0])) ** 2 });
  const masking = (w, [x, y]) =>
    2 / (1 + Math.sqrt(1 + angles(w).tan2 * (angles(w).cos2 * x * x + (1 - angles(w).cos2) * y * y)));
  const h = normalize(wi[2] > 0 ? add(wo, wi) : times(add(wo, times(wi, m.ior)), -1));
  const { tan2, cos2 } = angles(h);
  const facets =
    (masking(wo, alphas) * masking(wi, alphas)) /
    (Math.PI *
      alphas[0] *
      alphas[1] *
      h[2] ** 4 *
      (1 + tan2 * (cos2 / alphas[0] ** 2 + (1 - cos2) / alphas[1] ** 2)) ** 2);
  const [o, i] = [dot(wo, h), dot(wi, h)];
  if (h[2] < 0 || o < 0 || i * wi[2] < 0) return 0;
  if (wi[2] < 0)
    return (
      ((1 - m.metallic) *
        m.transmission *
        Math.sqrt(color) *
        (1 - fresnel(o, m.ior)) *
        facets *
        m.ior ** 2 *
        o *
        -i) /
      (wo[2] * (o + m.ior * i) ** 2)
    );

  const both = (grazing) => (1 + (grazing - 1) * schlick(wo[2])) * (1 + (grazing - 1) * schlick(wi[2]));
  const flattened = 1.25 * (both(m.roughness * o * o) * (1 / (wo[2] + wi[2]) - 0.5) + 0.5);
  const tint = color / dot(m.color, [0.2126, 0.7152, 0.0722]);
  const diffuse =
    (color / Math.PI) *
      ((1 - m.subsurface) * both(0.5 + 2 * m.roughness * o * o) + m.subsurface * flattened) +
    m.sheen * (1 - m.sheenTint + m.sheenTint * tint) * schlick(o);
  const specular =
    facets * ((1 - m.metallic) * fresnel(o, m.ior) + m.metallic * (color + (1 - color) * schlick(o)));
  const a2 = (0.1 - 0.099 * m.clearcoatGloss) ** 2;
  const coat =
    (0.25 *
      m.clearcoat *
      (0.04 + 0.96 * schlick(o)) *
      masking(wo, [0.25, 0.25]) *
      masking(wi, [0.25, 0.25]) *
      (a2 - 1)) /
    (Math.PI * Math.log(a2) * (1 + (a2 - 1) * h[2] ** 2));
  return (1 - m.metallic) * (1 - m.transmission) * diffuse * wi[2] + (specular + coat) / (4 * wo[2]);
}

test('random materials have the values of the papers', async () => {
  for (let round = 0; round < 20; round++) {
    const shares = [
      'metallic',
      'anisotropic',
      'subsurface',
      'sheen',
      'sheenTint',
      'clearcoat',
      'clearcoatGloss',
      'transmission',
    ].map((key) => [key, random()]);
    const material = {
      ...Object.fromEntries(shares),
      color: [random(), random(), random()],
      roughness: 0.1 + 0.9 * random(),
      ior: 1.1 + random(),
    };
    const wo = at(85 * random());
    const directions = Array.from({ length: 100 }, () => fromAngles(2 * random() - 1, 7 * random()));
    const values = await inspect(
      material,
      wo,
      false,
      Float32Array.from(directions.flatMap((wi) => [...wi, 0])),
    );
    for (const [k, wi] of directions.entries())
      expect(Math.abs(values[4 * k] - textbook(material, wo, wi))).toBeLessThanOrEqual(
        1e-3 * values[4 * k] + 1e-7,
      );
  }
});

const valuesAt = async (material, wo, directions) => {
  const values = await inspect(
    material,
    wo,
    false,
    Float32Array.from(directions.flatMap((wi) => [...wi, 0])),
  );
  return directions.map((_, k) => Array.from(values.subarray(4 * k, 4 * k + 3)));
};

describe('the reflection lobes are those of brdfs/disney.brdf', () => {
  const SHARES = [
    'metallic',
    'subsurface',
    'specular',
    'specularTint',
    'anisotropic',
    'sheen',
    'sheenTint',
    'clearcoat',
    'clearcoatGloss',
  ];

  /** Pairs of the scene's value and the file's, for a random material and half vectors at this angle to the light. */
  async function compared(thetaD, fixed) {
    const shares = {
      ...Object.fromEntries(SHARES.map((key) => [key, random()])),
      roughness: 0.2 + 0.8 * random(),
      ...fixed,
    };
    const color = [random(), random(), random()];
    const parameters = Object.fromEntries(
      Object.entries(shares).map(([key, value]) => [key[0].toUpperCase() + key.slice(1), value]),
    );
    const wo = at(80 * random());
    const directions = Array.from({ length: 400 }, () => fromAngles(0.05 + 0.95 * random(), 7 * random()))
      .concat([wo])
      .filter((wi) => dot(wi, wo) >= Math.cos((2 * thetaD * Math.PI) / 180));
    const instance = {
      model: bundledBrdf('disney'),
      material: presetMaterial('marble'),
      parameters: { ...parameters, BaseColor: color },
    };
    const file = await gpu.run('evaluateBrdf', { instance, pairs: directions.map((wi) => [wi, wo]) });
    const scene = await valuesAt({ ...shares, color }, wo, directions);
    return directions.flatMap((wi, k) => [0, 1, 2].map((c) => [scene[k][c] / wi[2], file[4 * k + c]]));
  }

  async function largestError(thetaD, fixed) {
    const pairs = [];
    for (let round = 0; round < 12; round++) pairs.push(...(await compared(thetaD, fixed)));
    return Math.max(...pairs.map(([scene, file]) => Math.abs(scene / file - 1)));
  }

  test('everywhere for a metal', async () => {
    expect(await largestError(90, { metallic: 1 })).toBeLessThan(1e-3);
  });

  // The file has Schlick's approximation of a dielectric, which is within 4e-5 of Fresnel's value up to 10°.
  test('for any material where the two Fresnel terms agree', async () => {
    expect(await largestError(10, {})).toBeLessThan(2e-3);
  });
});

test.each([0, 0.25, 1])(
  'a specular of %d rises from its share of 8 percent to a mirror, as Fresnel’s term does',
  async (specular) => {
    for (const degrees of [0, 40, 70, 88]) {
      const wo = at(degrees);
      const mirrored = [[-wo[0], -wo[1], wo[2]]];
      const [[plastic]] = await valuesAt({ color: BLACK, specular }, wo, mirrored);
      const [[mirror]] = await valuesAt({ color: WHITE, metallic: 1 }, wo, mirrored);
      const rise = (fresnel(wo[2], 1.5) - 0.04) / 0.96;
      expect(plastic / mirror).toBeCloseTo(0.08 * specular + (1 - 0.08 * specular) * rise, 4);
    }
  },
);

test('tinted glass gives out no more light than it takes in, in any channel', async () => {
  const glass = { color: [0, 0, 1], transmission: 1, roughness: 0, specular: 1, specularTint: 1 };
  const values = await inspect(glass, at(30), false, await inspect(glass, at(30), true, RANDOMS));
  const weights = Array.from({ length: SAMPLES }, (_, k) => values[4 * k + 2] / values[4 * k + 3] || 0);
  const error = Math.sqrt(mean(weights.map((weight) => (weight - 1) ** 2)) / SAMPLES);
  expectAgreement({ value: mean(weights), error }, 1, 1e-3);
});

test('a thin surface transmits the mirror image of a narrower highlight, and a Lambertian lobe', async () => {
  const [color, wo] = [[0.9, 0.5, 0.2], at(50)];
  const sheet = { thin: true, color, roughness: 0.8, transmission: 0.6, diffuseTransmission: 0.3 };
  const above = Array.from({ length: 100 }, () => fromAngles(random(), 7 * random()));
  const values = await valuesAt(
    sheet,
    wo,
    above.map(([x, y, z]) => [x, y, -z]),
  );
  const mirror = {
    ...SURFACE_MATERIAL.parse({ name: '' }),
    color: WHITE,
    metallic: 1,
    roughness: 0.625 * 0.8,
  };
  for (const [k, wi] of above.entries()) {
    const specular = (1 - fresnel(dot(wo, normalize(add(wo, wi))), 1.5)) * textbook(mirror, wo, wi);
    const expected = 0.6 * specular + (0.4 * 0.3 * wi[2]) / Math.PI;
    expect(values[k].map((value, c) => value / (color[c] * expected))).toEqual(
      WHITE.map((one) => expect.closeTo(one, 3)),
    );
  }
});

/** The albedos at 0° and 75° that the manual lists. That of the roughest metal at 0° is 1 − ln 2. */
testCases(
  [
    ['matte', { kind: 'matte' }, 1, 1],
    ['a smooth metal', { metallic: 1, roughness: 0 }, 1, 1],
    ['smooth glass', { transmission: 1, roughness: 0 }, 1, 1],
    ['a metal of roughness 0.5', { metallic: 1, roughness: 0.5 }, 0.92, 0.83],
    ['a metal of roughness 1', { metallic: 1, roughness: 1 }, 1 - Math.LN2, 0.49],
    ['glass of roughness 0.5', { transmission: 1, roughness: 0.5 }, 0.99, 0.92],
    ['the same from inside', { transmission: 1, roughness: 0.5, isInside: true }, 0.93, 0.78],
    ['the diffuse lobe at roughness 0', { ior: 1, roughness: 0 }, 0.98, 0.87],
    ['the diffuse lobe at roughness 1', { ior: 1, roughness: 1 }, 1.04, 1.19],
    ['the subsurface lobe at roughness 0.5', { ior: 1, roughness: 0.5, subsurface: 1 }, 0.75, 1.28],
    ['plastic of roughness 0.5', { roughness: 0.5 }, 1.04, 1.14],
    ['smooth thin glass', { thin: true, transmission: 1, roughness: 0 }, 1, 1],
    ['thin glass of roughness 0.5', { thin: true, transmission: 1, roughness: 0.5 }, 0.99, 0.84],
    ['diffuse transmission', { thin: true, ior: 1, diffuseTransmission: 1 }, 1, 1],
    ['smooth glass of full specular', { transmission: 1, roughness: 0, specular: 1 }, 1, 1],
    ['smooth glass of no specular', { transmission: 1, roughness: 0, specular: 0 }, 1, 1],
    ['sheen', { color: BLACK, ior: 1, sheen: 1 }, 0, 0.04],
    ['clearcoat', { color: BLACK, ior: 1, clearcoat: 1 }, 0.01, 0.03],
  ],
  ([name]) => /^(matte|smooth glass$|smooth thin|diffuse trans|plastic)/.test(name),
)('%s has its documented albedo', async (_, material, headOn, grazing) => {
  for (const [wo, expected] of [
    [at(0), headOn],
    [at(75), grazing],
  ]) {
    const white = { color: WHITE, ...material };
    const values = await inspect(white, wo, false, await inspect(white, wo, true, RANDOMS));
    const weights = Array.from({ length: SAMPLES }, (__, k) =>
      values[4 * k + 3] > 0 ? values[4 * k] / values[4 * k + 3] : 0,
    );
    const share = mean(weights);
    const error = Math.sqrt(mean(weights.map((weight) => (weight - share) ** 2)) / SAMPLES);
    // The expected albedos are rounded to two decimals, hence the 0.005.
    expect(error).toBeLessThan(0.005);
    expect(Math.abs(share - expected)).toBeLessThan(4 * error + (expected === 1 ? 1e-3 : 0.005));
  }
});
