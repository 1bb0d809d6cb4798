import { WebGLRenderTarget } from 'three';
import { VIEW_TRANSFORM } from '../../core/gpu-layout/display';
import type { Picture } from '../../core/gpu-tasks';
import type { Tone } from '../../core/session/lighting';
import type { Gpu, Shader, Uniforms } from './gpu/gpu';
import type { Shown, Size } from './pipeline';

/** A shader that includes display/tone. It is compiled for one view transform, so that no pixel pays for the others. */
export function toneShader(fragment: string, { transform = 'gamma' }: Tone): Shader {
  return { fragment, defines: { VIEW_TRANSFORM: VIEW_TRANSFORM.indexOf(transform) } };
}

export function toneUniforms({ exposure, gamma }: Tone, { width, height }: Size): Uniforms {
  return { outputSize: [width, height], gain: 2 ** exposure, gamma, toneMappingExposure: 1 };
}

/** Tone maps linear radiance for display. A null target is the canvas. */
export function showPicture(
  gpu: Gpu,
  { picture, denoised, tone: own }: Shown,
  tone: Tone,
  target: WebGLRenderTarget | null,
): void {
  gpu.draw(
    toneShader('display/tone.frag', own ?? tone),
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
