import type { Budget } from '../../core/monte-carlo/budget';
import { type Estimate, noiseFree } from '../../core/monte-carlo/estimate';
import { type Refinement, renderInHalves } from '../../core/monte-carlo/halves';
import { isMonteCarlo } from '../../core/monte-carlo/samples';
import type { Scene } from '../../core/job/job';
import type { Gpu } from './gpu/gpu';
import { mapYields, type Pipeline, type Slice } from './pipeline';
import { ScenePipeline } from './view-pipelines';
import type { CpuSphere } from './sphere/reference-sphere';
import { UploadedPicture } from './uploaded-picture';

/** Reading an unfinished picture back is not worth doing more often than this. */
const DRAFT_MS = 500;

/** Draws any view so that its noise is known. As a pipeline, it has a picture of a Monte Carlo view only at the end. */
export class Estimator implements Pipeline<Scene> {
  readonly pipeline: ScenePipeline;
  /** Those of the latest picture. */
  warnings: string[] = [];
  private readonly uploaded: UploadedPicture;

  constructor(
    private readonly gpu: Gpu,
    onCpu: CpuSphere,
    private readonly budget: Budget = {},
  ) {
    this.pipeline = new ScenePipeline(gpu, onCpu);
    this.uploaded = new UploadedPicture(gpu);
  }

  async *render(scene: Scene, sliceMs: number): AsyncGenerator<Slice> {
    if (!isMonteCarlo(scene)) return yield* this.pipeline.render(scene, sliceMs);
    const estimate = yield* mapYields(this.estimate(scene, sliceMs), ({ progress }) => ({ progress }));
    const picture = this.uploaded.of(estimate);
    const denoising = this.pipeline.of(scene).denoise?.(scene, picture, estimate.samples, sliceMs);
    const denoised = denoising && (yield* denoising);
    yield { progress: 1, picture, denoised, estimate, warnings: this.warnings };
  }

  /** The caller may stop at any yield. A preview is drawn in one round, so its noise is not known. */
  async *estimate(scene: Scene, sliceMs: number): AsyncGenerator<Refinement, Estimate> {
    this.warnings = [];
    if (isMonteCarlo(scene) && !scene.isPreview)
      return yield* renderInHalves(scene, this.budget, (round) =>
        mapYields(this.draw(round, sliceMs, Infinity), ({ progress }) => progress),
      );
    const { updateSeconds } = this.budget;
    const linear = yield* this.draw(scene, sliceMs, updateSeconds === undefined ? Infinity : DRAFT_MS);
    return scene.isPreview ? draftOf(scene, linear) : noiseFree(scene, linear);
  }

  dispose(): void {
    this.pipeline.dispose();
    this.uploaded.dispose();
  }

  /** Yields the unfinished picture at most once in `draftMs`, and returns the finished one. */
  private async *draw(
    scene: Scene,
    sliceMs: number,
    draftMs: number,
  ): AsyncGenerator<Refinement, Float32Array> {
    let picture: Slice['picture'];
    let readAt = performance.now();
    for await (const slice of this.pipeline.render(scene, sliceMs)) {
      const { progress, warnings = this.warnings } = slice;
      [picture, this.warnings] = [slice.picture ?? picture, warnings];
      if (slice.picture && progress < 1 && performance.now() - readAt > draftMs) {
        yield { progress, estimate: draftOf(scene, await this.gpu.readFloats(slice.picture)) };
        readAt = performance.now();
      } else yield { progress };
    }
    if (!picture) throw new Error('The pipeline ended without a picture.');
    return this.gpu.readFloats(picture);
  }
}

function draftOf({ width, height }: Scene, linear: Float32Array): Estimate {
  return { width, height, linear, samples: 1 };
}
