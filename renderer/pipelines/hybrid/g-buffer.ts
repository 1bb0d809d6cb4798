import { type DataTexture, Vector3, type WebGLRenderTarget } from 'three';
import { length, subtract } from '../../../core/geometry/vector';
import type { RenderJob } from '../../../core/job/job';
import { pixelRays } from '../../../core/session/camera';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { Memo } from '../gpu/memo';
import { RenderTargetCache } from '../gpu/render-target-cache';
import { dataTexture, floatTarget } from '../gpu/textures';
import { TileScheduler } from '../gpu/tile-scheduler';
import type { Size } from '../pipeline';
import { boundsInWorld } from '../scene/placement';
import type { PreparedScene } from '../scene/prepared-scene';
import type { Instance } from '../scene/scene-data';
import { cameraUniforms, type Jitter, perspective } from '../view-matrices';
import { motionData, type Pose } from './motion';
import { Rasterizer } from './rasterizer';

/** The near plane is never closer than this fraction of the distance to the camera's target. */
const MIN_NEAR_FRACTION = 0.002;
const FAR = 1e9;

export function gBufferTarget({ width, height }: Size): WebGLRenderTarget {
  return floatTarget(width, height, { count: 4 });
}

/** The uniforms of shaders/hybrid/g-buffer.glsl. */
export function gBufferUniforms({
  textures: [gPositions, gNormals, gColors, gMotion],
}: WebGLRenderTarget): Uniforms {
  return { gPositions, gNormals, gColors, gMotion };
}

/** Resolves primary visibility, and writes each pixel's surface into the G-buffer's four render targets. */
export class GBuffer {
  private readonly motion = new Memo<{ motion: DataTexture; firstMotionRecord: number }>(({ motion }) =>
    motion.dispose(),
  );
  private readonly visibility: RenderTargetCache<WebGLRenderTarget>;
  private readonly rasterizer: Rasterizer;
  private readonly tiles: TileScheduler;

  constructor(private readonly gpu: Gpu) {
    this.visibility = new RenderTargetCache(gpu, ({ width, height }) =>
      floatTarget(width, height, { depthBuffer: true }),
    );
    this.rasterizer = new Rasterizer(gpu);
    this.tiles = new TileScheduler(gpu);
  }

  async *draw(
    job: RenderJob,
    { packed, uniforms: prepared }: PreparedScene,
    previous: Pose,
    jitter: Jitter,
    target: WebGLRenderTarget,
    sliceMs: number,
  ): AsyncGenerator<number> {
    const { instances, features } = packed;
    const motion = this.motion.get([packed, previous], () => {
      const { list, firstMotionRecord } = motionData(instances, previous);
      return { motion: dataTexture(list), firstMotionRecord };
    });
    const uniforms = {
      ...prepared,
      ...motion,
      ...cameraUniforms(job, jitter),
      previousWorldToClip: previous.worldToClip,
    };
    const isTraced = job.tracing.renderer === 'hybrid' && !job.tracing.rasterize;
    const shader = {
      ...features,
      fragment: 'hybrid/g-buffer.frag',
      defines: { ...features.defines, TRACES_PRIMARY_RAYS: isTraced },
    };
    if (isTraced) {
      yield* this.tiles.run(job, sliceMs, (tile) => this.gpu.draw(shader, uniforms, target, tile));
      return;
    }

    const visibility = (this.visibility.shown = this.visibility.of(job));
    const worldToClip = perspective(job.camera, job, jitter, [nearPlane(job, instances), FAR]);
    yield* this.rasterizer.draw(job, packed, { ...uniforms, worldToClip }, visibility, sliceMs);
    this.gpu.draw(shader, { ...uniforms, visibility: visibility.texture }, target);
  }

  dispose(): void {
    for (const resource of [this.motion, this.visibility, this.rasterizer]) resource.dispose();
  }
}

/** The furthest near plane that clips nothing, since the depth buffer's precision grows with its distance. */
function nearPlane(job: RenderJob, instances: Instance[]): number {
  const { position, target } = job.camera;
  const eye = new Vector3(...position);
  const nearest = instances.reduce(
    (least, each) => Math.min(least, boundsInWorld(each).distanceToPoint(eye)),
    FAR / 4,
  );
  return Math.max(
    (0.9 * nearest) / length(pixelRays(job.camera, job).corner),
    MIN_NEAR_FRACTION * length(subtract(position, target)),
  );
}
