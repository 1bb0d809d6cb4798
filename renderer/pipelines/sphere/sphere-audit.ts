import type { SurfacePoint } from '../../../core/geometry/cloud/surface-samples';
import { directionAbout, dot, times, type Vec3 } from '../../../core/geometry/vector';
import { totalGain } from '../../../core/optics/energy-balance';
import { fresnelReflectance, meanTransmittance } from '../../../core/optics/fresnel';
import type { RadialProfile } from '../../../core/optics/profile';
import { grey, rgb } from '../../../core/optics/rgb';
import { seededRandom } from '../../../core/random';
import { CHORD_BINS, chordInverseCdf } from '../../../core/sphere/chords';
import type { Gpu } from '../gpu/gpu';
import type { Audit } from '../model/audit';
import { type Bssrdf, directModel } from '../model/bssrdf-profile';
import { probeUnchecked } from '../model/evaluate';
import { faultsIn, NO_FAULTS, queriesBetween } from '../model/faults';

const SAMPLES_PER_BIN = 4;

/** Audits a model on the sphere. All distant lights hit it at the same mix of angles, so one reflectance serves all. */
export async function auditSphere(
  gpu: Gpu,
  bssrdf: Bssrdf,
  profile: RadialProfile,
  diameter: number,
): Promise<Audit[]> {
  const [edges, random] = [chordInverseCdf(profile, diameter), seededRandom(1)];
  // A chord's `fraction` is (chord / diameter)², which is also the fraction of the sphere's area within it.
  const chords = Array.from({ length: SAMPLES_PER_BIN * CHORD_BINS }, (_, k) => {
    const bin = Math.floor(k / SAMPLES_PER_BIN);
    const width = edges[bin + 1] - edges[bin];
    const fraction = edges[bin] + (width * ((k % SAMPLES_PER_BIN) + 0.5)) / SAMPLES_PER_BIN;
    return { fraction, area: Math.PI * diameter ** 2 * width * CHORD_BINS };
  });
  const auditOf = (valueAt: (chord: number, channel: number) => number, faults = NO_FAULTS): Audit[] => {
    const exitance = chords.map(({ area }, k) => rgb((c) => area * valueAt(k, c)));
    return [
      {
        bssrdf,
        surface: 'the sphere',
        ...faults,
        total: totalGain(
          exitance,
          chords.map(() => grey(1)),
        ),
      },
    ];
  };
  if (!('model' in bssrdf && directModel(bssrdf)))
    return auditOf((k, c) => profile.at(diameter * Math.sqrt(chords[k].fraction), c));

  const around = (axis: Vec3, fraction: number): SurfacePoint => {
    const normal = directionAbout(axis, 1 - 2 * fraction, 2 * Math.PI * random());
    return { position: times(normal, 0.5), normal };
  };
  const pairs = chords.map(({ fraction }): [SurfacePoint, SurfacePoint] => {
    const exit = around([0, 0, 1], random());
    return [around(exit.normal, fraction), exit];
  });
  const queries = queriesBetween(pairs, diameter);
  const values = await probeUnchecked(gpu, bssrdf, queries);
  const { ior } = bssrdf.material;
  const mean = meanTransmittance(ior);
  const passing = (direction: Vec3, normal: Vec3): number =>
    (1 - fresnelReflectance(dot(direction, normal), ior)) / mean;
  const weights = queries.map(([, wi, , wo, ni, no]) => passing(wi, ni) * passing(wo, no));
  return auditOf(
    (k, c) => (Number.isFinite(values[4 * k + c]) ? weights[k] * values[4 * k + c] : 0),
    faultsIn(values, bssrdf, profile, diameter),
  );
}
