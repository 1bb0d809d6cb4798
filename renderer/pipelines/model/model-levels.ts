/** A BSSRDF at each level of reflectance, by its own inversion. */
import type { ModelInstance } from '../../../core/job/job';
import { coAlbedoSweep, type Inverse, invertSweep, mediumWith } from '../../../core/maps/mapped-medium';
import { LEVEL_REFLECTANCES } from '../../../core/maps/reflectance-levels';
import { appearanceOf } from '../../../core/optics/inversion';
import { type Material, reducedScattering } from '../../../core/optics/material';
import type { RadialProfile } from '../../../core/optics/profile';
import { CHANNELS, grey, rgb, type Rgb } from '../../../core/optics/rgb';
import type { Gpu } from '../gpu/gpu';
import { type Bssrdf, TYPICAL_THETA } from './bssrdf-profile';
import { reflectanceFunction, tabulateProfile } from './evaluate';

/** The albedos at which DiffuseReflectance is evaluated, and those at which a model without it is integrated. */
const [SWEEP, COARSE_SWEEP] = [coAlbedoSweep(256), coAlbedoSweep(24)];

/**
 * The BSSRDF at one level. Where a map has the reflectance R, Rd is R / `reflectance` times the profile, which keeps
 * the colour even where the model cannot reach it. A mean free path scale s makes that Rd(r / s) / s².
 */
export interface Level {
  medium: Material;
  profile: RadialProfile;
  /** The total reflectance that the model states for `medium`, or else the profile's integral. It is never 0. */
  reflectance: Rgb;
}

export interface ModelLevels {
  /** The total reflectance of the material itself, for the places that a colour map leaves out. */
  ownReflectance: Rgb;
  /** Each channel has its own whole level. For one level in all three, pass `grey(level)`. */
  at(levels: Rgb): Promise<Level>;
}

/** Cache the result by `modelInputs(bssrdf)`. */
export async function levelsOf(gpu: Gpu, bssrdf: Bssrdf): Promise<ModelLevels> {
  if ('model' in bssrdf) return invertModel(gpu, bssrdf);
  return levelsOfOneShape(bssrdf.material, await tabulateProfile(gpu, bssrdf));
}

/** Levels that keep the profile's shape, as those of a measured profile must, since it has no inversion. */
export function levelsOfOneShape(medium: Material, profile: RadialProfile): ModelLevels {
  const level = levelWith(medium, profile);
  return { ownReflectance: level.reflectance, at: () => Promise.resolve(level) };
}

function levelWith(medium: Material, profile: RadialProfile, reflectance = profile.total()): Level {
  return { medium, profile, reflectance: rgb((c) => (reflectance[c] > 1e-20 ? reflectance[c] : 1)) };
}

async function invertModel(gpu: Gpu, instance: ModelInstance): Promise<ModelLevels> {
  const { model, material } = instance;
  const profileIn = (medium: Material, theta: number): Promise<RadialProfile> =>
    tabulateProfile(gpu, { ...instance, material: medium }, theta);
  const integralIn = async (medium: Material): Promise<Rgb> => (await profileIn(medium, 0)).total();

  const sweep = model.invertible ? SWEEP : COARSE_SWEEP;
  const media = sweep.map((coAlbedo) => mediumWith(material, grey(coAlbedo)));
  const [ownReflectance, reflectances] = await Promise.all(
    model.invertible
      ? [
          appearanceOf(material, reflectanceFunction(gpu, instance)).then((own) => own.reflectance),
          statedReflectances(gpu, instance, media),
        ]
      : [integralIn(material), Promise.all(media.map(integralIn))],
  );
  const curves = CHANNELS.map((c) => reflectances.map((each) => each[c]));
  return {
    ownReflectance: rgb((c) => ownReflectance[c] || 0),
    async at(levels) {
      const inverses = CHANNELS.map((c): Inverse =>
        invertSweep(sweep, curves[c], LEVEL_REFLECTANCES[levels[c]]),
      );
      const medium = mediumWith(
        material,
        rgb((c) => inverses[c].coAlbedo),
      );
      const stated = model.invertible ? rgb((c) => inverses[c].reflectance) : undefined;
      return levelWith(medium, await profileIn(medium, TYPICAL_THETA), stated);
    },
  };
}

/** The model's DiffuseReflectance in each medium. */
async function statedReflectances(gpu: Gpu, instance: ModelInstance, media: Material[]): Promise<Rgb[]> {
  const [albedos, extinctions] = [0, 1].map(() => new Float32Array(4 * media.length));
  for (const [k, medium] of media.entries()) {
    const scattering = reducedScattering(medium);
    for (const c of CHANNELS) {
      extinctions[4 * k + c] = scattering[c] + medium.sigmaA[c];
      albedos[4 * k + c] = scattering[c] / (scattering[c] + medium.sigmaA[c]);
    }
  }
  const values = await reflectanceFunction(gpu, instance)(albedos, extinctions);
  return media.map((_, k) => rgb((c) => values[4 * k + c]));
}
