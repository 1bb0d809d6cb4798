import { InputError } from '../errors';
import { degrees, formatNumber, radians } from '../numbers';
import type { Material } from '../optics/material';

export const MAX_LAYERS = 8;

/** A layer, with its thickness in mm. Only the last layer may be semi-infinite, which is a thickness of null. */
export interface Layer extends Material {
  thickness: number | null;
}

/** A stack of layers, top first, between two clear media whose indices of refraction are `above` and `below`. */
export interface Medium {
  layers: Layer[];
  above: number;
  below: number;
}

/** A pencil beam on one colour channel of a medium, incident from the +x side at `theta` degrees from the normal. */
export interface Experiment {
  layers: { ior: number; sigmaA: number; sigmaS: number; g: number; thickness: number | null }[];
  above: number;
  below: number;
  theta: number;
}

export function inAir(layers: Layer[]): Medium {
  return { layers, above: 1, below: 1 };
}

export function experimentOn({ layers, above, below }: Medium, channel: number, theta: number): Experiment {
  const experiment = {
    layers: layers.map(({ ior, sigmaA, sigmaS, g, thickness }) => ({
      ior,
      sigmaA: sigmaA[channel],
      sigmaS: sigmaS[channel],
      g,
      thickness,
    })),
    above,
    below,
    theta,
  };
  if (Math.abs(theta) >= 90 || Math.abs(entrySine(experiment)) >= 1) {
    const limit = degrees(Math.asin(Math.min(layers[0].ior / above, 1)));
    throw new InputError(
      `no light enters at ${formatNumber(theta)}° from the normal; the angle must be below ${formatNumber(limit)}°`,
    );
  }
  return experiment;
}

/** The sine of the refracted beam's angle. */
export function entrySine({ layers, above, theta }: Experiment): number {
  return (Math.sin(radians(theta)) * above) / layers[0].ior;
}

export function isHalfSpace({ layers }: Experiment | Medium): boolean {
  return layers.length === 1 && layers[0].thickness === null;
}

export function transmits({ layers }: Experiment | Medium): boolean {
  return layers.every(({ thickness }) => thickness !== null);
}

/** The top layer's material, with its index of refraction relative to the medium above. */
export function topMaterial({ layers: [{ sigmaA, sigmaS, g, ior }], above }: Medium): Material {
  return { sigmaA, sigmaS, g, ior: ior / above };
}
