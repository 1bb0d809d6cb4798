/** Fits a model's float parameters to the reference, by minimizing the mean profile error that a sweep reports. */
import type { Progress } from '../bridge';
import { InputError } from '../errors';
import { LOOP_LIMIT_MESSAGE } from '../language/glsl/loop-guard';
import { type FloatParameter, type ParameterValues, valueOf } from '../language/parameters';
import { clamp, formatNumber } from '../numbers';
import { errorOf, litChannels, type ModelBins } from '../sweep/bins';
import { summaryOf } from '../sweep/sweep';
import { type BinEvaluator, type TargetMedium, valuesAt } from './objective';
import { positionOf, valueAt } from './ranges';
import { positionsAcross, search } from './search';

export interface TuningTask {
  /** The model's file, for messages. */
  file: string;
  evaluate: BinEvaluator;
  free: FloatParameter[];
  /** The values to start from, and those of the other parameters. A missing one is the default. */
  values: ParameterValues;
  media: TargetMedium[];
  seed: number;
  onProgress?: (progress: Progress) => void;
}

export interface Tuning {
  /** The values of the free parameters. */
  parameters: Record<string, number>;
  /** The mean profile error, as a fraction. */
  before: number;
  after: number;
  notes: string[];
}

type Values = Tuning['parameters'];

/** A change of the profile error below this is rounding. */
const NEGLIGIBLE_ERROR = 1e-6;
/** Values are rounded to the first of these numbers of digits that keeps the error. */
const DIGITS = [4, 5, 6, 8];

export async function tune(task: TuningTask): Promise<Tuning> {
  const { evaluate, values, seed, onProgress = () => undefined } = task;
  const media = task.media.filter(({ reference }) => litChannels(reference).length > 0);
  if (media.length === 0)
    throw new InputError('no light comes back from the medium, so there is nothing to tune to');
  const materials = media.map(({ material }) => material);
  const binsAt = async (own: Values): Promise<ModelBins[] | null> =>
    (await evaluate([{ ...values, ...own }], materials))[0];
  const isFaulty = (bins: ModelBins[] | null): boolean => bins?.some((each) => each.isFaulty) ?? true;
  const meanError = (bins: ModelBins[]): number =>
    summaryOf(
      bins.map(({ powers }, k) => errorOf(powers, media[k].reference)),
      'profile',
    ).mean;

  const given = Object.fromEntries(
    task.free.map((parameter) => [parameter.name, valueOf(parameter, values)]),
  );
  const first = await binsAt(given);
  if (!first) throw new InputError(LOOP_LIMIT_MESSAGE, task.file);
  const before = meanError(first);
  const allowsFaults = isFaulty(first);
  const errorAt = async (own: Values): Promise<number> => {
    const bins = await binsAt(own);
    return bins && (allowsFaults || !isFaulty(bins)) ? meanError(bins) : Infinity;
  };

  const free = task.free.filter(({ min, max }) => min < max);
  let parameters = given;
  if (free.length > 0) {
    const start = free.map((parameter) => positionOf(parameter, given[parameter.name]));
    const point = await search({ evaluate, free, values, allowsFaults }, media, start, seed, onProgress);
    onProgress({ stage: 'Refining', fraction: 1 });
    const found = await simplified({ ...given, ...valuesAt({ free }, point) }, given, free, errorAt);
    if ((await errorAt(found)) < before) parameters = found;
  }

  const last = (await binsAt(parameters)) ?? first;
  const after = meanError(last);
  const notes: string[] = [];
  for (const parameter of task.free) {
    const { name, min, max } = parameter;
    const value = parameters[name];
    if (min === max) notes.push(`${name} is left unchanged, since its range holds only ${formatNumber(min)}`);
    else if (value === given[name] && !(await hasEffect(parameter, parameters, after, errorAt)))
      notes.push(`${name} has no effect on the error, and is left unchanged`);
    else if (value === min || value === max)
      notes.push(
        `${name} ends at its ${value === min ? 'lower' : 'upper'} limit, ${formatNumber(value)}; a wider range may fit better`,
      );
  }
  if (isFaulty(last)) notes.push('the model gives NaN or infinity with these values, which count as 0');
  return { parameters, before, after, notes };
}

/**
 * Makes the changes that cost no accuracy: a parameter goes back to its given value, or else to the nearer limit
 * towards which the error levels off, and the values are rounded.
 */
async function simplified(
  found: Values,
  given: Values,
  free: FloatParameter[],
  errorAt: (values: Values) => Promise<number>,
): Promise<Values> {
  const allowed = (await errorAt(found)) + NEGLIGIBLE_ERROR;
  let values = found;
  for (const parameter of free) {
    const { name } = parameter;
    for (const value of [given[name], valueAt(parameter, Math.round(positionOf(parameter, found[name])))]) {
      if ((await errorAt({ ...values, [name]: value })) > allowed) continue;
      values = { ...values, [name]: value };
      break;
    }
  }
  for (const digits of DIGITS) {
    const rounded = { ...values };
    for (const { name, min, max } of free)
      if (![given[name], min, max].includes(values[name]))
        rounded[name] = clamp(Number(values[name].toPrecision(digits)), min, max);
    if ((await errorAt(rounded)) <= allowed + NEGLIGIBLE_ERROR) return rounded;
  }
  return values;
}

async function hasEffect(
  parameter: FloatParameter,
  values: Values,
  error: number,
  errorAt: (values: Values) => Promise<number>,
): Promise<boolean> {
  for (const position of positionsAcross(parameter)) {
    const changed = await errorAt({ ...values, [parameter.name]: valueAt(parameter, position) });
    if (changed < Infinity && Math.abs(changed - error) > NEGLIGIBLE_ERROR) return true;
  }
  return false;
}
