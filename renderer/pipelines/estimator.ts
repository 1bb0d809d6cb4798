import type { RenderJob } from '../../core/job/job';
import type { Budget } from '../../core/monte-carlo/budget';
import { type ImageEstimate, noiseFree } from '../../core/monte-carlo/estimate';
import { type Refinement, renderInHalves } from '../../core/monte-carlo/half-buffers';
import { isMonteCarlo } from '../../core/monte-carlo/samples';
import { frameTime } from './frame-time';
import type { Gpu } from './gpu/gpu';
import { mapYields, type Pipeline, type RenderUpdate } from './pipeline';
import type { CpuSphere } from './sphere/reference-sphere';
import { UploadedPicture } from './uploaded-picture';
import { AnyViewPipeline } from './view-pipelines';

/** Reading an unfinished picture back is not worth doing more often than this. */
const DRAFT_MS = 500;

/** Renders any view with an estimate of its noise. As a pipeline, it yields a Monte Carlo picture only at the end. */
export class Estimator implements Pipeline<RenderJob> {
  readonly pipeline: AnyViewPipeline;
  /** The warnings of the latest picture. */
  warnings: string[] = [];
  private readonly uploaded: UploadedPicture;

  constructor(
    private readonly gpu: Gpu,
    onCpu: CpuSphere,
    private readonly budget: Budget = {},
  ) {
    this.pipeline = new AnyViewPipeline(gpu, onCpu);
    this.uploaded = new UploadedPicture(gpu);
  }

  async *render(job: RenderJob, sliceMs: number): AsyncGenerator<RenderUpdate> {
    if (!isMonteCarlo(job)) return yield* this.pipeline.render(job, sliceMs);
    const estimate = yield* mapYields(this.estimate(job, sliceMs), ({ progress }) => ({ progress }));
    const picture = this.uploaded.of(estimate);
    const denoising = this.pipeline.of(job).denoise?.(job, picture, estimate.samples, sliceMs);
    const denoised = denoising && (yield* denoising);
    yield { progress: 1, picture, denoised, estimate, warnings: this.warnings };
  }

  /** The caller may stop at any yield. A preview is drawn in one round, so its noise is not known. */
  async *estimate(job: RenderJob, sliceMs: number): AsyncGenerator<Refinement, ImageEstimate> {
    this.warnings = [];
    if (isMonteCarlo(job) && !job.isPreview)
      return yield* renderInHalves(job, this.budget, (round) =>
        mapYields(this.draw(round, sliceMs, Infinity), ({ progress }) => progress),
      );
    const { updateSeconds } = this.budget;
    const linear = yield* this.draw(job, sliceMs, updateSeconds === undefined ? Infinity : DRAFT_MS);
    return job.isPreview ? draftOf(job, linear) : noiseFree(job, linear);
  }

  /** Times a frame of a job that has just been rendered; see `frameTime`. */
  time(job: RenderJob, sliceMs: number): AsyncGenerator<void, number> {
    return frameTime(this.gpu, this.pipeline, job, sliceMs);
  }

  dispose(): void {
    this.pipeline.dispose();
    this.uploaded.dispose();
  }

  /** Yields the unfinished picture at most once in `draftMs`, and returns the finished one. */
  private async *draw(
    job: RenderJob,
    sliceMs: number,
    draftMs: number,
  ): AsyncGenerator<Refinement, Float32Array> {
    let picture: RenderUpdate['picture'];
    let readAt = performance.now();
    for await (const update of this.pipeline.render(job, sliceMs)) {
      const { progress, warnings = this.warnings } = update;
      [picture, this.warnings] = [update.picture ?? picture, warnings];
      if (update.picture && progress < 1 && performance.now() - readAt > draftMs) {
        yield { progress, estimate: draftOf(job, await this.gpu.readFloats(update.picture)) };
        readAt = performance.now();
      } else yield { progress };
    }
    if (!picture) throw new Error('The pipeline ended without a picture.');
    return this.gpu.readFloats(picture);
  }
}

function draftOf({ width, height }: RenderJob, linear: Float32Array): ImageEstimate {
  return { width, height, linear, samples: 1 };
}
