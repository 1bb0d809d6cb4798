/** A job's sample count and seed, wherever its view keeps them. */
import type { RenderJob } from '../job/job';
import { pcgHash } from '../random';
import { patched, settingValue } from '../session/patch';
import { VIEWS } from '../views';

export function isMonteCarlo(job: RenderJob): boolean {
  return VIEWS[job.view].isMonteCarlo(job);
}

export function samplesOf(job: RenderJob): number {
  const key = VIEWS[job.view].samples(job);
  return key ? settingValue(job, key) : 1;
}

export function seedOf(job: RenderJob): number {
  return settingValue(job, VIEWS[job.view].seed);
}

/**
 * One of many independent parts of a picture. Its seed is hashed, so that runs with neighbouring seeds share no part.
 * The cloud's seed stays, since it places the points and makes no noise.
 */
export function partOf(job: RenderJob, index: number, samples: number): RenderJob {
  const [samplesKey, seedKey] = [VIEWS[job.view].samples(job), VIEWS[job.view].seed];
  return patched(job, {
    ...(samplesKey && { [samplesKey]: samples }),
    ...(seedKey !== 'cloud.seed' && { [seedKey]: pcgHash((pcgHash(seedOf(job)) + index) >>> 0) }),
    'tracing.denoise': false,
  });
}
