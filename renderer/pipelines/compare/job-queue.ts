import type { Scene } from '../../../core/job/job';
import { sameValue } from '../../../core/same-value';
import type { Estimator } from '../estimator';
import { Job, type JobSettings } from './job';

/** The pictures that one estimator draws in turn. One that is still wanted is kept from one comparison to the next, even if unfinished. */
export class JobQueue {
  /** Since the pictures were last asked for. */
  spentMs = 0;
  private jobs: Job[] = [];
  private started?: Job;
  private wanted: Job[] = [];

  constructor(private readonly estimator: Estimator) {}

  get isDone(): boolean {
    return this.wanted.every(({ isDone }) => isDone);
  }

  get progress(): number {
    return this.wanted.reduce((sum, { progress }) => sum + progress, 0) / this.wanted.length || 0;
  }

  /** Returns a job for each scene. A preview draws only the first, and only if no picture of the full size is there or on its way. */
  want(scenes: Scene[], settings: JobSettings): (Job | undefined)[] {
    const { width, height, isPreview } = settings;
    const known = this.jobs.filter(
      (job) =>
        !job.settings.isPreview &&
        !job.failure &&
        (isPreview || (job.settings.width === width && job.settings.height === height)),
    );
    const find = (scene: Scene): Job | undefined => known.find((job) => sameValue(job.scene, scene));
    for (const scene of isPreview ? scenes.slice(0, 1) : scenes)
      if (!find(scene)) known.push(new Job(this.estimator, scene, settings));

    const found = scenes.map(find);
    this.jobs = known.filter((job) => found.includes(job));
    this.wanted = [...new Set(found)].filter((job): job is Job => job?.settings.isPreview === isPreview);
    this.spentMs = 0;

    // The estimator cannot return to a picture once it has begun another.
    const { started } = this;
    const next = this.wanted.find(({ isDone }) => !isDone);
    if (!started || started.isDone || !next || next === started || !this.jobs.includes(started)) return found;
    this.jobs = this.jobs.filter((job) => job !== started);
    return this.want(scenes, settings);
  }

  async step(): Promise<void> {
    const start = performance.now();
    this.started = this.wanted.find(({ isDone }) => !isDone);
    await this.started?.step();
    this.spentMs += performance.now() - start;
  }

  dispose(): void {
    this.estimator.dispose();
  }
}
