import type { WebGLRenderTarget } from 'three';
import { length, subtract } from '../../../core/geometry/vector';
import type { RenderJob } from '../../../core/job/job';
import { denoiserStrength, isDenoised, sampleCount, shownAov } from '../../../core/session/tracing';
import { SvgfDenoiser } from '../denoise/svgf';
import type { Gpu } from '../gpu/gpu';
import { RenderTargetCache } from '../gpu/render-target-cache';
import { GBuffer, gBufferTarget } from '../hybrid/g-buffer';
import { HybridRenderer } from '../hybrid/hybrid-renderer';
import { type Pose, poseOf, previousPose } from '../hybrid/motion';
import { ObjectClouds } from '../hybrid/object-clouds';
import { SceneAudit } from '../hybrid/scene-audit';
import { mapYields, type Pipeline, type RenderUpdate } from '../pipeline';
import { GpuScene } from './gpu-scene';
import { pickAt } from './inspect';
import { PathTracer } from './path-tracer';
import { ScenePreparer } from './prepared-scene';

/** A still picture is denoised again each time its samples have grown this much. */
const DENOISE_GROWTH = 1.6;
/** A still picture's motion is that of its animations over this many seconds. */
const STILL_INTERVAL = 1 / 30;

/** Runs one of the scene's renderers, and the denoiser after it. Previews are the frames of a film: each remembers the last. */
export class ScenePipeline implements Pipeline<RenderJob> {
  private readonly world: GpuScene;
  private readonly stage: ScenePreparer;
  private readonly paths: PathTracer;
  private readonly gBuffer: GBuffer;
  private readonly clouds: ObjectClouds;
  private readonly audit: SceneAudit;
  private readonly hybrid: HybridRenderer;
  private readonly denoiser: SvgfDenoiser;
  /** What the middle of each pixel sees. */
  private readonly centres: RenderTargetCache<WebGLRenderTarget>;
  private latest?: RenderJob;
  private lastFrame?: Pose;
  private frameCount = 0;

  constructor(private readonly gpu: Gpu) {
    this.world = new GpuScene(gpu);
    this.stage = new ScenePreparer(gpu);
    this.paths = new PathTracer(gpu);
    this.gBuffer = new GBuffer(gpu);
    this.clouds = new ObjectClouds(gpu);
    this.audit = new SceneAudit(gpu, this.clouds);
    this.hybrid = new HybridRenderer(gpu, this.gBuffer, this.clouds);
    this.denoiser = new SvgfDenoiser(gpu);
    this.centres = new RenderTargetCache(gpu, gBufferTarget);
  }

  async *render(job: RenderJob, sliceMs: number): AsyncGenerator<RenderUpdate> {
    const { tracing, isPreview } = job;
    const [denoises, isHybrid, budget] = [
      isDenoised(tracing),
      tracing.renderer === 'hybrid',
      sampleCount(tracing),
    ];
    const prepared = await this.stage.of(job, this.world.of(job));
    const pose = poseOf(job, prepared.packed);
    const pick: RenderUpdate['pick'] = (place) =>
      pickAt(this.gpu, this.world.of(this.latest ?? job), this.latest ?? job, place);
    const lasting = { pick, tone: toneOfAov(job) };
    this.latest = job;
    const audited = yield* mapYields(this.audit.warnings(job, prepared, sliceMs), () => ({ progress: 0 }));

    const centres = this.centres.of(job);
    if (isHybrid || denoises) {
      const previous = isPreview
        ? this.lastFrame
        : shownAov(tracing) === 'motion'
          ? previousPose(job, pose, STILL_INTERVAL)
          : pose;
      for await (const _ of this.gBuffer.draw(job, prepared, previous ?? pose, [0, 0], centres, sliceMs))
        yield { progress: 0 };
      this.centres.shown = centres;
    }

    // The denoiser needs new noise in every frame, and a lone sample where its guide is.
    const frame = denoises && isPreview ? ++this.frameCount : 0;
    const centred = frame > 0 && budget === 1 ? { stratified: true, jitter: false } : {};
    const results = isHybrid
      ? this.hybrid.render(job, prepared, centres, frame, sliceMs)
      : this.paths.render(
          { ...job, tracing: { ...tracing, ...centred, seed: tracing.seed + frame } },
          prepared,
          sliceMs,
        );
    let denoisedAt = 0;
    for await (const { samples, picture, warnings = prepared.warnings } of results) {
      const slice = { ...lasting, progress: samples / budget, warnings: [...warnings, ...audited] };
      const endsFrame = picture !== undefined && isPreview === true && samples === budget;
      if (endsFrame) this.lastFrame = pose;
      const strength = denoises ? denoiserStrength(samples) : 0;
      if (!picture || strength === 0) yield { ...slice, picture };
      else if (samples < budget && samples < DENOISE_GROWTH * denoisedAt) yield slice;
      else {
        denoisedAt = samples;
        const denoised = this.denoiser.filter(job, picture, centres, strength, endsFrame);
        await this.gpu.finish();
        yield { ...slice, picture, denoised: { picture: denoised, strength } };
      }
    }
  }

  /** Filters a still picture that has this many samples, unless the scene is not denoised or they are too many. */
  async *denoise(
    job: RenderJob,
    picture: WebGLRenderTarget,
    samples: number,
    sliceMs: number,
  ): AsyncGenerator<RenderUpdate, RenderUpdate['denoised']> {
    const strength = isDenoised(job.tracing) ? denoiserStrength(samples) : 0;
    if (strength === 0) return undefined;
    const prepared = await this.stage.of(job, this.world.of(job));
    const [centres, pose] = [this.centres.of(job), poseOf(job, prepared.packed)];
    for await (const _ of this.gBuffer.draw(job, prepared, pose, [0, 0], centres, sliceMs))
      yield { progress: 1 };
    return { picture: this.denoiser.filter(job, picture, centres, strength, false), strength };
  }

  dispose(): void {
    for (const resource of [
      this.world,
      this.stage,
      this.paths,
      this.gBuffer,
      this.clouds,
      this.audit,
      this.hybrid,
      this.denoiser,
      this.centres,
    ])
      resource.dispose();
  }
}

/** A buffer that holds no light is not exposed like a picture. Depth is white at twice the distance of the camera's target. */
function toneOfAov({ tracing, camera }: RenderJob): RenderUpdate['tone'] {
  const buffer = shownAov(tracing);
  if (buffer === 'picture' || buffer === 'reflection') return undefined;
  const exposure = buffer === 'depth' ? -Math.log2(2 * length(subtract(camera.position, camera.target))) : 0;
  return { exposure, gamma: buffer === 'material' ? 2.2 : 1 };
}
