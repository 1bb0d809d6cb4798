import { clamp } from './numbers';
import type { Tone } from './session/lighting';

/** Tone maps linear RGBA on the CPU, as shaders/display/tone.glsl does on the GPU. */
export function displayedOf(linear: Float32Array, { exposure, gamma }: Tone): Uint8Array {
  return Uint8Array.from(linear, (value, at) =>
    at % 4 === 3 ? 255 : Math.round(255 * clamp(value * 2 ** exposure, 0, 1) ** (1 / gamma)),
  );
}
