import type { DataTexture } from 'three';
import type { ModelInstance, ProfileTable } from '../../../core/job/job';
import type { Model } from '../../../core/language/model';
import type { RadialProfile } from '../../../core/optics/profile';
import { chordInverseCdf } from '../../../core/sphere/chords';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import type { Defines } from '../gpu/shader-source';
import { dataTexture } from '../gpu/textures';
import { directModel, profileOf, profileWarnings } from './bssrdf-profile';
import { modelUniforms } from './evaluate';
import { PROFILE_DEFINES, profileTexels } from './profile-texels';

export interface SampledModel {
  model?: Model;
  defines: Defines;
  uniforms: Uniforms;
  warnings: string[];
}

/** A model for the sphere, which integrates it by Monte Carlo: its table or its code, and the distances to sample. */
export class SampledProfile {
  private readonly profile = new Memo<Promise<RadialProfile>>();
  private readonly table = new Memo<DataTexture>(dispose);

  constructor(private readonly gpu: Gpu) {}

  /** Sampled distances go up to `maxDistance`, in mm. */
  async of(
    bssrdf: ModelInstance | ProfileTable,
    maxDistance: number,
    byImportance: boolean,
  ): Promise<SampledModel & { profile: RadialProfile }> {
    const profile = await profileOf(this.gpu, this.profile, bssrdf);
    const guide = byImportance ? profile : undefined;
    const model = directModel(bssrdf);
    const uniforms = {
      ...('model' in bssrdf && modelUniforms(bssrdf)),
      profiles: this.table.get([profile, guide, maxDistance], () =>
        dataTexture(profileTexels(profile, [chordInverseCdf(guide, maxDistance)])),
      ),
    };
    return {
      model,
      profile,
      uniforms,
      defines: { EVALUATE_MODEL: model !== undefined, ...PROFILE_DEFINES },
      warnings: profileWarnings(bssrdf, profile, maxDistance),
    };
  }

  dispose(): void {
    this.table.dispose();
  }
}
