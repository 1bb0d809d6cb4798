import { WebGLRenderTarget } from 'three';
import type { Picture } from '../../core/gpu-tasks';
import type { Tone } from '../../core/session/lighting';
import type { Gpu, Uniforms } from './gpu/gpu';
import type { Shown, Size } from './pipeline';

export function toneUniforms({ exposure, gamma }: Tone, { width, height }: Size): Uniforms {
  return { outputSize: [width, height], gain: 2 ** exposure, gamma };
}

/** Tone maps linear radiance for display. A null target is the canvas. */
export function showPicture(
  gpu: Gpu,
  { picture, denoised, tone: own }: Shown,
  tone: Tone,
  target: WebGLRenderTarget | null,
): void {
  gpu.draw(
    { fragment: 'display/tone.frag' },
    { ...toneUniforms(own ?? tone, target ?? gpu.canvas), picture: (denoised?.picture ?? picture).texture },
    target,
  );
}

export async function readPicture(gpu: Gpu, shown: Shown, tone: Tone): Promise<Picture> {
  const { picture } = shown;
  const { width, height } = picture;
  const screen = new WebGLRenderTarget(width, height, { depthBuffer: false });
  try {
    showPicture(gpu, shown, tone, screen);
    const displayed = await gpu.read(screen, new Uint8Array(4 * width * height));
    return { width, height, displayed, linear: await gpu.readFloats(picture) };
  } finally {
    screen.dispose();
  }
}
