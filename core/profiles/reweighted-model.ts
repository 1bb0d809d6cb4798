/**
 * The reference as a smooth radial model, by reweighting stored paths (perturbation Monte Carlo). σt′ only scales a
 * half-space's profile, so one table over the absorption ratio σa/σs′ serves every pair of coefficients.
 */
import type { Checkpoint } from '../errors';
import { clamp } from '../numbers';
import { reweight, type StoredPaths } from '../transport/reweighting';
import type { Coefficients, RadialModel } from './samples';
import { smoothProfile } from './smooth-profile';

/**
 * The spacing of the table's rows in ln(σa/σs′). With one run, the rows around it must be close, since reweighting to
 * half its absorption has unbounded variance. With several, every row has a brighter run.
 */
const [ONE_RUN_SPACING, SEVERAL_RUNS_SPACING] = [0.3, 0.75];
/** Beyond these ratios the profile no longer changes, except that a darker one falls with the albedo. */
const [MIN_RATIO, MAX_RATIO] = [1e-10, 1e4];

export function absorptionRatio({ sigmaA, sigmaS }: Coefficients, g: number): number {
  return sigmaA / (sigmaS * (1 - g));
}

/** The medium with this absorption ratio, and σt′ = 1. */
export function mediumOfRatio(ratio: number, g: number): Coefficients {
  return { sigmaA: ratio / (1 + ratio), sigmaS: 1 / (1 + ratio) / (1 - g) };
}

/**
 * `runs` are in order of rising absorption. Each row of the table is made on first use, from the darkest run that is
 * no darker than the row, since reweighting towards less absorption is far noisier.
 */
export function reweightedModel(runs: StoredPaths[], checkpoint?: Checkpoint): RadialModel {
  const [{ g }] = runs[0].experiment.layers;
  const spacing = runs.length > 1 ? SEVERAL_RUNS_SPACING : ONE_RUN_SPACING;
  const rows = new Map<number, (radius: number) => number>();
  const rowAt = async (index: number): Promise<(radius: number) => number> => {
    const known = rows.get(index);
    if (known) return known;
    await checkpoint?.();
    const ratio = Math.exp(index * spacing);
    const paths =
      runs.findLast(({ experiment }) => absorptionRatio(experiment.layers[0], g) <= ratio) ?? runs[0];
    const medium = mediumOfRatio(ratio, g);
    const row = smoothProfile(reweight(paths, medium, 'fine'), medium, g);
    rows.set(index, row);
    return row;
  };

  const profileOf = async (medium: Coefficients, radii: number[]): Promise<number[]> => {
    const ratio = absorptionRatio(medium, g);
    const position = Math.log(clamp(ratio, MIN_RATIO, MAX_RATIO)) / spacing;
    const index = Math.floor(position);
    const [a, b, c, d] = [
      await rowAt(index - 1),
      await rowAt(index),
      await rowAt(index + 1),
      await rowAt(index + 2),
    ];
    const f = position - index;
    const extinction = medium.sigmaA + medium.sigmaS * (1 - g);
    const scale = extinction * extinction * Math.min(MAX_RATIO / ratio, 1);
    return radii.map((radius) => {
      const r = extinction * radius;
      // Lagrange's cubic through the four rows.
      const outer = ((f * (f - 1)) / 6) * ((f + 1) * d(r) - (f - 2) * a(r));
      const inner = (((f + 1) * (f - 2)) / 2) * ((f - 1) * b(r) - f * c(r));
      return scale * Math.exp(outer + inner);
    });
  };

  return async (media, radii) => {
    await checkpoint?.();
    const profiles = [];
    for (const medium of media) profiles.push(await profileOf(medium, radii));
    return profiles;
  };
}
