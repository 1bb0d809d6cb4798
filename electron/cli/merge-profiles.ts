/** Merges results of the `profile` command, weighted by their photon counts. */
import { z } from 'zod';
import type { FileRef } from '../../core/bridge';
import { inFile, InputError } from '../../core/errors';
import { parseJson } from '../formats/text';
import { readInput } from '../services/files';
import type { ProfileResult } from './profile-curves';

const color = z.tuple([z.number(), z.number(), z.number()]);
const part = z.object({ value: z.array(color), error: z.array(color), total: color, totalError: color });

const RESULT = z.object({
  radius: z.array(z.number()),
  curves: z.looseObject({
    reference: part.extend({
      transmittance: z.array(color),
      transmittanceError: z.array(color),
      totalTransmittance: color,
      totalTransmittanceError: color,
      single: part,
      multiple: part,
      photons: z.number().positive(),
    }),
  }),
  seconds: z.number(),
  seeds: z.array(z.number()),
  setup: z.string(),
});
export type ProfileRun = z.output<typeof RESULT>;

export async function readProfileRun(file: FileRef): Promise<ProfileRun> {
  if (/\.csv$/i.test(file.name))
    throw new InputError('a CSV does not say how many photons it has; write the runs as .json', file.name);
  const bytes = await readInput(file);
  const { data } = RESULT.safeParse(inFile(file.name, () => parseJson(bytes)));
  if (!data) throw new InputError('it is no result of profile --reference', file.name);
  const { value, error, transmittance, transmittanceError, single, multiple } = data.curves.reference;
  const lists = [
    value,
    error,
    transmittance,
    transmittanceError,
    single.value,
    single.error,
    multiple.value,
    multiple.error,
  ];
  if (lists.some((list) => list.length !== data.radius.length))
    throw new InputError('it does not have one value for each radius', file.name);
  return data;
}

/** The weighted sum of numbers, or of nested arrays and objects of them. Standard errors add in quadrature. */
function weightedSum(values: unknown[], weights: number[], isError = false): unknown {
  const [first] = values;
  if (typeof first === 'number') {
    const terms = (values as number[]).map((value, k) => weights[k] * value);
    return isError ? Math.hypot(...terms) : terms.reduce((a, b) => a + b);
  }
  const entries = Object.keys(first as object).map((key) => {
    const inner = values.map((value) => (value as Record<string, unknown>)[key]);
    return [key, weightedSum(inner, weights, isError || /error$/i.test(key))] as const;
  });
  return Array.isArray(first) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** Merges the runs' reference curves. Models have no noise, so their curves are taken from any run that has them. */
export function mergeProfiles(runs: ProfileRun[]): ProfileResult {
  const references = runs.map(({ curves }) => curves.reference);
  const photons = references.reduce((sum, each) => sum + each.photons, 0);
  const reference = weightedSum(
    references,
    references.map((each) => each.photons / photons),
  ) as ProfileRun['curves']['reference'];
  return {
    radius: runs[0].radius,
    curves: Object.assign({}, ...runs.map(({ curves }) => curves), {
      reference: { ...reference, photons },
    }) as ProfileResult['curves'],
    seconds: runs.reduce((sum, { seconds }) => sum + seconds, 0),
    seeds: runs.flatMap(({ seeds }) => seeds),
    setup: runs[0].setup,
    warnings: [],
  };
}
