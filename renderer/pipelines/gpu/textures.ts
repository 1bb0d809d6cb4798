import {
  DataTexture,
  DataUtils,
  FloatType,
  HalfFloatType,
  NearestFilter,
  RedIntegerFormat,
  type RenderTargetOptions,
  RGBAFormat,
  RGBAIntegerFormat,
  UnsignedIntType,
  WebGLRenderTarget,
} from 'three';
import { DATA_TEXTURE_WIDTH } from '../../../core/limits';

export { DATA_TEXTURE_WIDTH };

export function dataTextureRows(count: number): number {
  return Math.ceil(count / DATA_TEXTURE_WIDTH);
}

/** An RGBA data texture with four values in each texel. The last row is padded. */
export function dataTexture(values: Float32Array | Uint32Array, width = DATA_TEXTURE_WIDTH): DataTexture {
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

/** A data texture with one 32-bit word in each texel. */
export function wordTexture(words: Uint32Array): DataTexture {
  const height = dataTextureRows(words.length);
  const padded = new Uint32Array(DATA_TEXTURE_WIDTH * height);
  padded.set(words);
  const texture = new DataTexture(padded, DATA_TEXTURE_WIDTH, height, RedIntegerFormat, UnsignedIntType);
  return Object.assign(texture, { needsUpdate: true });
}

/** A half-precision data texture of unit vectors, which are given as triples. */
export function directionTexture(directions: Float32Array): DataTexture {
  const height = dataTextureRows(directions.length / 3);
  const halves = new Uint16Array(4 * DATA_TEXTURE_WIDTH * height);
  for (let index = 0; index < directions.length / 3; index++)
    // The conversion truncates, so about half a unit in the last place is added to make it round.
    for (let axis = 0; axis < 3; axis++)
      halves[4 * index + axis] = DataUtils.toHalfFloat(directions[3 * index + axis] * (1 + 2 ** -11.5));
  const texture = new DataTexture(halves, DATA_TEXTURE_WIDTH, height, RGBAFormat, HalfFloatType);
  return Object.assign(texture, { needsUpdate: true });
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
  /** The target that was written last. */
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
