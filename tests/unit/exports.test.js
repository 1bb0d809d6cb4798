import { decode } from 'fast-png';
import { validateString } from 'gltf-validator';
import { describe, expect, test } from 'vitest';
import { namedMap } from '../../core/exports/color-map';
import { CYCLES_VERSIONS } from '../../core/exports/cycles';
import { cyclesWalk, walkTotal } from '../../core/exports/cycles-walk';
import { TARGETS } from '../../core/exports/exports';
import { materialOfEdges } from '../../core/exports/reference-edges';
import { BLANK_LAYER, packTexel } from '../../core/maps/map';
import { halfSpaceAppearance } from '../../core/optics/half-space';
import { presetMaterial } from '../../core/optics/material';
import { pbrtRings } from '../../core/optics/pbrt-bssrdf';
import { srgbToLinear } from '../../core/optics/rgb';
import { fitSkin } from '../../core/skin/fit';
import { isFirst, SLOW, testCases } from '../support/cases';
import { GLOWS, setUpExports } from '../support/exports';
import { expectRatio } from '../support/statistics';

const { tracing, fitted, exported } = setUpExports();
const SKIN = presetMaterial('skin1');
const midpoints = (count) => Array.from({ length: count }, (_, k) => (k + 0.5) / count);
const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

/** The single-scattering albedo by the formula of the glTF extension. */
function gltfAlbedo(color, g) {
  const s = 4.09712 + 4.20863 * color - Math.sqrt(9.59217 + 41.6808 * color + 17.7126 * color ** 2);
  return (1 - s * s) / (1 - g * s * s);
}

// The table's own noise is up to 0.4% in a total and 0.7% in a width.
testCases(GLOWS, isFirst)("$flags: the reference's figures, OpenPBR's colour and Unity's d", async (glow) => {
  const [openpbr, unity] = [await exported('openpbr', glow.material), await exported('unity', glow.material)];
  expectRatio(openpbr.reference.width, glow.width, 0.025);
  expectRatio(openpbr.values.subsurface_color, glow.total, 0.01);
  expectRatio(unity.values.baseColor, glow.total, 0.01);
  // Beyond a line at x lies the mean, over the directions of a half turn, of half the light beyond x / cos φ.
  const beyond = (x) => (Math.exp(-x) + 3 * Math.exp(-x / 3)) / 8;
  const shadowed = unity.values.scatteringDistance.map((d, c) =>
    meanOf(midpoints(1000).map((u) => beyond(glow.width[c] / d / Math.cos((u * Math.PI) / 2)))),
  );
  expectRatio(shadowed, [0.1, 0.1, 0.1], 0.03);
});

test("pbrt's profile has the totals of pbrt-v4's own table", () => {
  // Albedo, g, η and rhoEff, from its BeamDiffusionMS and BeamDiffusionSS. It fits the Fresnel moments to 0.2%.
  const cases = [
    [0.5, 0, 1.3, 0.069663],
    [0.9, 0, 1.5, 0.23349],
    [0.99, 0.8, 1.33, 0.35872],
    [0.999, -0.3, 1.1, 1.0706],
  ];
  expectRatio(
    cases.map(([albedo, g, ior]) => pbrtRings(albedo, { g, ior }).reduce((sum, { power }) => sum + power, 0)),
    cases.map((each) => each[3]),
    0.005,
  );
});

