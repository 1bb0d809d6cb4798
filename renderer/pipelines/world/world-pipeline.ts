import type { DataTexture, WebGLRenderTarget } from 'three';
import { skyGrid } from '../../../core/lighting/sky-grid';
import { clamp } from '../../../core/numbers';
import { meanTransmittance } from '../../../core/optics/fresnel';
import { rgb } from '../../../core/optics/rgb';
import type { WorldScene } from '../../../core/scene';
import { usesEnvironment } from '../../../core/session/lighting';
import { TRAP_ROULETTE } from '../../../core/transport/constants';
import { sampleCount, STRATEGIES, type Tracing } from '../../../core/world/world';
import { Derived, dispose } from '../gpu/derived';
import { Frames } from '../gpu/frames';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { dataTexture, floatTarget, PingPong } from '../gpu/textures';
import { StageLight } from '../lighting/environment';
import { SampledProfile } from '../model/sampled-profile';
import type { Pipeline, Size, Slice } from '../pipeline';
import { cameraUniforms } from '../view-matrices';
import { GpuWorld, type PackedWorld } from './gpu-world';
import { pickAt } from './inspect';

/** The work of one draw is its pixels times their steps. It starts within this range, and then follows the time that draws take. */
const [FIRST_WORK, MOST_FIRST_WORK] = [2 ** 15, 2 ** 20];
const [LEAST_WORK, MOST_WORK] = [2 ** 10, 2 ** 25];
const [FEWEST_STEPS, MOST_STEPS] = [4, 256];
const SURVEY_SIDE = 48;
const MOST_STRATA = 64;
/** A preview that takes this long is shown as far as it has got. */
const PATIENCE_MS = 500;

class WorldFrame {
  readonly state: PingPong;
  readonly picture: WebGLRenderTarget;

  constructor({ width, height }: Size) {
    this.state = new PingPong(() => floatTarget(width, height, { count: 4 }));
    this.picture = floatTarget(width, height);
  }

  dispose(): void {
    this.state.dispose();
    this.picture.dispose();
  }
}

/** Whitted's ray tracer and the path tracer. Paths rest in textures between draws, so none is ever cut short. */
export class WorldPipeline implements Pipeline<WorldScene> {
  private readonly world: GpuWorld;
  private readonly light: StageLight;
  private readonly profile: SampledProfile;
  private readonly sky = new Derived<DataTexture>(dispose);
  private readonly frames: Frames<WorldFrame>;
  private readonly survey = floatTarget(SURVEY_SIDE, SURVEY_SIDE);
  /** What a draw could do in the busiest round of the last picture, for as long as the shader is the same. */
  private readonly pace = new Derived<{ work: number }>();
  private latest?: WorldScene;

  constructor(private readonly gpu: Gpu) {
    this.world = new GpuWorld(gpu);
    this.light = new StageLight(gpu);
    this.profile = new SampledProfile(gpu);
    this.frames = new Frames(gpu, (size) => new WorldFrame(size));
  }

  async *render(scene: WorldScene, sliceMs: number): AsyncGenerator<Slice> {
    const { gpu } = this;
    const { width, height, tracing } = scene;
    const { shader, uniforms, warnings } = await this.prepare(scene, this.world.of(scene));
    const frame = this.frames.of(scene);
    const { state } = frame;
    const pace = this.pace.get([shader.fragment, JSON.stringify(shader.defines)], () => ({
      work: FIRST_WORK,
    }));
    const pick: Slice['pick'] = (place) =>
      pickAt(gpu, this.world.of(this.latest ?? scene), this.latest ?? scene, place);
    this.latest = scene;

    const start = performance.now();
    let [work, slowestPace, samples] = [clamp(pace.work, FIRST_WORK, MOST_FIRST_WORK), Infinity, 0];
    for (let resuming = false, isDone = false; !isDone; resuming = true) {
      const stepCount = clamp(Math.floor(work / (width * height)), FEWEST_STEPS, MOST_STEPS);
      const rows = Math.ceil(height / Math.ceil((height * width * stepCount) / work));
      const [totals, origins, directions, weights] = state.front.textures;
      let slowest = 1;
      for (let row = 0; row < height; row += rows) {
        const before = performance.now();
        gpu.draw(
          shader,
          { ...uniforms, stepCount, resuming, totals, origins, directions, weights },
          state.back,
          { rows: [row, Math.min(rows, height - row)] },
        );
        await gpu.finish();
        slowest = Math.max(slowest, performance.now() - before);
        if (row + rows < height) yield { progress: samples / sampleCount(tracing), warnings, pick };
      }
      state.swap();
      // A round sets the pace by its slowest band, since those that show only the background cost nothing.
      const affordable = (rows * width * stepCount * sliceMs) / slowest;
      work = clamp(clamp(affordable, work / 4, 4 * work), LEAST_WORK, MOST_WORK);
      if (resuming) pace.work = slowestPace = Math.min(slowestPace, affordable);

      const begun = await this.samplesBegun(frame);
      isDone = begun === undefined && !(await gpu.isIncomplete(state.front, state.back));
      samples = Math.max(samples, begun === undefined ? sampleCount(tracing) - Number(!isDone) : begun - 1);
      const isGrowing = tracing.renderer === 'path' && tracing.progressive && samples >= 2;
      const isShown = isDone || isGrowing || (scene.isPreview && performance.now() - start > PATIENCE_MS);
      if (isShown) {
        this.resolve(frame, frame.picture, 0);
        this.frames.shown = frame;
      }
      yield {
        progress: samples / sampleCount(tracing),
        picture: isShown ? frame.picture : undefined,
        warnings,
        pick,
      };
    }
  }

