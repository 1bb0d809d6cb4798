import type { ModelJob } from '../../../core/job/job';
import { sampleRounds } from '../../../core/sphere/rounds';
import { Coat } from '../brdf/coat';
import { diagnosticUniforms } from '../gpu/diagnostics';
import type { Gpu } from '../gpu/gpu';
import { RenderTargetCache } from '../gpu/render-target-cache';
import { ResumablePass } from '../gpu/resumable-pass';
import { EnvironmentLight } from '../lighting/environment';
import { AuditCache } from '../model/audit';
import { incidenceUniforms } from '../model/bssrdf-profile';
import { SampledProfile } from '../model/sampled-profile';
import { mapYields, type Pipeline, type RenderUpdate } from '../pipeline';
import { cameraUniforms } from '../view-matrices';
import { auditSphere } from './sphere-audit';
import { SphereTargets } from './sphere-targets';

/** The most samples in one pass. A model with loops gets fewer, to stay within a driver's per-pixel loop limit. */
const [MAX_ROUND, MAX_ROUND_WITH_LOOPS] = [64, 2];

/** A model's integral over the sphere by Monte Carlo: section 3.5 of Bitterli (2013), with importance sampling. */
export class ModelSpherePipeline implements Pipeline<ModelJob> {
  private readonly profile: SampledProfile;
  private readonly audited = new AuditCache();
  private readonly light: EnvironmentLight;
  private readonly coat: Coat;
  private readonly passes: ResumablePass;
  private readonly targetCache: RenderTargetCache<SphereTargets>;

  constructor(private readonly gpu: Gpu) {
    this.profile = new SampledProfile(gpu);
    this.light = new EnvironmentLight(gpu);
    this.coat = new Coat(gpu, this.light);
    this.passes = new ResumablePass(gpu);
    this.targetCache = new RenderTargetCache(gpu, (size) => new SphereTargets(size, 1));
  }

  async *render(job: ModelJob, sliceMs: number): AsyncGenerator<RenderUpdate> {
    const { bssrdf, scale, sphere } = job;
    const targets = this.targetCache.of(job);
    const { model, defines, profile, ...sampled } = await this.profile.of(
      bssrdf,
      scale,
      sphere.sampling === 'importance',
    );
    const audit = this.audited.warnings(job, [profile, scale], () =>
      auditSphere(this.gpu, bssrdf, profile, scale),
    );
    const warnings = [...sampled.warnings, ...(yield* mapYields(audit, () => ({ progress: 0 })))];
    const shader = { fragment: 'sphere/model.frag', defines, model };
    for await (const _ of this.coat.onSphere(job, sphere.modelSamples, sphere.seed, sliceMs))
      yield { progress: 0 };
    const viewUniforms = {
      ...this.coat.uniforms,
      ...this.light.uniformsFor(job),
      ...cameraUniforms(job),
      ...diagnosticUniforms(job),
      opticalRadius: [1e9, 1e9, 1e9],
    };
    const uniforms = {
      ...viewUniforms,
      ...incidenceUniforms(bssrdf, job),
      ...sampled.uniforms,
      diameter: scale,
      seed: sphere.seed,
    };

    const { state } = targets;
    for (const [firstSample, sampleCount] of sampleRounds(
      sphere.modelSamples,
      model?.hasLoops ? MAX_ROUND_WITH_LOOPS : MAX_ROUND,
    )) {
      const round = { ...uniforms, firstSample, sampleCount, previousImage: state.front.texture };
      for await (const done of this.passes.run(
        shader,
        round,
        [state.back, state.front],
        sliceMs,
        sampleCount,
      )) {
        if (done < 1) yield { progress: (firstSample + done * sampleCount) / sphere.modelSamples };
      }
      state.swap();
      this.targetCache.shown = targets;
      const samples = firstSample + sampleCount;
      const picture = targets.resolve(this.gpu, viewUniforms, state.front.texture, samples);
      yield {
        progress: samples / sphere.modelSamples,
        picture,
        warnings,
      };
    }
  }

  dispose(): void {
    for (const resource of [this.profile, this.light, this.coat, this.targetCache]) resource.dispose();
  }
}
