import type { WebGLRenderTarget } from 'three';
import { meanTransmittance } from '../../../core/optics/fresnel';
import { rgb } from '../../../core/optics/rgb';
import type { WorldScene } from '../../../core/scene';
import { usesEnvironment } from '../../../core/session/lighting';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { StageLight } from '../lighting/environment';
import { SampledProfile } from '../model/sampled-profile';
import { cameraUniforms } from '../view-matrices';
import type { PackedWorld } from './gpu-world';

/** A scene with its camera, its sky and its filling: what all three renderers start from. */
export interface Staged {
  packed: PackedWorld;
  features: Omit<Shader, 'fragment'>;
  uniforms: Uniforms;
  hasSky: boolean;
  warnings: string[];
}

/** How many samples a renderer has finished, and its picture when there is a new one. */
export interface Samples {
  samples: number;
  picture?: WebGLRenderTarget;
  warnings?: string[];
}

export class WorldStage {
  private readonly light: StageLight;
  private readonly profile: SampledProfile;

  constructor(gpu: Gpu) {
    this.light = new StageLight(gpu);
    this.profile = new SampledProfile(gpu);
  }

  async of(scene: WorldScene, packed: PackedWorld): Promise<Staged> {
    const {
      world,
      material,
      scale,
      bound,
      tracing: { renderer },
    } = scene;
    const lighting = world.sharesLight ? scene.lighting : { ...scene.lighting, mode: 'directional' as const };
    const hasSky = usesEnvironment(lighting);
    const modelled =
      bound && renderer === 'path' && packed.widestModelled > 0
        ? await this.profile.of(bound, scale * packed.widestModelled, true)
        : undefined;
    const defines = {
      ...packed.features.defines,
      DIRECT: false,
      ...modelled?.defines,
      HAS_MODEL: modelled !== undefined,
      HAS_SKY: hasSky,
    };
    const uniforms = {
      // Ambient light falls on surfaces that have no boundary to pass.
      ...this.light.uniformsFor({ ...scene, lighting, material: { ...material, ior: 1 } }),
      ...cameraUniforms(scene),
      ...packed.uniforms,
      ...modelled?.uniforms,
      showsBackground: lighting.background,
      showsSurface: scene.showsSurface,
      backgroundColor: world.background,
      skyGrid: hasSky ? this.light.gridOf(lighting.image) : null,
      blurredSky: hasSky && renderer === 'hybrid' ? this.light.blurredOf(lighting.image) : null,
      scattering: rgb((c) => scale * material.sigmaS[c]),
      g: material.g,
      eta: material.ior,
      meanTransmittance: meanTransmittance(material.ior),
      widest: packed.widestModelled,
      millimetres: scale,
    };
    return {
      packed,
      features: { ...packed.features, defines, model: modelled?.model },
      uniforms,
      hasSky,
      warnings: renderer === 'path' ? [...packed.warnings, ...(modelled?.warnings ?? [])] : [],
    };
  }

  dispose(): void {
    for (const resource of [this.light, this.profile]) resource.dispose();
  }
}
