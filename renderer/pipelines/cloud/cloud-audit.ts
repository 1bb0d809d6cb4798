import type { WebGLRenderTarget } from 'three';
import { surfaceSamples, type SurfaceSamples } from '../../../core/geometry/cloud/surface-samples';
import { peakGain, totalGain } from '../../../core/optics/energy-balance';
import { rgb, type Rgb } from '../../../core/optics/rgb';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { Memo } from '../gpu/memo';
import { ResumablePass } from '../gpu/resumable-pass';
import { dataTexture, floatTarget } from '../gpu/textures';
import type { Audit } from '../model/audit';
import { type Bssrdf, directModel } from '../model/bssrdf-profile';
import { probeUnchecked } from '../model/evaluate';
import { type Faults, faultsIn, NO_FAULTS, queriesBetween } from '../model/faults';
import { cloudGBufferUniforms } from './cloud-targets';
import type { GpuCloud } from './gpu-cloud';
import { DEFAULT_EPSILON, type ProfileKernel } from './kernel';

/** The audit costs as much as a picture of this size. llvmpipe gives each 64 columns to another thread. */
const [WIDTH, HEIGHT] = [256, 4];

/** A cloud that is ready for a gather. */
export interface LitCloud {
  bssrdf: Bssrdf;
  cloud: GpuCloud;
  kernel: ProfileKernel;
  /** The transmitted irradiance at each point. */
  irradiance: WebGLRenderTarget;
  /** The gather's uniforms, except for its G-buffer. */
  uniforms: Uniforms;
}

/** Runs the picture's own gather all over the surface, visible or not, and compares exitance with irradiance. */
export class CloudAudit {
  private readonly samples = new Memo<SurfaceSamples>();
  private readonly targets = [0, 1].map(() => floatTarget(WIDTH, HEIGHT));
  private readonly passes: ResumablePass;

  constructor(private readonly gpu: Gpu) {
    this.passes = new ResumablePass(gpu);
  }

  async *run(lit: LitCloud, sliceMs: number, surface = 'this object'): AsyncGenerator<number, Audit[]> {
    const { bssrdf, cloud } = lit;
    const { pointCount, spacing } = cloud.uniforms;
    const { exits, pairs } = this.samples.get([cloud], () =>
      surfaceSamples(cloud.points, cloud.octree, spacing, WIDTH * HEIGHT),
    );
    const atPoints = await this.gpu.readFloats(lit.irradiance);
    const irradiance = exits.map(({ point }) => rgb((c) => atPoints[4 * point + c]));
    const maxIrradiance = rgb((c) => {
      let max = 0;
      for (let point = 0; point < pointCount; point++) max = Math.max(max, atPoints[4 * point + c]);
      return max;
    });
    const exitance = yield* this.gather(lit, exits, irradiance, sliceMs);
    const gain = { total: totalGain(exitance, irradiance), peak: peakGain(exitance, maxIrradiance) };
    return [{ bssrdf, surface, ...gain, ...(await this.faults(lit, pairs)) }];
  }

  dispose(): void {
    for (const target of this.targets) target.dispose();
  }

  private async *gather(
    { kernel, uniforms }: LitCloud,
    exits: SurfaceSamples['exits'],
    irradiance: Rgb[],
    sliceMs: number,
  ): AsyncGenerator<number, Rgb[]> {
    const gBuffer = [
      exits.map(({ position }) => position),
      exits.map(({ normal }) => normal),
      irradiance,
    ].map((vectors) => dataTexture(Float32Array.from(vectors.flatMap((vector) => [...vector, 1])), WIDTH));
    // The points' irradiance already includes occlusion. A tabulated profile ignores direction, so it needs no AUDIT
    // variant of the shader.
    const shader = kernel.shader(DEFAULT_EPSILON, false);
    const defines = { ...shader.defines, ...(shader.model && { AUDIT: true }) };
    const given = {
      ...uniforms,
      ...cloudGBufferUniforms('gBuffer', gBuffer),
      ...cloudGBufferUniforms('first', []),
      epsilon: DEFAULT_EPSILON,
      hasFirst: false,
    };
    try {
      yield* this.passes.run({ ...shader, defines }, given, this.targets, sliceMs);
    } finally {
      for (const texture of gBuffer) texture.dispose();
    }
    const sums = await this.gpu.readFloats(this.targets[0]);
    return exits.map((_, k) => rgb((c) => (Number.isFinite(sums[4 * k + c]) ? sums[4 * k + c] : 0)));
  }

  /** Counts NaNs and runaway loops. A table is made on the plane, so only a model evaluated directly can fail here. */
  private async faults({ bssrdf, kernel }: LitCloud, pairs: SurfaceSamples['pairs']): Promise<Faults> {
    if (!('model' in bssrdf && directModel(bssrdf))) return NO_FAULTS;
    const values = await probeUnchecked(this.gpu, bssrdf, queriesBetween(pairs, kernel.scale));
    return faultsIn(values, bssrdf, kernel.profile, kernel.scale);
  }
}
