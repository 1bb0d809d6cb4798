import type { ReferenceBeam } from '../../../core/job/job';
import { type Material, sameMaterial, withoutSkin } from '../../../core/optics/material';
import { referenceTable } from '../../../core/profiles/tables';
import { tallyFilterOf } from '../../../core/session/pencil';
import { slabOf } from '../../../core/transport/medium';
import { Reference } from '../../../core/transport/reference';
import type { Gpu } from '../gpu/gpu';
import { Memo } from '../gpu/memo';
import { gpuTracer } from '../transport/gpu-tracer';
import type { Bssrdf } from './bssrdf-profile';

/** Photons for each channel, which give the total of a profile to about 0.3%. */
export const PHOTONS = 2 ** 17;

/** The reference's table for a half-space of this medium. Skin is traced as its fitted medium. */
export async function traceHalfSpace(
  gpu: Gpu,
  medium: Material,
  { theta, multipleOnly }: ReferenceBeam,
  photons = PHOTONS,
): Promise<Float32Array> {
  const reference = new Reference({ seed: 1, bins: 'fine', storedExits: 0 });
  reference.setMedium(slabOf(withoutSkin(medium)), theta);
  for await (const _ of reference.refine(gpuTracer(gpu), photons));
  return referenceTable(reference.tallies, tallyFilterOf(multipleOnly));
}

/** A BSSRDF in the medium of a Scene material. Keep one for each material, since it caches what it traced. */
export class InMedium {
  private readonly traced = new Memo<Promise<Float32Array>>();

  constructor(private readonly gpu: Gpu) {}

  /** A model is evaluated in the medium, and the reference traced in it. A measured profile takes only its boundary. */
  async of(bssrdf: Bssrdf, material: Material | undefined): Promise<Bssrdf> {
    if (!material) return bssrdf;
    if ('model' in bssrdf || !bssrdf.beam) return { ...bssrdf, material };
    const { beam } = bssrdf;
    if (beam.entersHalfSpace && sameMaterial(material, bssrdf.material)) return bssrdf;
    const table = await this.traced.get([JSON.stringify([material, beam])], () =>
      traceHalfSpace(this.gpu, material, beam),
    );
    return { table, material, beam: { ...beam, entersHalfSpace: true } };
  }
}
