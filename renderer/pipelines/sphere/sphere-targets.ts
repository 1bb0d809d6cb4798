import type { Texture, WebGLRenderTarget } from 'three';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { floatTarget, PingPong } from '../gpu/textures';
import type { Size } from '../pipeline';

/** The targets of one size for either sphere: its running state, and its picture. */
export class SphereTargets {
  readonly state: PingPong;
  private readonly picture: WebGLRenderTarget;

  constructor({ width, height }: Size, stateTextures: number) {
    this.state = new PingPong(() => floatTarget(width, height, { count: stateTextures }));
    this.picture = floatTarget(width, height);
  }

  /** `count` is the samples in every pixel, or a texture with each pixel's paths. */
  resolve(gpu: Gpu, viewUniforms: Uniforms, sums: Texture, count: number | Texture): WebGLRenderTarget {
    const counted =
      typeof count === 'number' ? { paths: 3 * count, counters: null } : { paths: 0, counters: count };
    gpu.draw({ fragment: 'sphere/resolve.frag' }, { ...viewUniforms, sums, ...counted }, this.picture);
    return this.picture;
  }

  dispose(): void {
    this.state.dispose();
    this.picture.dispose();
  }
}
