import type { Score } from '../../../core/comparison';
import { Cancelled, messageOf } from '../../../core/errors';
import type { RenderJob } from '../../../core/job/job';
import { previewOf } from '../../../core/job/job-of';
import type { ImageEstimate } from '../../../core/monte-carlo/estimate';
import type { Refinement } from '../../../core/monte-carlo/half-buffers';
import { imageError, type ImageError } from '../../../core/monte-carlo/image-error';
import type { Estimator } from '../estimator';
import { Memo } from '../gpu/memo';
import { mapYields, type Size } from '../pipeline';

/** The progress of a picture that is finished but for its timing. */
const TIMING_PROGRESS = 0.99;

export interface RenderSettings extends Size {
  isPreview: boolean;
  sliceMs: number;
  /** Whether a finished picture is followed by the timing of a frame. */
  isTimed?: boolean;
}

/** One picture of a comparison. It can pause between steps, as long as its estimator renders nothing else. */
export class Render {
  estimate?: ImageEstimate;
  progress = 0;
  secondsLeft?: number;
  frameMs?: number;
  warnings: string[] = [];
  isDone = false;
  failure?: { cause: unknown };
  private readonly work: AsyncGenerator<Refinement, ImageEstimate>;
  private readonly error = new Memo<ImageError>();

  constructor(
    private readonly estimator: Estimator,
    readonly job: RenderJob,
    readonly settings: RenderSettings,
  ) {
    this.work = this.run();
  }

  /** Renders one time slice. A failure ends the render, and is kept for whoever needs its picture. */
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

  against(groundTruth: Render): Score {
    const [own, other] = [this, groundTruth].map(({ settings, estimate }) =>
      settings.isPreview ? undefined : estimate,
    );
    const isComparable = own && other && own.width === other.width && own.height === other.height;
    return {
      error: isComparable ? this.error.get([own, other], () => imageError(own, other)) : undefined,
      frameMs: this.frameMs,
      warnings: this.warnings,
    };
  }

  private async *run(): AsyncGenerator<Refinement, ImageEstimate> {
    const { width, height, isPreview, isTimed, sliceMs } = this.settings;
    const job = { ...(isPreview ? previewOf(this.job) : this.job), width, height };
    const estimate = yield* this.estimator.estimate(job, sliceMs);
    if (!isTimed || isPreview) return estimate;
    const finished = { progress: TIMING_PROGRESS, estimate };
    yield finished;
    this.frameMs = yield* mapYields(this.estimator.time(job, sliceMs), () => finished);
    return estimate;
  }
}
