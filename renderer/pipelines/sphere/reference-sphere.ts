import { InputError } from '../../../core/errors';
import { SPHERE_MEDIUM, SPHERE_PATH } from '../../../core/gpu-layout/scattering';
import { clamp } from '../../../core/numbers';
import type { ReferenceSphereScene } from '../../../core/job/job';
import { usesEnvironment } from '../../../core/session/lighting';
import { lightsOf, type traceSphere } from '../../../core/sphere/rounds';
import { sphereSetup } from '../../../core/sphere/setup';
import { ANGLE_TOLERANCE, MOST_CHORDS, MOST_ITERATIONS } from '../../../core/sphere/source';
import { ROULETTE_WEIGHT } from '../../../core/sphere/walk';
import { JUMP_CLEARANCE } from '../../../core/transport/constants';
import { Coat } from '../brdf/coat';
import { Derived, dispose } from '../gpu/derived';
import { diagnosticUniforms } from '../gpu/diagnostics';
import { RenderTargetCache } from '../gpu/render-target-cache';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dataTexture } from '../gpu/textures';
import { GpuLightList, rotationMatrix, EnvironmentLight } from '../lighting/environment';
import type { Pipeline, Slice } from '../pipeline';
import { cameraUniforms } from '../view-matrices';
import { SphereTargets } from './sphere-targets';

/** Runs a scene on the processor. */
export type CpuSphere = (scene: ReferenceSphereScene) => ReturnType<typeof traceSphere>;

const SHADER = {
  fragment: 'sphere/reference.frag',
  defines: { ANGLE_TOLERANCE, MOST_CHORDS, MOST_ITERATIONS, ROULETTE_WEIGHT, JUMP_CLEARANCE },
};
/** With the loops inside each step, the most stays below the 65,535 iterations after which llvmpipe ends a loop. */
const [MIN_STEPS, MAX_STEPS] = [4, 600];
/** In a radius. Beyond this, a flight is lost in the rounding of its position. */
const MAX_FREE_PATHS = 1e6;
/** Reading the pixels' counts back costs about as much as a pass. */
const PASSES_PER_COUNT = 16;
const [SUMS_TARGET, COUNTERS_TARGET] = [SPHERE_PATH.texelOf('radiance'), SPHERE_PATH.texelOf('pathsBegun')];

/** The unbiased volumetric sphere; core/sphere/source.ts has the method. */
export class ReferenceSpherePipeline implements Pipeline<ReferenceSphereScene> {
  private readonly directional = new Derived<GpuLightList>(dispose);
  private readonly light: EnvironmentLight;
  private readonly coat: Coat;
  private readonly targetCache: RenderTargetCache<SphereTargets>;

  constructor(
    private readonly gpu: Gpu,
    private readonly onCpu: CpuSphere,
  ) {
    this.light = new EnvironmentLight(gpu);
    this.coat = new Coat(gpu, this.light);
    this.targetCache = new RenderTargetCache(gpu, (size) => new SphereTargets(size, SPHERE_PATH.texels));
  }

  async *render(scene: ReferenceSphereScene, sliceMs: number): AsyncGenerator<Slice> {
    const frame = this.targetCache.of(scene);
    const { referenceSamples, seed } = scene.sphere;
    for await (const _ of this.coat.onSphere(scene, referenceSamples, seed, sliceMs)) yield { progress: 0 };
    const stage = {
      ...this.coat.uniforms,
      ...this.light.uniformsFor(scene),
      ...cameraUniforms(scene),
      ...diagnosticUniforms(scene),
      opacity: sphereSetup(scene).channels.map(({ extinction }) => extinction),
    };
    for await (const slice of scene.sphere.backend === 'gpu'
      ? this.walk(scene, frame, stage, sliceMs)
      : this.collect(scene, frame, stage)) {
      if (slice.picture) this.targetCache.shown = frame;
      yield slice;
    }
  }

  dispose(): void {
    for (const resource of [this.directional, this.light, this.coat, this.targetCache]) resource.dispose();
  }

  private async *collect(
    scene: ReferenceSphereScene,
    frame: SphereTargets,
    stage: Uniforms,
  ): AsyncGenerator<Slice> {
    for await (const { progress, result } of this.onCpu(scene)) {
      const sums = result && dataTexture(result.sums, scene.width);
      const picture = sums && frame.resolve(this.gpu, stage, sums, result.samples);
      sums?.dispose();
      yield { progress, picture, warnings: [] };
    }
  }

  /** A path in flight is counted as if it had ended, so a picture on the way is a little dark. The last one is exact. */
  private async *walk(
    scene: ReferenceSphereScene,
    frame: SphereTargets,
    stage: Uniforms,
    sliceMs: number,
  ): AsyncGenerator<Slice> {
    const { gpu } = this;
    const { lighting, light, sphere } = scene;
    const { channels, g, seed } = sphereSetup(scene);
    if (channels.some(({ extinction, albedo }) => albedo > 0 && extinction > MAX_FREE_PATHS))
      throw new InputError(
        'The sphere is too many free paths across for the single precision of a GPU. Trace it on the processor, or lower the scale.',
      );
    const inEnvironment = usesEnvironment(lighting);
    const lights = inEnvironment
      ? this.light.samplesOf(lighting.image, seed)
      : this.directional.get([light.theta, light.phi], () => new GpuLightList(lightsOf(scene).lights));
    const pathCount = 3 * sphere.referenceSamples;
    const uniforms = {
      ...stage,
      ...lights.uniforms,
      listToWorld: rotationMatrix(inEnvironment ? lighting.rotation : 0),
      channels: channels.flatMap((channel) => SPHERE_MEDIUM.pack(channel)),
      onwardProbabilities: channels.map(({ onwardChance }) => onwardChance),
      g,
      seed,
      pathCount,
    };

    const { state } = frame;
    for (let pass = 0, stepCount = MIN_STEPS, progress = 0, walking = true; walking; pass++) {
      const start = performance.now();
      const [places, directions, totals, counters] = state.front.textures;
      gpu.draw(
        SHADER,
        { ...uniforms, stepCount, resuming: pass > 0, places, directions, totals, counters },
        state.back,
      );
      state.swap();
      walking = await gpu.isIncomplete(state.front, state.back);
      stepCount = clamp(
        Math.round(stepCount * Math.min((2 * sliceMs) / (performance.now() - start), 2)),
        MIN_STEPS,
        MAX_STEPS,
      );

      if (pass % PASSES_PER_COUNT === PASSES_PER_COUNT - 1)
        progress = meanBegun(await gpu.readFloats(state.front, COUNTERS_TARGET)) / pathCount;
      // Until most pixels have tried every channel, a picture would have false colours.
      const isReady = !walking || progress * pathCount > 3;
      const picture = isReady
        ? frame.resolve(gpu, stage, state.front.textures[SUMS_TARGET], state.front.textures[COUNTERS_TARGET])
        : undefined;
      yield { progress: walking ? progress : 1, picture, warnings: [] };
    }
  }
}

/** Over the pixels that have begun any path. */
function meanBegun(counters: Float32Array): number {
  let [paths, pixels] = [0, 0];
  for (let at = SPHERE_PATH.offsets.pathsBegun % 4; at < counters.length; at += 4) {
    paths += counters[at];
    pixels += Number(counters[at] > 0);
  }
  return paths / (pixels || 1);
}
