import {
  DataTexture,
  HalfFloatType,
  LinearFilter,
  LinearMipmapLinearFilter,
  SRGBColorSpace,
  type WebGLRenderTarget,
} from 'three';
import { SHADOW_MODE } from '../../../core/gpu-layout/scene';
import type { CloudJob } from '../../../core/job/job';
import type { Image } from '../../../core/lighting/image';
import { linearToSrgb } from '../../../core/optics/rgb';
import { lightDirection, usesEnvironment } from '../../../core/session/lighting';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { DATA_TEXTURE_WIDTH, dataTextureRows, floatTarget } from '../gpu/textures';
import type { EnvironmentLight } from '../lighting/environment';
import type { GpuGeometry } from './gpu-geometry';
import { Occlusion } from './occlusion';
import { ShadowMap } from './shadow-map';

const SHADOW_SIDE = 2048;

/** The view-independent lighting of one mesh: its shadows, each point's irradiance, and the octree's sums of it. */
export class Illumination {
  /** A token whose identity changes whenever the points' irradiance does. */
  version?: object;
  /** The transmitted irradiance at each point, and the point's visibility. */
  readonly irradiance: WebGLRenderTarget;
  private readonly shadows: ShadowMap;
  private readonly gobo = new Memo<DataTexture>(dispose);
  private readonly occlusion = new Memo<Occlusion>(dispose);
  private readonly lit = new Memo<Uniforms>();

  constructor(
    private readonly gpu: Gpu,
    private readonly geometry: GpuGeometry,
    private readonly light: EnvironmentLight,
  ) {
    const { pointCount } = geometry.cloud.uniforms;
    this.shadows = new ShadowMap(gpu, geometry, SHADOW_SIDE);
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
    return this.occlusion.get(
      [list, rotation, eta],
      () => new Occlusion(this.gpu, this.geometry, { list, rotation, eta }),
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
    const lit = this.lit.get([mode, mode === 'directional' || image, material.ior, ...pose], () => {
      const uniforms = {
        ...this.geometry.cloud.uniforms,
        ...this.shadows.draw(lightDirection(light)),
        twoSided: this.geometry.source.mesh.sheet,
        shadowMode: SHADOW_MODE.indexOf(cloud.shadows),
        hasGobo: mode === 'filtered',
        goboTexture: mode === 'filtered' ? this.gobo.get([image], () => makeGoboTexture(image)) : null,
        isOccluded: occlusion !== undefined,
      };
      const occluded = occlusion?.uniforms ?? { shadowedSums: null, unshadowedSums: null };
      this.gpu.draw(
        { fragment: 'cloud/irradiance.frag' },
        { ...uniforms, ...lightUniforms, ...occluded },
        this.irradiance,
      );
      const [pointIrradiance, pointVisibility] = this.irradiance.textures;
      return { ...uniforms, ...this.geometry.cloud.lit(pointIrradiance), pointVisibility };
    });
    this.version = lit;
    return { ...lit, ...lightUniforms };
  }

  dispose(): void {
    for (const resource of [this.shadows, this.irradiance, this.gobo, this.occlusion]) resource.dispose();
  }
}

/** The gobo is stored as 8-bit sRGB, which every GPU can filter, and filters in linear space. */
function makeGoboTexture({ width, height, rgba }: Image): DataTexture {
  const bytes = new Uint8Array(rgba.length);
  for (let at = 0; at < rgba.length; at++) bytes[at] = Math.round(255 * linearToSrgb(Math.min(rgba[at], 1)));
  const settings = {
    colorSpace: SRGBColorSpace,
    generateMipmaps: true,
    minFilter: LinearMipmapLinearFilter,
    magFilter: LinearFilter,
    needsUpdate: true,
  };
  return Object.assign(new DataTexture(bytes, width, height), settings);
}
