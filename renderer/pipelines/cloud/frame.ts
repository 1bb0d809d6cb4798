import type { WebGLRenderTarget } from 'three';
import type { Uniforms } from '../gpu/gpu';
import { floatTarget, PingPong } from '../gpu/textures';
import type { Size } from '../pipeline';

/** What one sample of every pixel sees, and the light gathered there. */
export interface SampleTargets {
  /** Position, normal and irradiance. */
  seen: WebGLRenderTarget;
  sums: WebGLRenderTarget;
}

/** The targets for pictures of one size. None takes any memory until it is drawn to. */
export class Frame {
  readonly first: SampleTargets;
  readonly later: SampleTargets;
  /** Holds a gather's state between two passes. */
  readonly scratch: WebGLRenderTarget;
  readonly lowOrders: WebGLRenderTarget;
  readonly picture: PingPong;
  readonly dots: WebGLRenderTarget;

  constructor({ width, height }: Size) {
    [this.first, this.later] = [0, 1].map(() => ({
      seen: floatTarget(width, height, { count: 3, depthBuffer: true }),
      sums: floatTarget(width, height),
    }));
    this.scratch = floatTarget(width, height);
    this.lowOrders = floatTarget(width, height);
    this.picture = new PingPong(() => floatTarget(width, height));
    this.dots = floatTarget(width, height, { depthBuffer: true });
  }

  dispose(): void {
    const { first, later } = this;
    for (const each of [
      first.seen,
      first.sums,
      later.seen,
      later.sums,
      this.scratch,
      this.lowOrders,
      this.picture,
      this.dots,
    ])
      each.dispose();
  }
}

/** Those of shaders/cloud/seen.glsl, or with the prefix `first` their like for a pixel's first sample. */
export function seenUniforms(
  prefix: string,
  { textures: [positions, normals, irradiance] }: WebGLRenderTarget,
): Uniforms {
  return {
    [`${prefix}Positions`]: positions,
    [`${prefix}Normals`]: normals,
    [`${prefix}Irradiance`]: irradiance,
  };
}
