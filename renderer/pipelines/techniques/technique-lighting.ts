import type { WebGLRenderTarget } from 'three';
import type { MeshJob } from '../../../core/job/job';
import { usesEnvironment } from '../../../core/session/lighting';
import { DirectLight } from '../cloud/direct-light';
import type { GpuMesh } from '../cloud/gpu-mesh';
import { Occlusion, occlusionDirections, occlusionUniforms } from '../cloud/occlusion';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import type { EnvironmentLight } from '../lighting/environment';
import { mapYields } from '../pipeline';

/** The light on one mesh, with its shadows. With no points to hold it, an environment's occlusion is found per pixel. */
export class TechniqueLighting {
  private readonly direct: DirectLight;
  private readonly shadowed = new Memo<Uniforms>();
  private readonly occlusion = new Memo<Occlusion>(dispose);

  constructor(
    private readonly gpu: Gpu,
    private readonly mesh: GpuMesh,
    private readonly environment: EnvironmentLight,
  ) {
    this.direct = new DirectLight(gpu, mesh, true);
  }

  /** The uniforms of shaders/cloud/light.glsl. */
  uniformsFor(job: MeshJob): Uniforms {
    const { light, lighting, cloud } = job;
    if (job.isTimed && !usesEnvironment(lighting)) this.shadowed.dispose();
    const inputs = [light.theta, light.phi, lighting.mode, lighting.image, cloud.shadows];
    return {
      ...this.shadowed.get(inputs, () => this.direct.draw(job)),
      ...this.environment.uniformsFor(job),
    };
  }

  /** Yields its progress, and returns the uniforms of shaders/cloud/occlusion-sums.glsl for the pixels of `gBuffer`. */
  async *occlude(
    job: MeshJob,
    gBuffer: WebGLRenderTarget,
    sliceMs: number,
  ): AsyncGenerator<number, Uniforms> {
    const { lighting, camera, material, cloud, width, height } = job;
    if (lighting.mode !== 'occluded') return occlusionUniforms();
    const { list } = this.environment.samplesOf(lighting.image, cloud.seed);
    const [light, directions] = [
      { list, rotation: lighting.rotation, eta: material.ior },
      occlusionDirections(job),
    ];
    const [pointPositions, pointNormals] = gBuffer.textures;
    const occlusion = this.occlusion.get(
      [gBuffer, JSON.stringify(camera), directions, ...Object.values(light)],
      () => new Occlusion(this.gpu, this.mesh, { pointPositions, pointNormals, width, height }, light),
    );
    yield* mapYields(occlusion.gather(directions, sliceMs), () => occlusion.count / directions);
    return occlusionUniforms(occlusion);
  }

  dispose(): void {
    this.direct.dispose();
    this.occlusion.dispose();
  }
}
