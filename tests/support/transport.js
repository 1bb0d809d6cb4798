import { grey } from '../../core/optics/rgb';
import { inAir } from '../../core/transport/medium';
import { areaBetween } from '../../core/transport/radial-bins';
import { Reference } from '../../core/transport/reference';
import { powerIn } from '../../core/transport/tally';
import { fresnel } from './optics';

export const layerOf = ({ ior = 1, sigmaA, sigmaS, g = 0, thickness = null }) => ({
  ior,
  sigmaA: grey(sigmaA),
  sigmaS: grey(sigmaS),
  g,
  thickness,
});

export async function trace(
  tracer,
  layers,
  photons,
  { theta = 0, seed = 1, bins = { width: 1, count: 1 }, extras, ...outside } = {},
) {
  const reference = new Reference({ seed, bins, storedExits: 0, ...extras });
  reference.setMedium({ ...inAir(layers.map(layerOf)), ...outside }, theta);
  for await (const _ of reference.refine(tracer, photons));
  return reference.tallies[0];
}

export function ringMean(tally, selection, ring) {
  const area = areaBetween(ring * tally.bins.width, (ring + 1) * tally.bins.width);
  const { value, error } = powerIn(tally, selection, ring, ring + 1);
  return { value: value / area, error: error / area };
}

/**
 * The textbook random walk, sharing nothing with the app's: double precision, absolute depths, real
 * absorption, and directions by rejection. Returns the position, side and order of each photon that exits.
 */
export function plainWalk(layers, photons, random, { theta = 0, above = 1, below = 1 }) {
  const iors = [above, ...layers.map(({ ior }) => ior), below];
  const depths = layers.reduce(
    (list, { thickness }) => [...list, list.at(-1) + (thickness ?? Infinity)],
    [0],
  );
  const scattered = (d, g) => {
    for (;;) {
      const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()];
      const next = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
      const cosine = d[0] * next[0] + d[1] * next[1] + d[2] * next[2];
      if (random() < ((1 - Math.abs(g)) ** 2 / (1 + g * g - 2 * g * cosine)) ** 1.5) return next;
    }
  };
  const exits = [];
  for (let photon = 0; photon < photons; photon++) {
    const sine = (Math.sin((theta * Math.PI) / 180) * above) / iors[1];
    let [p, d, at, order] = [[0, 0, 0], [-sine, 0, Math.sqrt(1 - sine * sine)], 1, 0];
    while (at >= 1 && at <= layers.length) {
      const { sigmaA, sigmaS, g } = layers[at - 1];
      const [free, wall] = [
        -Math.log(1 - random()) / (sigmaA + sigmaS),
        (depths[d[2] > 0 ? at : at - 1] - p[2]) / d[2],
      ];
      p = p.map((value, axis) => value + Math.min(free, wall) * d[axis]);
      const next = at + Math.sign(d[2]);
      const eta = iors[next] / iors[at];
      if (free < wall && random() * (sigmaA + sigmaS) < sigmaA) break;
      if (free < wall) [d, order] = [scattered(d, g), order + 1];
      else if (random() < fresnel(Math.abs(d[2]), eta)) d[2] = -d[2];
      else
        [d, at] = [
          [d[0] / eta, d[1] / eta, Math.sign(d[2]) * Math.sqrt(1 - (1 - d[2] ** 2) / eta ** 2)],
          next,
        ];
    }
    if (at < 1 || at > layers.length)
      exits.push({ x: p[0], y: p[1], side: at < 1 ? 'reflectance' : 'transmittance', order });
  }
  return exits;
}

/**
 * The total reflectance of an isotropic half-space of low albedo, by summing six orders of scattering on a grid of
 * depths and angles. It uses no random numbers.
 */
export function successiveOrders(albedo, ior) {
  const critical = Math.sqrt(1 - 1 / ior ** 2);
  const angles = Array.from({ length: 60 }, (_, k) => (k + 0.5) / 60).flatMap((t) => [
    [critical * t, critical / 60],
    [critical + (1 - critical) * t * t, ((1 - critical) * t) / 30],
  ]);
  const depths = Array.from({ length: 601 }, (_, k) => 25 * (k / 600) ** 2.5);
  let source = depths.map((z) => albedo * Math.exp(-z));
  let total = 0;
  for (let order = 0; order < 6; order++) {
    const fluence = depths.map(() => 0);
    for (const [mu, weight] of angles) {
      let radiance = 0;
      const step = (from, to) => {
        const optical = Math.abs(depths[to] - depths[from]) / mu;
        const [kept, meanKept] = [Math.exp(-optical), -Math.expm1(-optical) / optical];
        radiance = radiance * kept + (source[to] * (1 - meanKept) + source[from] * (meanKept - kept)) / 2;
        fluence[to] += weight * radiance;
      };
      for (let k = 600; k > 0; k--) step(k, k - 1);
      total += weight * mu * radiance * (1 - fresnel(mu, 1 / ior));
      radiance *= fresnel(mu, 1 / ior);
      fluence[0] += weight * radiance;
      for (let k = 0; k < 600; k++) step(k, k + 1);
    }
    source = fluence.map((value) => albedo * value);
  }
  return total;
}
