import {
  DataTexture,
  FloatType,
  NearestFilter,
  type RenderTargetOptions,
  RGBAFormat,
  RGBAIntegerFormat,
  UnsignedIntType,
  WebGLRenderTarget,
} from 'three';

/** Lists are laid out in rows of this many texels: the least that WebGL2 allows a texture. */
export const LIST_WIDTH = 2048;

export function listRows(count: number): number {
  return Math.ceil(count / LIST_WIDTH);
}

/** Four numbers make a texel. The last row is padded. */
export function dataTexture(values: Float32Array | Uint32Array, width = LIST_WIDTH): DataTexture {
  const height = Math.ceil(values.length / 4 / width) || 1;
  const isFloat = values instanceof Float32Array;
  const padded = new (isFloat ? Float32Array : Uint32Array)(4 * width * height);
  padded.set(values);
  const texture = isFloat
    ? new DataTexture(padded, width, height, RGBAFormat, FloatType)
    : new DataTexture(padded, width, height, RGBAIntegerFormat, UnsignedIntType);
  texture.needsUpdate = true;
  return texture;
}

export function floatTarget(
  width: number,
  height: number,
  options: RenderTargetOptions = {},
): WebGLRenderTarget {
  const unfiltered = { minFilter: NearestFilter, magFilter: NearestFilter };
  return new WebGLRenderTarget(width, height, {
    type: FloatType,
    depthBuffer: false,
    ...unfiltered,
    ...options,
  });
}

/** Two targets that take turns, since a pass cannot read what it writes. */
export class PingPong {
  /** The one written last. */
  front: WebGLRenderTarget;
  back: WebGLRenderTarget;

  constructor(create: () => WebGLRenderTarget) {
    [this.front, this.back] = [create(), create()];
  }

  swap(): void {
    [this.front, this.back] = [this.back, this.front];
  }

  dispose(): void {
    this.front.dispose();
    this.back.dispose();
  }
}
