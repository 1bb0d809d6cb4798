import { DataTexture, LinearFilter, LinearMipmapLinearFilter, SRGBColorSpace } from 'three';
import { SHADOW_MODE } from '../../../core/gpu-layout/scene';
import type { RenderJob } from '../../../core/job/job';
import type { Image } from '../../../core/lighting/image';
import { linearToSrgb } from '../../../core/optics/rgb';
import { lightDirection } from '../../../core/session/lighting';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import type { GpuMesh } from './gpu-mesh';
import { ShadowMap } from './shadow-map';

const SHADOW_SIDE = 2048;

/** The directional light on one mesh: its shadow map and its gobo. */
export class DirectLight {
  private readonly shadows: ShadowMap;
  private readonly gobo = new Memo<DataTexture>(dispose);

  constructor(
    gpu: Gpu,
    private readonly geometry: GpuMesh,
    keepsDepths = false,
  ) {
    this.shadows = new ShadowMap(gpu, geometry, SHADOW_SIDE, keepsDepths);
  }

  /** Draws the shadow map. Returns the uniforms of shaders/cloud/light.glsl, but for the environment's. */
  draw({ light, lighting: { mode, image }, cloud }: RenderJob): Uniforms {
    return {
      ...this.shadows.draw(lightDirection(light)),
      twoSided: this.geometry.mesh.sheet,
      shadowMode: SHADOW_MODE.indexOf(cloud.shadows),
      hasGobo: mode === 'filtered',
      goboTexture: mode === 'filtered' ? this.gobo.get([image], () => makeGoboTexture(image)) : null,
    };
  }

  dispose(): void {
    this.shadows.dispose();
    this.gobo.dispose();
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
