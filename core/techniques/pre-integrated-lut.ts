/** The table of pre-integrated shading (Penner and Borshukov 2011), for the view and for export. */
import { fresnelReflectance } from '../optics/fresnel';
import { CHANNELS } from '../optics/rgb';
import type { TechniqueOptions } from '../session/technique';
import type { CumulativeProfile } from './cumulative-profile';

/** The rows span the radii of curvature from the largest down to the smallest, in units of the object's size. */
export const [LUT_MAX_RADIUS, LUT_OCTAVES] = [16, 12];

export interface LutSettings extends Pick<TechniqueOptions, 'lutSize' | 'integration'> {
  /** The object's longest side in mm. */
  scale: number;
  ior: number;
}

/** The angle from the shaded point is cut into bands, which narrow towards it as the profile's peak does. */
const BANDS = 192;
const bandAngle = (band: number): number => Math.PI * (band / BANDS) ** 2;
const AZIMUTHS = 24;
const COSINE_STEPS = 1024;

/** The radius of curvature in mm at a coordinate that runs from 0 to 1 up the table. */
export function lutRadius(v: number, scale: number): number {
  return scale * LUT_MAX_RADIUS * 2 ** (-LUT_OCTAVES * v);
}

/** The transmitted irradiance under a light of intensity 1, as a function of N·L. */
function transmittedIrradiance(ior: number): (cosine: number) => number {
  const table = Float64Array.from({ length: COSINE_STEPS + 2 }, (_, k) => {
    const cosine = Math.min(k / COSINE_STEPS, 1);
    return cosine * (1 - fresnelReflectance(cosine, ior));
  });
  return (cosine) => {
    const position = Math.max(cosine, 0) * COSINE_STEPS;
    const k = Math.floor(position);
    return table[k] + (table[k + 1] - table[k]) * (position - k);
  };
}

/** For each column, the mean irradiance in each band: all round the shaded point, or at two points of the ring. */
function bandIrradiances({ lutSize, integration, ior }: LutSettings): Float64Array[] {
  const irradiance = transmittedIrradiance(ior);
  return Array.from({ length: lutSize }, (_, column) => {
    const cosine = (2 * (column + 0.5)) / lutSize - 1;
    return Float64Array.from({ length: BANDS }, (__, band) => {
      const angle = bandAngle(band + 0.5);
      const [mean, swing] = [cosine * Math.cos(angle), Math.sqrt(1 - cosine ** 2) * Math.sin(angle)];
      if (integration === 'ring') return (irradiance(mean + swing) + irradiance(mean - swing)) / 2;
      if (mean + swing <= 0) return 0;
      // Only the lit arc is integrated, so that the terminator's kink falls on no step.
      const arc = Math.acos(Math.max(-mean / swing, -1));
      let sum = 0;
      for (let k = 0; k < AZIMUTHS; k++)
        sum += irradiance(mean + swing * Math.cos((arc * (k + 0.5)) / AZIMUTHS));
      return (sum / AZIMUTHS) * (arc / Math.PI);
    });
  });
}

function bandWeights(
  profile: CumulativeProfile,
  radius: number,
  channel: number,
  isRing: boolean,
): Float64Array {
  const chord = (band: number): number => 2 * radius * Math.sin(bandAngle(band) / 2);
  const weights = new Float64Array(BANDS);
  let sum = 0;
  for (let band = 0; band < BANDS; band++)
    // On a sphere, the area between two chords is that of the plane annulus with those radii.
    sum += weights[band] = isRing
      ? profile.profile.at(chord(band + 0.5), channel) * (bandAngle(band + 1) - bandAngle(band))
      : profile.within(chord(band + 1), channel) - profile.within(chord(band), channel);
  if (!isRing) return weights;
  // The ring has no area, so it is normalized to the total on a plane. A peak may lie wholly within the first band.
  if (sum === 0) sum = weights[0] = 1;
  const gain = profile.within(Infinity, channel) / sum;
  return weights.map((weight) => gain * weight);
}

/**
 * ∫ Rd · Ft(ωi) · cos θi dA on a sphere, as RGB at the texels' centres. N·L runs from −1 to 1 along a row, and the
 * first row is the flattest.
 */
export function preIntegratedLut(profile: CumulativeProfile, settings: LutSettings): Float32Array {
  const { lutSize, integration, scale } = settings;
  const irradiances = bandIrradiances(settings);
  const values = new Float32Array(3 * lutSize * lutSize);
  for (let row = 0; row < lutSize; row++)
    for (const c of CHANNELS) {
      const weights = bandWeights(
        profile,
        lutRadius((row + 0.5) / lutSize, scale),
        c,
        integration === 'ring',
      );
      for (let column = 0; column < lutSize; column++) {
        const irradiance = irradiances[column];
        let sum = 0;
        for (let band = 0; band < BANDS; band++) sum += weights[band] * irradiance[band];
        values[3 * (row * lutSize + column) + c] = sum;
      }
    }
  return values;
}
