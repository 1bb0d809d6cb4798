import type { WebGLRenderTarget } from 'three';
import type { RenderJob } from '../../core/job/job';
import type { View } from '../../core/views';
import { CloudPipeline } from './cloud/cloud-pipeline';
import type { Gpu } from './gpu/gpu';
import type { Pipeline, RenderUpdate } from './pipeline';
import { ScenePipeline } from './scene/scene-pipeline';
import { ModelSpherePipeline } from './sphere/model-sphere';
import { type CpuSphere, ReferenceSpherePipeline } from './sphere/reference-sphere';
import { PreIntegrated } from './techniques/pre-integrated';
import { ScreenSpace } from './techniques/screen-space';
import { Separable } from './techniques/separable';
import { pipelineOf } from './techniques/technique-pipeline';

interface ViewPipeline extends Pipeline<RenderJob> {
  /** Denoises a picture that was averaged from several renders, if its job asks for that. */
  denoise?(
    job: RenderJob,
    picture: WebGLRenderTarget,
    samples: number,
    sliceMs: number,
  ): AsyncGenerator<RenderUpdate, RenderUpdate['denoised']>;
}
type ViewPipelineClass = new (gpu: Gpu, onCpu: CpuSphere) => ViewPipeline;

/** The pipeline that draws each row of core/views.ts. */
const PIPELINES: Record<View, ViewPipelineClass> = {
  cloud: CloudPipeline,
  'sphere-model': ModelSpherePipeline,
  'sphere-reference': ReferenceSpherePipeline,
  scene: ScenePipeline,
  'random-walk': ScenePipeline,
  'screen-space': pipelineOf(ScreenSpace),
  separable: pipelineOf(Separable),
  'pre-integrated': pipelineOf(PreIntegrated),
};

/** Draws any view. Each view's pipeline is made when it is first needed. */
export class AnyViewPipeline implements Pipeline<RenderJob> {
  private readonly made = new Map<ViewPipelineClass, ViewPipeline>();

  constructor(
    private readonly gpu: Gpu,
    private readonly onCpu: CpuSphere,
  ) {}

  of({ view }: RenderJob): ViewPipeline {
    const pipeline = this.made.get(PIPELINES[view]) ?? new PIPELINES[view](this.gpu, this.onCpu);
    this.made.set(PIPELINES[view], pipeline);
    return pipeline;
  }

  render(job: RenderJob, sliceMs: number): AsyncGenerator<RenderUpdate> {
    return this.of(job).render(job, sliceMs);
  }

  dispose(): void {
    for (const pipeline of this.made.values()) pipeline.dispose();
  }
}
