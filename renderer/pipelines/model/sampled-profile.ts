import type { DataTexture } from 'three';
import type { ModelInstance, ProfileTable } from '../../../core/job/job';
import type { Model } from '../../../core/language/model';
import {
  KNOTS,
  LOG_STEP,
  MIN_PROFILE_RADIUS,
  PROFILE_RADII,
  type RadialProfile,
} from '../../../core/optics/profile';
import { CHORD_BINS, chordInverseCdf } from '../../../core/sphere/chords';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import type { Defines } from '../gpu/shader-source';
import { dataTexture } from '../gpu/textures';
import { directModel, profileOf, profileWarnings } from './bssrdf-profile';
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
  private readonly profile = new Memo<Promise<RadialProfile>>();
  private readonly table = new Memo<DataTexture>(dispose);
  private readonly edges = new Memo<DataTexture>(dispose);

  constructor(private readonly gpu: Gpu) {}

  /** Sampled distances go up to `maxDistance`, in mm. */
  async of(
    bssrdf: ModelInstance | ProfileTable,
    maxDistance: number,
    byImportance: boolean,
  ): Promise<Sampled> {
    const profile = await profileOf(this.gpu, this.profile, bssrdf);
    const guide = byImportance ? profile : undefined;
    const model = directModel(bssrdf);
    const uniforms = {
      ...('model' in bssrdf && modelUniforms(bssrdf)),
      profile: this.table.get([profile], () =>
        texelsOf(KNOTS, (knot, c) => profile.at(PROFILE_RADII[knot], Math.min(c, 2))),
      ),
      chordEdges: this.edges.get([guide, maxDistance], () => {
        const edges = chordInverseCdf(guide, maxDistance);
        return texelsOf(edges.length, (edge) => edges[edge]);
      }),
    };
    return {
      model,
      profile,
      uniforms,
      defines: { EVALUATE_MODEL: model !== undefined, CHORD_BINS, KNOTS, LOG_STEP, MIN_PROFILE_RADIUS },
      warnings: profileWarnings(bssrdf, profile, maxDistance),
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
