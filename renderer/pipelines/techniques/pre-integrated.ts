import type { DataTexture } from 'three';
import { usesEnvironment } from '../../../core/session/lighting';
import { LUT_MAX_RADIUS, LUT_OCTAVES, preIntegratedLut } from '../../../core/techniques/pre-integrated-lut';
import { dispose, Memo } from '../gpu/memo';
import type { Pass, PassInputs, Technique } from './technique';

/** Pre-integrated shading (Penner and Borshukov 2011). */
export class PreIntegrated implements Technique {
  readonly isBlur = false;
  /** Previews have a smaller table, and alternate with finished pictures. */
  private readonly tables = { full: new Memo<DataTexture>(dispose), preview: new Memo<DataTexture>(dispose) };

  passes({ job, medium, light }: PassInputs): Pass[] {
    const { technique, scale, material, lighting, cloud } = job;
    const [{ lutSize, integration }, { ior }] = [technique, material];
    const lut = this.tables[job.isPreview ? 'preview' : 'full'].get([medium, lutSize, integration, ior], () =>
      medium.table(lutSize, (profile) => preIntegratedLut(profile, { lutSize, integration, scale, ior })),
    );
    const inEnvironment = usesEnvironment(lighting);
    return [
      {
        fragment: 'techniques/pre-integrated.frag',
        defines: { LUT_MAX_RADIUS, LUT_OCTAVES, IN_ENVIRONMENT: inEnvironment },
        uniforms: {
          lut,
          lutSize,
          ...(inEnvironment && light.samplesOf(lighting.image, cloud.seed).uniforms),
        },
      },
    ];
  }

  dispose(): void {
    this.tables.full.dispose();
    this.tables.preview.dispose();
  }
}
