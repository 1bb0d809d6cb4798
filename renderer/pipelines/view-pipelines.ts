import type { WebGLRenderTarget } from 'three';
import type { Scene } from '../../core/job/job';
import type { View } from '../../core/views';
import { CloudPipeline } from './cloud/cloud-pipeline';
import type { Gpu } from './gpu/gpu';
import type { Pipeline, Slice } from './pipeline';
import { ModelSpherePipeline } from './sphere/model-sphere';
import { type CpuSphere, ReferenceSpherePipeline } from './sphere/reference-sphere';
import { WorldPipeline } from './world/world-pipeline';

interface ViewPipeline extends Pipeline<Scene> {
  /** Filters a picture that was put together from several, if its job asks for that. */
  denoise?(
    job: Scene,
    picture: WebGLRenderTarget,
    samples: number,
    sliceMs: number,
  ): AsyncGenerator<Slice, Slice['denoised']>;
}
type ViewPipelineClass = new (gpu: Gpu, onCpu: CpuSphere) => ViewPipeline;

/** The pipeline that draws each row of core/views.ts. */
const PIPELINES: Record<View, ViewPipelineClass> = {
  cloud: CloudPipeline,
  'sphere-model': ModelSpherePipeline,
  'sphere-reference': ReferenceSpherePipeline,
  scene: WorldPipeline,
  'random-walk': WorldPipeline,
};

/** Draws any view. Each view's pipeline is made when it is first needed. */
export class ScenePipeline implements Pipeline<Scene> {
  private readonly made = new Map<ViewPipelineClass, ViewPipeline>();

  constructor(
    private readonly gpu: Gpu,
    private readonly onCpu: CpuSphere,
  ) {}

  of({ view }: Scene): ViewPipeline {
    const pipeline = this.made.get(PIPELINES[view]) ?? new PIPELINES[view](this.gpu, this.onCpu);
    this.made.set(PIPELINES[view], pipeline);
    return pipeline;
  }

  render(job: Scene, sliceMs: number): AsyncGenerator<Slice> {
    return this.of(job).render(job, sliceMs);
  }

  dispose(): void {
    for (const pipeline of this.made.values()) pipeline.dispose();
  }
}
