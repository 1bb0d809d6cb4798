import { InputError } from '../errors';
import { degrees, formatNumber, radians } from '../numbers';
import { type Material, withoutSkin } from '../optics/material';
import { EPIDERMIS_THICKNESS, type Skin, SKIN_IOR, tissuesOf } from '../skin/skin';

export const MAX_LAYERS = 8;
/** In mm. */
export const MIN_THICKNESS = 1e-6;

/** A layer, with its thickness in mm. Only the last layer may be semi-infinite, which is a thickness of null. */
export interface Layer extends Omit<Material, 'skin'> {
  thickness: number | null;
}

/** A stack of layers, top first, between two clear media whose indices of refraction are `above` and `below`. */
export interface Medium {
  layers: Layer[];
  above: number;
  below: number;
  /** Spectral skin, which is traced in place of the only layer. That layer holds its fitted medium. */
  skin?: Skin;
}

/** A pencil beam on one colour channel or wavelength of a medium, incident from the +x side at `theta` degrees from the normal. */
export interface Experiment {
  layers: { ior: number; sigmaA: number; sigmaS: number; g: number; thickness: number | null }[];
  above: number;
  below: number;
  theta: number;
}

export function inAir(layers: Layer[]): Medium {
  return { layers, above: 1, below: 1 };
}

/** A half-space or a slab of one material, in air. */
export function slabOf(material: Material, thickness: number | null = null): Medium {
  const { skin } = material;
  return { ...inAir([{ ...withoutSkin(material), thickness }]), ...(skin && { skin }) };
}

/** The experiment at each of `WAVELENGTHS`, on skin of the medium's thickness. */
export function skinExperiments(skin: Skin, medium: Medium, theta: number): Experiment[] {
  const { thickness } = medium.layers[0];
  const thicknesses =
    thickness !== null && thickness < EPIDERMIS_THICKNESS + MIN_THICKNESS
      ? [thickness]
      : [EPIDERMIS_THICKNESS, thickness && thickness - EPIDERMIS_THICKNESS];
  return tissuesOf(skin).map((tissues) => ({
    ...experimentOn(medium, 0, theta),
    layers: thicknesses.map((own, index) => ({ ior: SKIN_IOR, ...tissues[index], g: 0, thickness: own })),
  }));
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
export function topMaterial({ layers: [{ sigmaA, sigmaS, g, ior }], above, skin }: Medium): Material {
  return { sigmaA, sigmaS, g, ior: ior / above, ...(skin && { skin }) };
}