describe("the model of Cycles' walk", () => {
  /** An isotropic half-space without a boundary reflects 1 − H(μ)√(1 − α) of the light that enters at μ. */
  function reflectanceAt(albedo) {
    const nodes = midpoints(200);
    const h = (mu, table) => 1 / (1 - (albedo * mu * meanOf(nodes.map((x, k) => table[k] / (mu + x)))) / 2);
    let table = nodes.map(() => 1);
    for (let step = 0; step < 40; step++) table = nodes.map((mu) => h(mu, table));
    return (mu) => 1 - h(mu, table) * Math.sqrt(1 - albedo);
  }

  testCases(
    [
      { share: 1, alpha: 1 },
      { share: 0.5, alpha: 0.3 },
      { share: 0, alpha: 1 },
    ],
    isFirst,
  )(
    "has Chandrasekhar's total when a share of $share is refracted in at α = $alpha",
    async ({ share, alpha }) => {
      const ior = 1.4;
      const walk = await cyclesWalk({ g: 0, refraction: share ? { share, ior, alpha } : undefined }, tracing);
      // Each integral runs over the cosine μ: of a microfacet's normal, whose pdf is D · μ, or of a diffuse ray.
      const ggx = (mu) => alpha ** 2 / (Math.PI * (mu * mu * (alpha ** 2 - 1) + 1) ** 2);
      const refracted = (mu) => (1 - mu * mu) / ior + mu * Math.sqrt(1 - (1 - mu * mu) / ior ** 2);
      for (const albedo of [0.3, 0.9]) {
        const at = reflectanceAt(albedo);
        const mixed = (mu) => 2 * mu * (share * Math.PI * ggx(mu) * at(refracted(mu)) + (1 - share) * at(mu));
        expectRatio([walkTotal(walk, albedo)], [meanOf(midpoints(500).map(mixed))], 0.012);
      }
    },
  );
});

test('says so where a target does not reach the material', SLOW, async () => {
  const white = await exported('blender', presetMaterial('spectralon'));
  expect(white.notes[0]).toMatch(/does not reach this material: it will be \d+% too dark .* 256 bounces/);
  expect(white.predicted.total[0]).toBeLessThan(0.95);
  expect(white.text).toContain(white.notes[0]);

  const bubble = await exported('gltf', { ...SKIN, ior: 0.6 });
  expect([bubble.values.ior, bubble.notes[0]]).toEqual([1, expect.stringContaining('no index below 1')]);
  expect((await exported('blender', SKIN)).notes.join()).not.toContain('does not reach');
});

test('spectral skin is what Unity is fitted to, and what Mitsuba is measured against', SLOW, async () => {
  const { material } = fitSkin({ melanin: 0.01, blood: 0.01, eumelanin: 0.7 });
  const [unity, mitsuba] = [await exported('unity', material), await exported('mitsuba', material)];
  const plain = await exported('unity', { ...material, skin: undefined });
  expectRatio(unity.predicted.width, [1, 1, 1], 1e-6);
  expectRatio(
    mitsuba.predicted.width,
    plain.reference.width.map((width, c) => width / unity.reference.width[c]),
    1e-6,
  );
  expect(mitsuba.notes[0]).toContain('spectral layers');
});

testCases(
  [
    { sigmaA: [0, 1, 0], sigmaS: [0, 0, 2], g: 0, ior: 1 },
    { sigmaA: [1e5, 1e-4, 1], sigmaS: [1e5, 1e-4, 1e-3], g: -0.9, ior: 3.5 },
    { sigmaA: [1, 1, 1], sigmaS: [0, 0, 0], g: 0.99, ior: 0.3 },
  ],
  () => false,
)('every target gives finite numbers for %j', async (material) => {
  for (const name of Object.keys(TARGETS)) {
    const result = await exported(name, material);
    expect(JSON.stringify(result), name).not.toMatch(/null|NaN|∞|Infinity|undefined/);
    if (name === 'gltf') expect((await validateString(result.text)).issues.numErrors).toBe(0);
  }
});

testCases(
  [['unity', 0], ['unreal', 0], ...CYCLES_VERSIONS.map((_, index) => ['blender', index])].map(
    ([name, version]) => ({ name, version }),
  ),
  ({ name }) => name !== 'blender',
)(
  'typing the exported values of $name, version $version, gives the material back',
  async ({ name, version }) => {
    const { target, outcomes } = await fitted(name, SKIN);
    const fields = outcomes[version].fields(25.4);
    const setup = { version, method: 0, unit: 25.4 };
    const names = Object.keys(target.typed.quantities).filter(
      (field) => !target.typed.isIdle?.(field, setup),
    );
    expect(Object.keys(fields)).toEqual(names);
    const { edges } = await target.typed.read(fields, { ...setup, sampling: { seed: 2 } });
    const back = await materialOfEdges(edges, SKIN, { ...tracing, seed: 2 });
    expectRatio([...back.sigmaA, ...back.sigmaS], [...SKIN.sigmaA, ...SKIN.sigmaS], 0.03);
  },
);

