import { Cancelled, messageOf } from '../../../core/errors';
import type { Score } from '../../../core/comparison';
import type { Estimate } from '../../../core/monte-carlo/estimate';
import type { Refinement } from '../../../core/monte-carlo/halves';
import { type ImageError, imageError } from '../../../core/monte-carlo/image-error';
import type { Scene } from '../../../core/job/job';
import { previewOf } from '../../../core/job/job-of';
import type { Estimator } from '../estimator';
import { Derived } from '../gpu/derived';
import type { Size } from '../pipeline';

export interface JobSettings extends Size {
  isPreview: boolean;
  sliceMs: number;
}

/** One picture of a comparison. It can rest between steps for any time, as long as its estimator draws nothing else. */
export class Job {
  estimate?: Estimate;
  progress = 0;
  secondsLeft?: number;
  warnings: string[] = [];
  isDone = false;
  failure?: { cause: unknown };
  private readonly work: AsyncGenerator<Refinement, Estimate>;
  private readonly error = new Derived<ImageError>();

  constructor(
    private readonly estimator: Estimator,
    readonly scene: Scene,
    readonly settings: JobSettings,
  ) {
    const { width, height, isPreview, sliceMs } = settings;
    const drawn = isPreview ? previewOf(scene) : scene;
    this.work = estimator.estimate({ ...drawn, width, height }, sliceMs);
  }

  /** A failure ends the job, and is kept for whoever needs its picture. */
  async step(): Promise<void> {
    try {
      const { done, value } = await this.work.next();
      const { progress, secondsLeft, estimate }: Refinement = done ? { progress: 1, estimate: value } : value;
      [this.progress, this.secondsLeft, this.isDone] = [progress, secondsLeft, done === true];
      this.estimate = estimate ?? this.estimate;
      this.warnings = this.estimator.warnings;
    } catch (cause) {
      [this.failure, this.warnings, this.isDone] = [{ cause }, [messageOf(cause)], true];
      if (cause instanceof Cancelled) throw cause;
    }
  }

  against(truth: Job): Score {
    const [own, other] = [this, truth].map(({ settings, estimate }) =>
      settings.isPreview ? undefined : estimate,
    );
    const isComparable = own && other && own.width === other.width && own.height === other.height;
    return {
      error: isComparable ? this.error.get([own, other], () => imageError(own, other)) : undefined,
      warnings: this.warnings,
    };
  }
}
