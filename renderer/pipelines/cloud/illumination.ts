import { HalfFloatType, type WebGLRenderTarget } from 'three';
import type { CloudJob } from '../../../core/job/job';
import { usesEnvironment } from '../../../core/session/lighting';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { DATA_TEXTURE_WIDTH, dataTextureRows, floatTarget } from '../gpu/textures';
import type { EnvironmentLight } from '../lighting/environment';
import { DirectLight } from './direct-light';
import type { GpuGeometry } from './gpu-geometry';
import { Occlusion, occlusionUniforms } from './occlusion';

/** The view-independent lighting of one mesh: its shadows, each point's irradiance, and the octree's sums of it. */
export class Illumination {
  /** A token whose identity changes whenever the points' irradiance does. */
  version?: object;
  /** The transmitted irradiance at each point, and the point's visibility. */
  readonly irradiance: WebGLRenderTarget;
  private readonly direct: DirectLight;
  private readonly occlusion = new Memo<Occlusion>(dispose);
  private readonly lit = new Memo<Uniforms>();

  constructor(
    private readonly gpu: Gpu,
    private readonly geometry: GpuGeometry,
    private readonly light: EnvironmentLight,
  ) {
    const { pointCount } = geometry.cloud.uniforms;
    this.direct = new DirectLight(gpu, geometry);
    this.irradiance = floatTarget(DATA_TEXTURE_WIDTH, dataTextureRows(pointCount), { count: 2 });
    this.irradiance.textures[1].type = HalfFloatType;
  }

  occlusionFor({
    lighting: { mode, image, rotation },
    material: { ior: eta },
    cloud: { seed },
  }: CloudJob): Occlusion | undefined {
    if (mode !== 'occluded') return undefined;
    const { list } = this.light.samplesOf(image, seed);
    const { pointPositions, pointNormals } = this.geometry.cloud.uniforms;
    const { width, height } = this.irradiance;
    const receivers = { pointPositions, pointNormals, width, height };
    return this.occlusion.get(
      [list, rotation, eta],
      () => new Occlusion(this.gpu, this.geometry, receivers, { list, rotation, eta }),
    );
  }

  /**
   * The uniforms of shaders/cloud/light.glsl, points.glsl and octree.glsl. They are cached until the light or η
   * changes.
   */
  uniformsFor(job: CloudJob): Uniforms {
    const { light, lighting, cloud, material } = job;
    const { mode, image } = lighting;
    const [lightUniforms, occlusion] = [this.light.uniformsFor(job), this.occlusionFor(job)];
    const pose = usesEnvironment(lighting)
      ? [lighting.rotation, occlusion, occlusion?.count]
      : [light.theta, light.phi, cloud.shadows];
    if (job.isTimed) this.lit.dispose();
    const lit = this.lit.get([mode, mode === 'directional' || image, material.ior, ...pose], () => {
      const isOccluded = occlusion !== undefined;
      const uniforms = { ...this.geometry.cloud.uniforms, ...this.direct.draw(job), isOccluded };
      this.gpu.draw(
        { fragment: 'cloud/irradiance.frag' },
        { ...uniforms, ...lightUniforms, ...occlusionUniforms(occlusion) },
        this.irradiance,
      );
      const [pointIrradiance, pointVisibility] = this.irradiance.textures;
      return { ...uniforms, ...this.geometry.cloud.lit(pointIrradiance), pointVisibility };
    });
    this.version = lit;
    return { ...lit, ...lightUniforms };
  }

  dispose(): void {
    for (const resource of [this.direct, this.irradiance, this.occlusion]) resource.dispose();
  }
}