describe('glTF', () => {
  test('passes the validator, and holds the true coefficients in its unit', async () => {
    const material = { ...SKIN, g: 0.5 };
    const { text } = await exported('gltf', material, { unit: 10 });
    expect((await validateString(text)).issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
    const { KHR_materials_volume: volume, KHR_materials_scatter: scatter } =
      JSON.parse(text).materials[0].extensions;
    const sigmaT = volume.attenuationColor.map((color) => -Math.log(color) / volume.attenuationDistance / 10);
    const albedo = scatter.multiscatterColorFactor.map((color) =>
      gltfAlbedo(color, scatter.scatterAnisotropy),
    );
    expectRatio(
      sigmaT.map((value, c) => value * albedo[c]),
      material.sigmaS,
      1e-6,
    );
    expectRatio(
      sigmaT.map((value, c) => value * (1 - albedo[c])),
      material.sigmaA,
      1e-6,
    );
  });
});

describe('a colour map', () => {
  const COLORS = [
    [0, 0, 0],
    [0, 0, 0],
    [0.1, 0.05, 0.02],
    [0.5, 0.3, 0.2],
    [0.9, 0.8, 0.7],
  ];
  const tile = {
    width: 5,
    height: 1,
    texels: Uint32Array.from(COLORS, (color) => packTexel('color', ...color)),
  };
  const colorMap = namedMap({ ...BLANK_LAYER, tiles: [tile] }, 'maps/R&D "skin".png');

  test('goes into glTF as the colours that give its reflectances', async () => {
    const { text } = await exported('gltf', SKIN, { colorMap });
    expect((await validateString(text)).issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
    const { data } = decode(Buffer.from(JSON.parse(text).images[0].uri.split(',')[1], 'base64'));
    for (const index of [2, 3, 4]) {
      const sigmaS = [0, 1, 2].map((c) => gltfAlbedo(srgbToLinear(data[3 * index + c] / 255), 0));
      const { reflectance } = halfSpaceAppearance({
        ...SKIN,
        sigmaS,
        sigmaA: sigmaS.map((value) => 1 - value),
      });
      // Half a step of an 8-bit colour is up to 1.7%.
      expectRatio(reflectance, COLORS[index], 0.02);
    }
  });

  test('is named by the targets that take one, with the radius of its median colour', async () => {
    const named = {
      pbrt: String.raw`"maps/R&D \"skin\".png"`,
      openpbr: '"maps/R&amp;D &quot;skin&quot;.png"',
      unity: colorMap.file,
      unreal: colorMap.file,
    };
    for (const [name, file] of Object.entries(named)) {
      const { text, reference, predicted, versions } = await exported(name, SKIN, { colorMap });
      expect(text).toContain(file);
      expect(Object.values(versions[0].fields)).toContain(colorMap.file);
      if (name === 'unity') expect(versions[0].fields['Base Color']).toBe('1, 1, 1');
      expectRatio(reference.total, COLORS[3], 0.005);
      expectRatio([...predicted.total, ...predicted.width], [1, 1, 1, 1, 1, 1], 1e-4);
    }
    const { material } = await fitted('openpbr', SKIN, colorMap);
    expectRatio(halfSpaceAppearance(material).dmfp, halfSpaceAppearance(SKIN).dmfp, 1e-6);
  });

  test('is left out, with the reason, by a target that cannot take it', async () => {
    const tiles = [1001, 1002].map((udim) => ({ ...tile, udim }));
    const tiled = namedMap({ ...BLANK_LAYER, tiles }, 'skin.1002.png');
    expect((await exported('openpbr', SKIN, { colorMap: tiled })).text).toContain('skin.&lt;UDIM&gt;.png');
    for (const name of ['mitsuba', 'pbrt', 'gltf']) {
      const { text, notes } = await exported(name, SKIN, { colorMap: tiled });
      expect(text).not.toMatch(/\.png|image/);
      expect(notes).toContainEqual(expect.stringContaining('The colour map is left out, because'));
    }
  });
});
