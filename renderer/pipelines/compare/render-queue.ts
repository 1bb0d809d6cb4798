import type { RenderJob } from '../../../core/job/job';
import { sameValue } from '../../../core/same-value';
import type { Estimator } from '../estimator';
import { Render, type RenderSettings } from './render';

/**
 * The renders that one estimator works through in turn. A render that is still wanted is kept from one comparison
 * to the next, even if unfinished.
 */
export class RenderQueue {
  /** The time spent rendering since the last call of `want`. */
  spentMs = 0;
  private renders: Render[] = [];
  private started?: Render;
  private wanted: Render[] = [];

  constructor(private readonly estimator: Estimator) {}

  get isDone(): boolean {
    return this.wanted.every(({ isDone }) => isDone);
  }

  get progress(): number {
    return this.wanted.reduce((sum, { progress }) => sum + progress, 0) / this.wanted.length || 0;
  }

  /**
   * Returns a render for each job. A preview renders only the first job, and only if no full-size render of it
   * exists or is under way.
   */
  want(jobs: RenderJob[], settings: RenderSettings): (Render | undefined)[] {
    const { width, height, isPreview } = settings;
    const known = this.renders.filter(
      (render) =>
        !render.settings.isPreview &&
        !render.failure &&
        (render.settings.isTimed === true || !settings.isTimed) &&
        (isPreview || (render.settings.width === width && render.settings.height === height)),
    );
    const find = (job: RenderJob): Render | undefined => known.find((render) => sameValue(render.job, job));
    for (const job of isPreview ? jobs.slice(0, 1) : jobs)
      if (!find(job)) known.push(new Render(this.estimator, job, settings));

    const found = jobs.map(find);
    this.renders = known.filter((render) => found.includes(render));
    this.wanted = [...new Set(found)].filter(
      (render): render is Render => render?.settings.isPreview === isPreview,
    );
    this.spentMs = 0;

    // The estimator cannot return to a picture once it has begun another.
    const { started } = this;
    const next = this.wanted.find(({ isDone }) => !isDone);
    if (!started || started.isDone || !next || next === started || !this.renders.includes(started))
      return found;
    this.renders = this.renders.filter((render) => render !== started);
    return this.want(jobs, settings);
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
