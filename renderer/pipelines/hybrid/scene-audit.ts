import type { RenderJob } from '../../../core/job/job';
import { shownAov } from '../../../core/session/tracing';
import { CloudAudit } from '../cloud/cloud-audit';
import type { Gpu } from '../gpu/gpu';
import { type Audit, AuditCache } from '../model/audit';
import { modelInputs } from '../model/bssrdf-profile';
import type { PreparedScene } from '../scene/prepared-scene';
import { lightInputs, type ObjectClouds } from './object-clouds';

/**
 * Audits the model on each object that it shades, under direct light. The path tracer borrows the hybrid renderer's
 * clouds for this.
 */
export class SceneAudit {
  private readonly audited = new AuditCache();
  private readonly audit: CloudAudit;

  constructor(
    gpu: Gpu,
    private readonly clouds: ObjectClouds,
  ) {
    this.audit = new CloudAudit(gpu);
  }

  async *warnings(
    job: RenderJob,
    prepared: PreparedScene,
    sliceMs: number,
  ): AsyncGenerator<number, string[]> {
    const { bssrdf, tracing } = job;
    if (!bssrdf || tracing.renderer === 'whitted') return [];
    const inputs = [...modelInputs(bssrdf), ...lightInputs(job, prepared), shownAov(tracing)];
    return yield* this.audited.warnings(job, inputs, () => this.run(job, prepared, sliceMs));
  }

  dispose(): void {
    this.audit.dispose();
  }

  private async *run(
    job: RenderJob,
    prepared: PreparedScene,
    sliceMs: number,
  ): AsyncGenerator<number, Audit[]> {
    const uniforms = { ...prepared.uniforms, seed: job.tracing.seed, sampleIndex: 0 };
    const audits: Audit[] = [];
    for await (const lit of this.clouds.lit(job, prepared, uniforms))
      audits.push(...(yield* this.audit.run(lit, sliceMs, `'${lit.name}'`)));
    return audits;
  }
}
