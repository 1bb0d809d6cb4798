import { InputError } from '../errors';
import { degrees, formatNumber, radians, sumOf } from '../numbers';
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

/** The thicknesses of the layers that are traced, which for skin are its epidermis and its dermis. */
export function tracedThicknesses({
  layers,
  skin,
}: Pick<Experiment | Medium, 'layers'> & { skin?: Skin }): (number | null)[] {
  if (!skin) return layers.map(({ thickness }) => thickness);
  const { thickness } = layers[0];
  return thickness !== null && thickness < EPIDERMIS_THICKNESS + MIN_THICKNESS
    ? [thickness]
    : [EPIDERMIS_THICKNESS, thickness && thickness - EPIDERMIS_THICKNESS];
}

/** The depth of the bottom of each traced layer that has one, in mm. */
export function boundariesOf(medium: Experiment | Medium): number[] {
  const finite = tracedThicknesses(medium).filter((thickness) => thickness !== null);
  return finite.map((_, layer) => Number(sumOf(finite.slice(0, layer + 1)).toPrecision(14)));
}

/** The experiment at each of `WAVELENGTHS`, on skin of the medium's thickness. */
export function skinExperiments(skin: Skin, medium: Medium, theta: number): Experiment[] {
  const thicknesses = tracedThicknesses({ ...medium, skin });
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

/** The index of the layer through which light leaves on one side, relative to the medium outside. */
export function exitIor(
  { layers, above, below, skin }: Medium,
  side: 'reflectance' | 'transmittance',
): number {
  const [layer, outside] = side === 'reflectance' ? [layers[0], above] : [layers[layers.length - 1], below];
  return (skin ? SKIN_IOR : layer.ior) / outside;
}

/** The top layer's material, with its index of refraction relative to the medium above. */
export function topMaterial({ layers: [{ sigmaA, sigmaS, g, ior }], above, skin }: Medium): Material {
  return { sigmaA, sigmaS, g, ior: ior / above, ...(skin && { skin }) };
}
