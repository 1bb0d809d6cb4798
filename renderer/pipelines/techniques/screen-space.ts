import type { DataTexture } from 'three';
import { discSampling, QUANTILES } from '../../../core/techniques/radial-tables';
import { dispose, Memo } from '../gpu/memo';
import { dataTexture } from '../gpu/textures';
import type { Pass, PassInputs, Technique } from './technique';
import type { TechniqueMedium } from './technique-medium';

function discTableOf({ profiles, reach }: TechniqueMedium): DataTexture {
  const { quantiles, cdf } = discSampling(profiles, reach);
  const texels = [
    ...quantiles.flatMap(({ radius, pdf }) => [radius, pdf, 0, 0]),
    ...cdf.flatMap((value) => [value, 0, 0, 0]),
  ];
  return dataTexture(Float32Array.from(texels), QUANTILES);
}

/** Screen-space sampling (Golubev 2018). */
export class ScreenSpace implements Technique {
  readonly isBlur = true;
  private readonly table = new Memo<DataTexture>(dispose);

  passes({ job: { technique }, medium }: PassInputs): Pass[] {
    const discTable = this.table.get([medium], () => discTableOf(medium));
    const uniforms = { discTable, discSamples: technique.discSamples };
    return [{ fragment: 'techniques/screen-space.frag', defines: { QUANTILES }, uniforms }];
  }

  dispose(): void {
    this.table.dispose();
  }
}