  dispose(): void {
    for (const resource of [this.world, this.light, this.profile, this.sky, this.frames, this.survey])
      resource.dispose();
  }

  private async prepare(
    scene: WorldScene,
    packed: PackedWorld,
  ): Promise<{ shader: Shader; uniforms: Uniforms; warnings: string[] }> {
    const { world, tracing, material, scale, bound } = scene;
    const isWhitted = tracing.renderer === 'whitted';
    const lighting = world.sharesLight ? scene.lighting : { ...scene.lighting, mode: 'directional' as const };
    const hasSky = usesEnvironment(lighting);
    const modelled =
      bound && !isWhitted && packed.widestModelled > 0
        ? await this.profile.of(bound, scale * packed.widestModelled, true)
        : undefined;
    const defines = {
      ...packed.features.defines,
      DIRECT: false,
      ...modelled?.defines,
      HAS_MODEL: modelled !== undefined,
      HAS_SKY: hasSky,
      TRAP_ROULETTE,
    };
    const sky = (): DataTexture => {
      const { rgba, width } = skyGrid(lighting.image);
      return dataTexture(rgba, width);
    };
    const uniforms = {
      // Whitted's ambient light falls on surfaces that have no boundary to pass.
      ...this.light.uniformsFor({ ...scene, lighting, material: { ...material, ior: 1 } }),
      ...cameraUniforms(scene),
      ...packed.uniforms,
      ...modelled?.uniforms,
      ...tracingUniforms(tracing),
      showsBackground: lighting.background,
      showsSurface: scene.showsSurface,
      backgroundColor: world.background,
      skyGrid: hasSky ? this.sky.get([lighting.image], sky) : null,
      scattering: rgb((c) => scale * material.sigmaS[c]),
      g: material.g,
      meanTransmittance: meanTransmittance(material.ior),
      widest: packed.widestModelled,
      millimetres: scale,
    };
    return {
      shader: {
        ...packed.features,
        fragment: `world/${tracing.renderer}.frag`,
        defines,
        model: modelled?.model,
      },
      uniforms,
      warnings: isWhitted ? [] : [...packed.warnings, ...(modelled?.warnings ?? [])],
    };
  }

  private resolve({ state }: WorldFrame, target: WebGLRenderTarget, surveySide: number): void {
    this.gpu.draw(
      { fragment: 'world/resolve.frag' },
      { totals: state.front.textures[0], surveySide },
      target,
    );
  }

  /** The mean over a sample of the pixels that are still at work, if any are. */
  private async samplesBegun(frame: WorldFrame): Promise<number | undefined> {
    this.resolve(frame, this.survey, SURVEY_SIDE);
    const counts = (await this.gpu.readFloats(this.survey)).filter((value, at) => at % 4 === 3 && value >= 0);
    return counts.length > 0 ? counts.reduce((sum, count) => sum + count) / counts.length : undefined;
  }
}

function tracingUniforms(tracing: Tracing): Uniforms {
  const { stratified, jitter, strategy, allLights, roulette, rouletteDepth, maxDepth, shadowDepth, seed } =
    tracing;
  const strata = stratified ? Math.min(Math.ceil(Math.sqrt(sampleCount(tracing))), MOST_STRATA) : 1;
  // A stride near the golden section spreads any run of samples, and visits every cell if it shares no factor with their number.
  const common = (a: number, b: number): number => (b === 0 ? a : common(b, a % b));
  let stratumStride = Math.round(0.618 * strata * strata);
  while (common(stratumStride, strata) > 1) stratumStride++;
  return {
    sampleCount: sampleCount(tracing),
    strata,
    stratumStride,
    jitters: jitter || !stratified,
    strategy: STRATEGIES.indexOf(strategy),
    samplesAllLights: allLights,
    rouletteDepth: roulette ? rouletteDepth : maxDepth + 1,
    maxDepth,
    shadowDepth,
    seed,
  };
}
