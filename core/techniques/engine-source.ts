import { fresnelReflectance, meanTransmittance } from '../optics/fresnel';
import type { Material } from '../optics/material';
import type { RadialProfile } from '../optics/profile';
import type { Rgb } from '../optics/rgb';
import type { TechniqueOptions } from '../session/technique';

/** What an export for a game engine is made from. */
export interface EngineSource {
  /** The model's name. */
  model: string;
  material: Material;
  profile: RadialProfile;
  /** The object's longest side in mm. */
  scale: number;
  technique: TechniqueOptions;
}

/** What every export says of itself. The conventions are in ASCII, which shader compilers and PNG's text need. */
export interface EngineDescription {
  model: string;
  material: { sigmaA: Rgb; sigmaS: Rgb; g: number; ior: number };
  scale: number;
  conventions: Record<string, string>;
}

export function describeSource({
  model,
  material,
  scale,
}: EngineSource): Omit<EngineDescription, 'conventions'> {
  const { sigmaA, sigmaS, g, ior } = material;
  return { model, material: { sigmaA, sigmaS, g, ior }, scale };
}

/** How the exitance that is called `name` becomes radiance. */
export function radianceConvention(name: string, ior: number): string {
  const [mean, headOn] = [meanTransmittance(ior), 1 - fresnelReflectance(1, ior)];
  return (
    `Radiance is ${name} * Ft(N.V) / (pi * ${mean.toFixed(4)}). Ft is the Fresnel transmittance at an index of ` +
    `${ior}: ${headOn.toFixed(4)} head on, and ${mean.toFixed(4)} in the cosine-weighted mean.`
  );
}

/** The description as lines of plain text, for a file's header. */
export function headerLines({ model, material, scale, conventions }: EngineDescription): string[] {
  const name = model.replaceAll(/[^ -~]/g, '?');
  return [
    `BSSRDF Explorer: the model ${name}, for an object of ${scale} mm.`,
    `Material, per mm: ${JSON.stringify(material)}.`,
    ...Object.entries(conventions).map(([topic, text]) => `${topic}: ${text}`),
  ];
}
