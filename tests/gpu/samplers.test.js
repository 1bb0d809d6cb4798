/** χ² tests of the real samplers of both back ends. Each sample is mapped through its CDF, which makes it uniform. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { cross, dot, length, normalize } from '../../core/geometry/vector';
import { presetMaterial } from '../../core/optics/material';
import { loadKernel } from '../../electron/services/kernel';
import { testCases } from '../support/cases';
import { ROOT } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { modelOf } from '../support/models';
import { expectUniformSamples } from '../support/statistics';

const gpu = setUpGpu();
const [LANES, ROUNDS] = [240, 500];

/** Steps sampled by the WebAssembly kernel. Each is a direction times a free path. */
function wasmFlights(g, incoming) {
  const kernel = loadKernel();
  kernel.seedRandom(1, 0, 0);
  return Array.from({ length: ROUNDS }, () => {
    const fields = new Float32Array(kernel.memory.buffer, kernel.sampleStep(g, ...incoming), 6 * LANES);
    expect(Math.hypot(fields[3 * LANES], fields[4 * LANES], fields[5 * LANES])).toBeCloseTo(1, 5);
    return Array.from({ length: LANES }, (_, lane) => [
      fields[lane],
      fields[LANES + lane],
      fields[2 * LANES + lane],
    ]);
  }).flat();
}

/** Steps sampled by the real GLSL chunks, which run in place of a model, with the radius as the sample index. */
function glslFlights(g, incoming) {
  const chunks = ['common/frame', 'common/hash', 'transport/sampling'].map((name) =>
    readFileSync(join(ROOT, 'shaders', `${name}.glsl`), 'utf8'),
  );
  const glsl = `${chunks.join('\n').replaceAll(/^#include.*/gm, '')}
    bool modelRanAway() { return false; }
    void modelInit() {}
    vec3 modelBssrdf(vec3 Xi, vec3 Wi, vec3 Xo, vec3 Wo) {
      uvec4 bits = randomBits(uvec4(uint(Xo.x) / ${ROUNDS}u, uint(Xo.x) % ${ROUNDS}u, 1u, 0u));
      return sampleExponential(bits.x) * samplePhase(SigmaA, G, vec2(unitFloat(bits.y), unitFloat(bits.z)));
    }`;
  const instance = {
    model: { ...modelOf('return Xi;'), glsl },
    material: { ...presetMaterial('skin1'), sigmaA: incoming, g },
    parameters: {},
  };
  return gpu.run('evaluate', {
    instance,
    radii: Array.from({ length: LANES * ROUNDS }, (_, index) => index),
  });
}

/** The CDF of the Henyey–Greenstein phase function, at the scattering angle that this chord spans. */
function phaseShare(chord, g) {
  if (g === 0) return (chord * chord) / 4;
  return ((1 - g * g) / (2 * g)) * (1 / (1 - g) - 1 / Math.sqrt((1 - g) ** 2 + g * chord * chord));
}

describe.each([
  ['WebAssembly', wasmFlights],
  ['GLSL', glslFlights],
])(
  'in %s, the angle, the azimuth and the free path are independent and rightly distributed',
  (_, flights) => {
    testCases(
      [
        [0, [0, 0, 1]],
        [1e-5, [0, 0, -1]],
        [0.5, [0.6, 0, 0.8]],
        [-0.7, [0.48, -0.6, -0.64]],
        [0.9, [0, 1, 0]],
        [0.999, [0, 0, 1]],
        [-0.99, [0.8, 0.6, 0]],
      ],
      ([g]) => g === -0.7,
    )('for g %d, from %j', async (g, incoming) => {
      const side = normalize(cross(incoming, [0.3, 0.5, 0.7]));
      const samples = (await flights(g, incoming)).map((flight) => {
        const direction = normalize(flight);
        const chord = length(direction.map((value, axis) => value - incoming[axis]));
        const azimuth = Math.atan2(dot(direction, side), dot(direction, cross(incoming, side)));
        return [phaseShare(chord, g), azimuth / (2 * Math.PI) + 0.5, Math.exp(-length(flight))];
      });
      expectUniformSamples(samples, 10);
      for (const axis of [0, 1, 2])
        expectUniformSamples(
          samples.map((sample) => [sample[axis]]),
          200,
        );
    });
  },
);
