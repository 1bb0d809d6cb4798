/** Runs any Monte Carlo view as two independent halves, in rounds of fixed sample counts. */
import type { RenderJob } from '../job/job';
import { type Budget, type BudgetUsage, nextSamples } from './budget';
import { type ImageEstimate, lerpArrays, luminances, noiseOf } from './estimate';
import { partOf, samplesOf } from './samples';

/** Draws a scene to its last sample. It yields its progress from 0 to 1, and returns linear RGBA. */
export type RenderRound = (job: RenderJob) => AsyncGenerator<number, Float32Array>;

export interface Refinement {
  /** The fraction of the samples that is done. */
  progress: number;
  /** The updated image, present after each pair of rounds. */
  estimate?: ImageEstimate;
  /** The estimated time until all samples are done, at the speed of the last pair of rounds. */
  secondsLeft?: number;
}

/**
 * Renders until the budget is spent. A round is never cut short, since dropping its unfinished paths (the
 * long ones) would bias the image. Stratification and samples shared between pixels stay within a round, so
 * they do not correlate the halves.
 */
export async function* renderInHalves(
  job: RenderJob,
  budget: Budget,
  draw: RenderRound,
): AsyncGenerator<Refinement, ImageEstimate> {
  const { width, height } = job;
  const maxSamples = samplesOf(job);
  const halves: Float32Array[] = [];
  let linear: Float32Array | undefined;
  let spent: BudgetUsage | undefined;
  let secondsPerSample: number | undefined;
  const after = (samples: number): Refinement => ({
    progress: samples / maxSamples,
    secondsLeft: secondsPerSample && secondsPerSample * (maxSamples - samples),
  });

  for (let round = 0, count = nextSamples(maxSamples, budget); ;) {
    const samplesBefore = spent?.samples ?? 0;
    let [samples, start] = [samplesBefore, Date.now()];
    for (const [half, added] of [Math.ceil(count / 2), Math.floor(count / 2)].entries()) {
      if (added === 0) continue;
      const part = partOf(job, round++, added);
      const drawing = draw({ ...part, samplesBefore });
      let step = await drawing.next();
      for (; !step.done; step = await drawing.next()) {
        const paused = Date.now();
        yield after(samples + step.value * added);
        start += Date.now() - paused;
      }
      samples += added;
      linear = lerpArrays(linear, step.value, added / samples);
      halves[half] = lerpArrays(halves.at(half), luminances(step.value), added / (samplesBefore / 2 + added));
    }
    if (!linear) throw new Error('A picture needs at least one sample.');

    const estimate: ImageEstimate = {
      width,
      height,
      linear,
      samples,
      halves: samples > 1 ? [halves[0], halves[1]] : undefined,
    };
    const [noise, lastSeconds] = [noiseOf(estimate), (Date.now() - start) / 1000];
    if (spent) secondsPerSample = lastSeconds / count;
    spent = { samples, noise, seconds: (spent?.seconds ?? 0) + lastSeconds, lastSamples: count, lastSeconds };
    count = nextSamples(maxSamples, budget, spent);
    if (count === 0) return estimate;
    yield { ...after(samples), estimate };
  }
}
