import type { WorldScene } from '../../../core/job/job';
import { shownBuffer } from '../../../core/session/tracing';
import { CloudAudit } from '../cloud/cloud-audit';
import type { Gpu } from '../gpu/gpu';
import { type Audit, AuditCache } from '../model/audit';
import { inputsOf } from '../model/bound-profile';
import type { PreparedScene } from '../world/prepared-scene';
import { lightInputs, type ObjectClouds } from './object-clouds';

/** Audits the model on each object that it shades, under direct light. The path tracer borrows the hybrid renderer's clouds for this. */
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
    scene: WorldScene,
    prepared: PreparedScene,
    sliceMs: number,
  ): AsyncGenerator<number, string[]> {
    const { bound, tracing } = scene;
    if (!bound || tracing.renderer === 'whitted') return [];
    const inputs = [...inputsOf(bound), ...lightInputs(scene, prepared), shownBuffer(tracing)];
    return yield* this.audited.warnings(scene, inputs, () => this.run(scene, prepared, sliceMs));
  }

  dispose(): void {
    this.audit.dispose();
  }

  private async *run(
    scene: WorldScene,
    prepared: PreparedScene,
    sliceMs: number,
  ): AsyncGenerator<number, Audit[]> {
    const uniforms = { ...prepared.uniforms, seed: scene.tracing.seed, sampleIndex: 0 };
    const audits: Audit[] = [];
    for await (const lit of this.clouds.lit(scene, prepared, uniforms))
      audits.push(...(yield* this.audit.run(lit, sliceMs, `'${lit.name}'`)));
    return audits;
  }
}
