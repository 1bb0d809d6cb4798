/** What the pipelines need of a BSSRDF: its radial profile, its warnings and its uniforms. */
import { locate } from '../../../core/errors';
import { INCIDENT_SAMPLE, UNIFORM_DIRECTIONS } from '../../../core/gpu-layout/scattering';
import type { ModelInstance, ProfileTable, ViewBase } from '../../../core/job/job';
import type { Model } from '../../../core/language/model';
import { formatNumber } from '../../../core/numbers';
import { entryDirections } from '../../../core/optics/fresnel';
import { type RadialProfile, TYPICAL_THETA } from '../../../core/optics/profile';
import { usesEnvironment } from '../../../core/session/lighting';
import type { Gpu, Uniforms } from '../gpu/gpu';
import type { Memo } from '../gpu/memo';
import { modelUniforms, tabulateProfile } from './evaluate';

export type Bssrdf = ModelInstance | ProfileTable;

export function profileOf(
  gpu: Gpu,
  cache: Memo<Promise<RadialProfile>>,
  bssrdf: Bssrdf,
): Promise<RadialProfile> {
  return cache.get(modelInputs(bssrdf), () => tabulateProfile(gpu, bssrdf, TYPICAL_THETA));
}

/** What a model's values depend on, as the inputs of a `Memo`. */
export function modelInputs(bssrdf: Bssrdf): unknown[] {
  return 'table' in bssrdf
    ? [bssrdf.table]
    : [bssrdf.model, JSON.stringify([bssrdf.material, bssrdf.parameters])];
}

/** Returns the model if it must be evaluated directly, because no table can stand in for it. */
export function directModel(bssrdf: Bssrdf): Model | undefined {
  return 'model' in bssrdf && !bssrdf.model.tabulated ? bssrdf.model : undefined;
}

export function profileWarnings(bssrdf: Bssrdf, profile: RadialProfile, scale: number): string[] {
  const faulty = profile.nonFinite.filter((radius) => radius < 2 * scale);
  return nonFiniteWarnings(faulty, 'model' in bssrdf ? bssrdf.model.file : undefined);
}

/** The warnings of a model that is drawn or exported by its table alone, as the real-time techniques do. */
export function techniqueWarnings(bssrdf: Bssrdf, profile: RadialProfile, scale: number): string[] {
  const direct = directModel(bssrdf);
  const reduction = `it depends on more than distance, which a real-time technique cannot show, so it is reduced to its mean radial profile on a plane under light at ${TYPICAL_THETA}°`;
  return [...(direct ? [locate(reduction, direct.file)] : []), ...profileWarnings(bssrdf, profile, scale)];
}

export function nonFiniteWarnings(radii: ArrayLike<number>, file?: string): string[] {
  if (radii.length === 0) return [];
  const [first, last] = [radii[0], radii[radii.length - 1]].map((radius) => formatNumber(radius, 2));
  return [
    locate(
      `with this material it gives NaN or infinity between ${first} and ${last} mm, which is drawn as 0`,
      file,
    ),
  ];
}

/** The model's own uniforms, and those of shaders/lighting/incidence.glsl. */
export function incidenceUniforms(bssrdf: Bssrdf, { lighting, material }: ViewBase): Uniforms {
  const rule = entryDirections(material.ior);
  // Each of the rule's two cosines takes a pair of opposite azimuths.
  const uniformDirections = rule.flatMap(({ cosine, weight }, axis) =>
    [-1, 1].flatMap((side) => {
      const sine = side * Math.sqrt(1 - cosine * cosine);
      const direction = axis === 0 ? [sine, 0, cosine] : [0, sine, cosine];
      return INCIDENT_SAMPLE.pack({ direction, weight: weight / 2 });
    }),
  );
  return {
    ...('model' in bssrdf && modelUniforms(bssrdf)),
    uniformDirections,
    uniformDirectionCount: usesEnvironment(lighting) && directModel(bssrdf)?.usesWi ? UNIFORM_DIRECTIONS : 0,
    uniformMeanCosine: rule.reduce((sum, { cosine, weight }) => sum + weight * cosine, 0),
  };
}
