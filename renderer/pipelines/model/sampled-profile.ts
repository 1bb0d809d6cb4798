import type { DataTexture } from 'three';
import type { Model } from '../../../core/language/model';
import {
  KNOTS,
  LOG_STEP,
  PROFILE_RADII,
  type RadialProfile,
  SMALLEST_RADIUS,
} from '../../../core/optics/profile';
import type { BoundModel, BoundTable } from '../../../core/job/job';
import { CHORD_BINS, chordEdges } from '../../../core/sphere/chords';
import { Derived, dispose } from '../gpu/derived';
import type { Gpu, Uniforms } from '../gpu/gpu';
import type { Defines } from '../gpu/shader-source';
import { dataTexture } from '../gpu/textures';
import { directModel, profileOf, profileWarnings } from './bound-profile';
import { modelUniforms } from './evaluate';

interface Sampled {
  model?: Model;
  profile: RadialProfile;
  defines: Defines;
  uniforms: Uniforms;
  warnings: string[];
}

/** A model for shaders that integrate it by Monte Carlo: its table or its code, and the distances to sample. */
export class SampledProfile {
  private readonly profile = new Derived<Promise<RadialProfile>>();
  private readonly table = new Derived<DataTexture>(dispose);
  private readonly edges = new Derived<DataTexture>(dispose);

  constructor(private readonly gpu: Gpu) {}

  /** Distances go up to `widest`, in mm. */
  async of(bound: BoundModel | BoundTable, widest: number, byImportance: boolean): Promise<Sampled> {
    const profile = await profileOf(this.gpu, this.profile, bound);
    const guide = byImportance ? profile : undefined;
    const model = directModel(bound);
    const uniforms = {
      ...('model' in bound && modelUniforms(bound)),
      profile: this.table.get([profile], () =>
        texelsOf(KNOTS, (knot, c) => profile.at(PROFILE_RADII[knot], Math.min(c, 2))),
      ),
      chordEdges: this.edges.get([guide, widest], () => {
        const edges = chordEdges(guide, widest);
        return texelsOf(edges.length, (edge) => edges[edge]);
      }),
    };
    return {
      model,
      profile,
      uniforms,
      defines: { EVALUATE_MODEL: model !== undefined, CHORD_BINS, KNOTS, LOG_STEP, SMALLEST_RADIUS },
      warnings: profileWarnings(bound, profile, widest),
    };
  }

  dispose(): void {
    this.table.dispose();
    this.edges.dispose();
  }
}

function texelsOf(count: number, valueAt: (texel: number, channel: number) => number): DataTexture {
  return dataTexture(Float32Array.from({ length: 4 * count }, (_, at) => valueAt(at >> 2, at % 4)));
}
