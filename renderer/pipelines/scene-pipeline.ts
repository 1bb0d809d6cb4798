import type { WebGLRenderTarget } from 'three';
import type { Scene } from '../../core/scene';
import { isNoisy } from '../../core/world/world';
import { CloudPipeline } from './cloud/cloud-pipeline';
import type { Gpu } from './gpu/gpu';
import type { Pipeline, Slice } from './pipeline';
import { ModelSpherePipeline } from './sphere/model-sphere';
import { type CpuSphere, ReferenceSpherePipeline } from './sphere/reference-sphere';
import { WorldPipeline } from './world/world-pipeline';

/** Draws any view. A pipeline takes no memory until it is used. */
export class ScenePipeline implements Pipeline<Scene> {
  private readonly cloud: CloudPipeline;
  private readonly model: ModelSpherePipeline;
  private readonly reference: ReferenceSpherePipeline;
  private readonly world: WorldPipeline;

  constructor(gpu: Gpu, onCpu: CpuSphere) {
    this.cloud = new CloudPipeline(gpu);
    this.model = new ModelSpherePipeline(gpu);
    this.reference = new ReferenceSpherePipeline(gpu, onCpu);
    this.world = new WorldPipeline(gpu);
  }

  render(scene: Scene, sliceMs: number): AsyncGenerator<Slice> {
    if (scene.view === 'scene') return this.world.render(scene, sliceMs);
    if (scene.view === 'cloud') return this.cloud.render(scene, sliceMs);
    return scene.view === 'sphere-model'
      ? this.model.render(scene, sliceMs)
      : this.reference.render(scene, sliceMs);
  }

  /** For a picture that was put together from several, if its scene asks for that. */
  async *denoise(
    scene: Scene,
    picture: WebGLRenderTarget,
    samples: number,
    sliceMs: number,
  ): AsyncGenerator<Slice, Slice['denoised']> {
    return scene.view === 'scene' ? yield* this.world.denoise(scene, picture, samples, sliceMs) : undefined;
  }

  dispose(): void {
    for (const pipeline of [this.cloud, this.model, this.reference, this.world]) pipeline.dispose();
  }
}

/** The same picture with as little work as will show it. */
export function quickScene(scene: Scene): Scene {
  if (scene.view === 'cloud')
    return {
      ...scene,
      cloud: { ...scene.cloud, samples: 1 },
      isPreview: true,
    };
  if (scene.view === 'scene')
    return {
      ...scene,
      tracing: {
        ...scene.tracing,
        samples: 1,
        ...(!isNoisy(scene.tracing) && { frameSamples: 1 }),
      },
      isPreview: true,
    };
  const { sphere } = scene;
  return {
    ...scene,
    sphere: { ...sphere, modelSamples: Math.min(sphere.modelSamples, 8), referenceSamples: 1 },
    isPreview: true,
  };
}
