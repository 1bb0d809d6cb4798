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

  /** Turns the sums into a picture. `count` is the samples per pixel, or a texture with each pixel's path count. */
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
