import type { Backend } from '../transport/tracer';

export type LightingMode = 'directional' | 'filtered' | 'environment' | 'occluded';

export interface ImageSource {
  path: string;
  name: string;
}

export interface LightingOptions {
  mode: LightingMode;
  /** With none, the environment is white, and the filter is a checker. */
  environment?: ImageSource;
  filter?: ImageSource;
  /** Of the environment about Y, in degrees. */
  rotation: number;
  background: boolean;
  /** The cloud and the spheres mirror the environment. */
  showsSurface: boolean;
}

export interface SphereOptions {
  /** In each pixel. */
  modelSamples: number;
  referenceSamples: number;
  sampling: 'importance' | 'uniform';
  backend: Backend;
  /** The most rows that a widget's picture has. */
  resolution: number;
  seed: number;
}

export const DEFAULT_LIGHTING: LightingOptions = {
  mode: 'directional',
  rotation: 0,
  background: true,
  showsSurface: false,
};

export const DEFAULT_SPHERE: SphereOptions = {
  modelSamples: 256,
  referenceSamples: 256,
  sampling: 'importance',
  backend: 'gpu',
  resolution: 360,
  seed: 1,
};

export function usesEnvironment({ mode }: { mode: LightingMode }): boolean {
  return mode === 'environment' || mode === 'occluded';
}

/** An irradiance of 1 gives a radiance of at most 1/π, so a directional light needs more exposure. */
export function defaultExposure(lighting: { mode: LightingMode }): number {
  return usesEnvironment(lighting) ? 0 : 2;
}
