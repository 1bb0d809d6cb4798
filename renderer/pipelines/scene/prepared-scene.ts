import type { WebGLRenderTarget } from 'three';
import type { RenderJob } from '../../../core/job/job';
import { usedMaterials } from '../../../core/scene/scene';
import { usesEnvironment } from '../../../core/session/lighting';
import { diagnosticUniforms } from '../gpu/diagnostics';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { Memo } from '../gpu/memo';
import { EnvironmentLight } from '../lighting/environment';
import { cameraUniforms } from '../view-matrices';
import type { PackedScene } from './gpu-scene';
import { checkUserSdfs } from './inspect';
import { ModelMaterials } from './model-materials';
import { randomWalkWarnings } from './walk-warnings';

/** A scene with its camera, environment and interior medium: what all three renderers start from. */
export interface PreparedScene {
  packed: PackedScene;
  features: Omit<Shader, 'fragment'>;
  uniforms: Uniforms;
  hasEnvironmentMap: boolean;
  /** A blurred copy of the capped environment, which is the part that the random walk finds without light sampling. */
  blurredEnvironment?: Float32Array;
  warnings: string[];
}

/** How many samples a renderer has finished, and its picture when there is a new one. */
export interface Samples {
  samples: number;
  picture?: WebGLRenderTarget;
  warnings?: string[];
}

/** The environment cap that clamps nothing: close to the largest single-precision float. */
const NO_CAP = 1e38;

export class ScenePreparer {
  private readonly light: EnvironmentLight;
  private readonly models: ModelMaterials;

  private readonly sdfCheck = new Memo<Promise<void>>();

  constructor(private readonly gpu: Gpu) {
    this.light = new EnvironmentLight(gpu);
    this.models = new ModelMaterials(gpu);
  }

  async of(job: RenderJob, packed: PackedScene): Promise<PreparedScene> {
    const {
      world,
      material,
      scale,
      bssrdf,
      tracing: { renderer },
    } = job;
    const { generated } = packed.features;
    await this.sdfCheck.get([generated?.glsl], () =>
      checkUserSdfs(this.gpu, generated, Number(packed.uniforms.userSdfCount)),
    );
    const lighting = world.sharesLight ? job.lighting : { ...job.lighting, mode: 'directional' as const };
    const hasEnvironmentMap = usesEnvironment(lighting);
    const sampledProfile =
      bssrdf && renderer === 'path' && packed.maxProbeRadius > 0
        ? await this.models.of(job, bssrdf, scale * packed.maxProbeRadius)
        : undefined;
    const isGuided = renderer === 'path' && packed.guided.length > 0 && !job.isPlainWalk;
    const capped = isGuided && hasEnvironmentMap ? this.light.cappedOf(lighting.image) : undefined;
    const sampledLightCount = packed.lights.length + Number(capped !== undefined);
    const hasQuads = packed.lights.some(({ kind }) => kind === 'square');
    const pathDefines = {
      HAS_LIGHTS: packed.lights.length > 0,
      HAS_QUADS: hasQuads,
      HAS_BOUNDARY_NEE: isGuided && sampledLightCount > 0,
      HAS_SHADED_SURFACES: hasQuads || usedMaterials(world).some(({ kind }) => kind !== 'smooth'),
    };
    const defines = {
      ...(renderer === 'path' && pathDefines),
      ...packed.features.defines,
      EVALUATE_MODEL: false,
      ...sampledProfile?.defines,
      HAS_MODEL: sampledProfile !== undefined,
      HAS_ENVIRONMENT: hasEnvironmentMap,
    };
    const uniforms = {
      // Ambient light falls on opaque surfaces, so its irradiance map is made without a Fresnel boundary.
      ...this.light.uniformsFor({ ...job, lighting, material: { ...material, ior: 1 } }, renderer !== 'path'),
      ...cameraUniforms(job),
      ...diagnosticUniforms(job),
      ...packed.uniforms,
      ...sampledProfile?.uniforms,
      showsBackground: lighting.background,
      showsSurface: job.showsSurface,
      backgroundColor: world.background,
      ...this.light.samplingTableOf(hasEnvironmentMap ? lighting.image : undefined, capped?.excess),
      sampledLightCount,
      environmentCap: capped?.cap ?? NO_CAP,
      excessCount: (capped?.excess.length ?? 0) / 4,
      excessPower: capped?.excessPower ?? 0,
      prefilteredEnvironment:
        hasEnvironmentMap && renderer === 'hybrid' ? this.light.prefilteredOf(lighting.image) : null,
      usesDwivedi: !job.isPlainWalk,
      maxProbeRadius: packed.maxProbeRadius,
      mmPerUnit: scale,
    };
    return {
      packed,
      features: { ...packed.features, defines, model: sampledProfile?.model },
      uniforms,
      hasEnvironmentMap,
      blurredEnvironment: capped?.blurred,
      warnings:
        renderer === 'path'
          ? [...packed.warnings, ...randomWalkWarnings(job, packed), ...(sampledProfile?.warnings ?? [])]
          : [],
    };
  }

  dispose(): void {
    for (const resource of [this.light, this.models]) resource.dispose();
  }
}
