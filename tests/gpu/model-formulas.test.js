/** Checks the models that have no table of reference values against their papers' formulas, in double precision. */
import { expect, test } from 'vitest';
import { add, cross, dot, length, normalize, subtract, times } from '../../core/geometry/vector';
import { presetMaterial } from '../../core/optics/material';
import { grey } from '../../core/optics/rgb';
import { nonEmpty } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';
import { dipole, fresnel, integrate } from '../support/optics';

const gpu = setUpGpu();
const skin = presetMaterial('skin1');
const RADII = [0.05, 0.3, 1, 2, 4];
const [sigmaA, sigmaS] = [skin.sigmaA[0], skin.sigmaS[0]];
const extinction = sigmaA + sigmaS;
const [C1, C2] = [1, 2].map((n) => integrate((mu) => fresnel(mu, 1 / 1.3) * mu ** n, 0, 1, 40_000));
const FDR = -1.44 / 1.3 ** 2 + 0.71 / 1.3 + 0.668 + 0.0636 * 1.3;
const bind = (name, parameters = {}, material = skin) => ({
  model: bundledModel(name),
  material,
  parameters,
});

async function expectFormula(instance, formula, tolerance = 0.002, theta = 0) {
  const values = await gpu.run('evaluate', { instance, radii: RADII, theta });
  for (const [k, r] of RADII.entries())
    expect(Math.abs(values[k][0] / formula(r) - 1), `r = ${r}`).toBeLessThan(tolerance);
}

function pole(z, r) {
  const u = Math.sqrt(3 * sigmaA * extinction) * Math.hypot(r, z);
  return (sigmaS * z * (1 + u) * Math.exp(-u)) / (4 * Math.PI * extinction * Math.hypot(r, z) ** 3);
}

test.each([
  ['Fitted', 0, (1 + FDR) / (1 - FDR)],
  ['Moments', 1, (1 + 3 * C2) / (1 - 2 * C1)],
  ['Matched', 2, 1],
  ['Zero', 3, 0],
])("the dipole's %s boundary", (_, Boundary, A) =>
  expectFormula(
    bind('dipole', { Boundary }),
    (r) => pole(1 / extinction, r) + pole((1 + (4 * A) / 3) / extinction, r),
  ),
);

test.each([2, 5, 1000])('the multipole of a slab %d mm thick', (Thickness) => {
  const zb = (2 * (1 + FDR)) / (1 - FDR) / (3 * extinction);
  const sources = Array.from(
    { length: 401 },
    (_, i) => 2 * (i - 200) * (Thickness + 2 * zb) + 1 / extinction,
  );
  return expectFormula(bind('multipole', { Thickness }), (r) =>
    sources.reduce((sum, z) => sum + pole(z, r) - pole(z - 2 * (1 / extinction + zb), r), 0),
  );
});

test.each([
  ['searchlight', 0, (a) => extinction * (1.85 - a + 7 * Math.abs(a - 0.8) ** 3)],
  ['diffuse entry', 1, (a) => extinction * (1.9 - a + 3.5 * (a - 0.8) ** 2)],
  [
    'diffuse mean free path',
    2,
    (a) =>
      Math.sqrt(sigmaA / ((extinction + sigmaA) / (3 * extinction ** 2))) * (3.5 + 100 * (a - 0.33) ** 4),
  ],
])('normalized diffusion, by %s', async (_, Variant, rateOf) => {
  const instance = bind('normalized-diffusion', { Variant });
  const [a] = (await gpu.run('appearance', { instance })).reflectance;
  await expectFormula(
    instance,
    (r) => (a * rateOf(a) * (Math.exp(-r * rateOf(a)) + Math.exp((-r * rateOf(a)) / 3))) / (8 * Math.PI * r),
  );
});

const isotropic = readJson(fixture('pencil-mcml.json')).cases.filter(
  ({ layers }) => layers[0].g === 0 && layers[0].sigmaS > layers[0].sigmaA,
);
test.each(nonEmpty(isotropic))(
  "normalized diffusion's surface albedo is within 3% of MCML's: $name",
  async ({ layers: [layer], totalReflectance }) => {
    const instance = bind(
      'normalized-diffusion',
      {},
      { ...layer, sigmaA: grey(layer.sigmaA), sigmaS: grey(layer.sigmaS) },
    );
    expect(Math.abs((await gpu.run('total', { instance, theta: 0 }))[0] / totalReflectance - 1)).toBeLessThan(
      0.03,
    );
  },
);

test('sixteen Gaussians converge on the dipole, and six are within 3% of it', async () => {
  await expectFormula(bind('sum-of-gaussians', { Lobes: 5 }), dipole(skin, 0).at, 0.005);
  await expectFormula(bind('sum-of-gaussians'), dipole(skin, 0).at, 0.03);
});

test.each([0, 60])('the directional dipole at %d°, around each ring', (theta) => {
  const [D, n] = [1 / (3 * extinction), [0, 0, 1]];
  const [cPhi, cE, A] = [(1 - 2 * C1) / 4, (1 - 3 * C2) / 2, (1 + 3 * C2) / (1 - 2 * C1)];
  const de = (2.131 * D) / Math.sqrt(sigmaS / extinction);
  const sine = Math.sin((theta * Math.PI) / 180) / 1.3;
  const w = [-sine, 0, -Math.sqrt(1 - sine * sine)];
  const f = (x, along, r) => {
    const u = Math.sqrt(sigmaA / D) * r;
    const flux =
      3 * D * (1 + u) * dot(along, n) -
      (1 + u + (3 * D * (3 * (1 + u) + u * u) * dot(x, along)) / r ** 2) * dot(x, n);
    return (
      (Math.exp(-u) / (4 * Math.PI * r ** 3)) *
      (cPhi * (r ** 2 / D + 3 * (1 + u) * dot(x, along)) - cE * flux)
    );
  };
  const at = (x) => {
    const star = cross(normalize(x), normalize(cross(n, x)));
    const [mu, cosBeta] = [-dot(w, n), -Math.sqrt((dot(x, x) - dot(x, w) ** 2) / (dot(x, x) + de * de))];
    const fromImage = add(x, times(star, -2 * A * de));
    const real = f(x, w, Math.sqrt(dot(x, x) + D * mu * (D * mu - 2 * de * cosBeta)));
    return Math.max(0, real - f(fromImage, subtract(w, times(star, 2 * dot(w, star))), length(fromImage)));
  };
  const around = (r) =>
    integrate((angle) => at([r * Math.cos(angle), r * Math.sin(angle), 0]), 0, Math.PI, 200) / Math.PI;
  return expectFormula(bind('directional-dipole'), around, 0.005, theta);
});
