/** The media over which models are judged. By scaling, a half-space's profile depends on only these three numbers. */
import { type Material, reducedScattering } from '../optics/material';
import { grey, rgb, type Rgb } from '../optics/rgb';

export interface ReducedMedium {
  /** The reduced albedo α′. */
  albedo: number;
  g: number;
  ior: number;
}

/** The error map's columns, about evenly spaced in ln(α′ / (1 − α′)), and its rows. */
export const MAP_GRID = {
  albedos: [0.1, 0.2, 0.35, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.998, 0.9995],
  gs: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9],
};
export const DEFAULT_IOR = 1.4;

/** Every combination, with the albedo varying slowest and the index fastest. */
export function mediaOf(albedos: number[], gs: number[], iors: number[]): ReducedMedium[] {
  return albedos.flatMap((albedo) => gs.flatMap((g) => iors.map((ior) => ({ albedo, g, ior }))));
}

export function mapMedia(ior: number): ReducedMedium[] {
  return mediaOf(MAP_GRID.albedos, MAP_GRID.gs, [ior]);
}

/** The medium's coefficients for a reduced extinction σt′ of 1 per mm. */
export function materialOfMedium({ albedo, g, ior }: ReducedMedium): Material {
  const tidy = (value: number): number => Number(value.toPrecision(12));
  return {
    sigmaA: grey(tidy(1 - albedo)),
    sigmaS: grey(tidy(albedo / (1 - g))),
    g,
    ior,
  };
}

export function reducedAlbedo(material: Material): Rgb {
  const [{ sigmaA }, scattering] = [material, reducedScattering(material)];
  return rgb((c) => (sigmaA[c] > 0 ? scattering[c] / (scattering[c] + sigmaA[c]) : 1));
}
