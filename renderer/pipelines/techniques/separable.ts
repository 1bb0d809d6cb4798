import type { DataTexture } from 'three';
import type { MeshJob } from '../../../core/job/job';
import { grey } from '../../../core/optics/rgb';
import { placeTaps, separableKernel } from '../../../core/techniques/separable-kernel';
import { dispose, Memo } from '../gpu/memo';
import type { Pass, PassInputs, Technique } from './technique';
import type { TechniqueMedium } from './technique-medium';

function kernelTableOf(medium: TechniqueMedium, { scale, technique: { taps, rank } }: MeshJob): DataTexture {
  const placed = placeTaps(medium.profiles, taps, medium.objectSize);
  return medium.table(
    taps,
    (profile) => {
      const { terms, offsets, total } = separableKernel(profile, placed, rank);
      return [...terms, offsets.map((offset) => grey(offset / scale)), [total]].flat(2);
    },
    (row) => row === rank + 1,
  );
}

/** The separable blur (Jimenez et al. 2015). */
export class Separable implements Technique {
  readonly isBlur = true;
  private readonly table = new Memo<DataTexture>(dispose);

  passes({ job, medium, frame }: PassInputs): Pass[] {
    const { taps, rank } = job.technique;
    const uniforms = {
      taps,
      kernelTable: this.table.get([medium, taps, rank], () => kernelTableOf(medium, job)),
    };
    const [fragment, target] = ['techniques/separable.frag', frame.blurredRows[rank - 1]];
    return [
      { fragment, defines: { RANK: rank, IS_LAST: false }, uniforms, target },
      {
        fragment,
        defines: { RANK: rank, IS_LAST: true },
        uniforms: { ...uniforms, blurredRows: target.textures },
      },
    ];
  }

  dispose(): void {
    this.table.dispose();
  }
}
