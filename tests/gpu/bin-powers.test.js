import { expect, test } from 'vitest';
import { fresnelMoments } from '../../core/optics/fresnel';
import { BIN_EDGES } from '../../core/sweep/bins';
import { setUpGpu } from '../support/gpu';
import { modelOf } from '../support/models';

const gpu = setUpGpu();

/** More media than one draw holds, and not a multiple of that number. */
const MATERIALS = Array.from({ length: 61 }, (_, k) => ({
  sigmaA: [0.01, 0.1, 1].map((value) => value * (k + 1)),
  sigmaS: [3, 2, 1].map((value) => value / (k + 1)),
  g: k / 100,
  ior: 1 + k / 50,
}));

test.each([
  ['radial', 'analytic radial', '1', MATERIALS],
  ['non-radial', 'analytic', '2 * Xo.x * Xo.x / (r * r) * Wi.z * Wo.z', MATERIALS.slice(-3)],
])(
  'the bins of a %s model hold its exact integrals, in each medium',
  async (_, attributes, factor, materials) => {
    const body = `float r = distance(Xi, Xo); return Weight * ${factor} * SigmaA * exp(-r * SigmaA) / (2 * PI * r);`;
    const above = 'vec3 Weight = SigmaS * (G + IOR + FresnelMoments.y);';
    const instance = { model: modelOf(body, { attributes, above }), parameters: {} };
    const results = await gpu.run('binPowers', { instance, materials });
    expect(results).toHaveLength(materials.length);
    for (const [k, { sigmaA, sigmaS, g, ior }] of materials.entries()) {
      const errors = results[k].powers.map((power, at) => {
        const [bin, c] = [Math.floor(at / 3), at % 3];
        const share = Math.exp(-sigmaA[c] * BIN_EDGES[bin]) - Math.exp(-sigmaA[c] * BIN_EDGES[bin + 1]);
        return Math.abs(power / (sigmaS[c] * (g + ior + fresnelMoments(ior)[1])) - share);
      });
      expect(Math.max(...errors)).toBeLessThan(1e-6);
      expect(results[k].isFaulty).toBe(false);
    }
  },
);

test('a model with an endless loop is refused', async () => {
  const instance = {
    model: modelOf('vec3 sum = vec3(0); while (G < 2) sum += 1; return sum;'),
    parameters: {},
  };
  await expect(gpu.run('binPowers', { instance, materials: MATERIALS.slice(0, 1) })).rejects.toThrow(/loop/);
});
