import type { WebGLRenderTarget } from 'three';
import { AOV } from '../../../core/gpu-layout/scene';
import type { WorldScene } from '../../../core/job/job';
import { sampleCount, showsLight } from '../../../core/session/tracing';
import { RenderTargetCache } from '../gpu/render-target-cache';
import type { Gpu } from '../gpu/gpu';
import { floatTarget, PingPong } from '../gpu/textures';
import { TileScheduler } from '../gpu/tile-scheduler';
import type { Size } from '../pipeline';
import { cameraUniforms, shiftOfSample } from '../view-matrices';
import type { Samples, PreparedScene } from '../world/prepared-scene';
import { type GBuffer, gBufferTarget, gBufferUniforms } from './g-buffer';
import { poseOf } from './motion';
import type { ObjectClouds } from './object-clouds';
import { LightBatches } from './light-batches';
import { Translucency } from './translucency';

class HybridTargets {
  /** The G-buffer of every sample but the first. */
  readonly later: WebGLRenderTarget;
  /** Direct light, and the light that enters filled objects. */
  readonly shadows: PingPong;
  readonly reflections: PingPong;
  readonly picture: PingPong;

  constructor(size: Size) {
    this.later = gBufferTarget(size);
    [this.shadows, this.reflections, this.picture] = [2, 1, 1].map(
      (count) => new PingPong(() => floatTarget(size.width, size.height, { count })),
    );
  }

  dispose(): void {
    for (const resource of [this.later, this.shadows, this.reflections, this.picture]) resource.dispose();
  }
}

/** Kim's hybrid renderer: shadow and reflection rays start from a G-buffer, and a last pass adds up their light. */
export class HybridRenderer {
  private readonly targetCache: RenderTargetCache<HybridTargets>;
  private readonly tiles: TileScheduler;
  private readonly translucency: Translucency;

  constructor(
    private readonly gpu: Gpu,
    private readonly gBuffer: GBuffer,
    clouds: ObjectClouds,
  ) {
    this.targetCache = new RenderTargetCache(gpu, (size) => new HybridTargets(size));
    this.tiles = new TileScheduler(gpu);
    this.translucency = new Translucency(gpu, clouds);
  }

  /** `centres` is the first sample's G-buffer. Each `frameIndex` has random numbers of its own. */
  async *render(
    scene: WorldScene,
    prepared: PreparedScene,
    centres: WebGLRenderTarget,
    frameIndex: number,
    sliceMs: number,
  ): AsyncGenerator<Samples> {
    const { tracing } = scene;
    const [frame, budget, pose] = [
      this.targetCache.of(scene),
      sampleCount(tracing),
      poseOf(scene, prepared.packed),
    ];
    const lightBatches = new LightBatches(this.gpu, scene, prepared);
    for (let samples = 0; samples < budget; samples++) {
      const waiting = async function* (work: AsyncGenerator): AsyncGenerator<Samples> {
        for await (const _ of work) yield { samples };
      };
      const shift = shiftOfSample(samples);
      if (samples > 0) yield* waiting(this.gBuffer.draw(scene, prepared, pose, shift, frame.later, sliceMs));
      const uniforms = {
        ...prepared.uniforms,
        ...cameraUniforms(scene, shift),
        ...gBufferUniforms(samples > 0 ? frame.later : centres),
        seed: tracing.seed,
        sampleIndex: tracing.effects === 'sampled' ? frameIndex * budget + samples : 0,
      };
      if (showsLight(tracing)) {
        yield* waiting(
          this.tiles.run(scene, sliceMs, (tile) => {
            lightBatches.draw('hybrid/shadows.frag', uniforms, frame.shadows, tile);
            if (lightBatches.hasGloss)
              lightBatches.draw('hybrid/reflections.frag', uniforms, frame.reflections, tile);
          }),
        );
      }
      const [direct, entering] = frame.shadows.front.textures;
      yield* waiting(this.translucency.gather(scene, prepared, { ...uniforms, entering }, sliceMs));

      const { subsurface, warnings } = this.translucency;
      const combined = {
        ...uniforms,
        direct,
        entering,
        subsurface,
        reflections: frame.reflections.front.texture,
        earlier: frame.picture.front.texture,
        sampleCount: samples + 1,
      };
      const defines = {
        ...lightBatches.features.defines,
        SHOWN_AOV: AOV.indexOf(tracing.buffer),
        HAS_SUBSURFACE: subsurface !== null,
      };
      this.gpu.draw(
        { ...lightBatches.features, defines, fragment: 'hybrid/combine.frag' },
        combined,
        frame.picture.back,
      );
      frame.picture.swap();
      this.targetCache.shown = frame;
      yield { samples: samples + 1, picture: frame.picture.front, warnings };
    }
  }

  dispose(): void {
    this.targetCache.dispose();
    this.translucency.dispose();
  }
}
