import { type DataTexture, Vector3, type WebGLRenderTarget } from 'three';
import { length, subtract } from '../../../core/geometry/vector';
import type { WorldScene } from '../../../core/job/job';
import { pixelRays } from '../../../core/session/camera';
import { Derived } from '../gpu/derived';
import { RenderTargetCache } from '../gpu/render-target-cache';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dataTexture, floatTarget } from '../gpu/textures';
import { TileScheduler } from '../gpu/tile-scheduler';
import type { Size } from '../pipeline';
import { cameraUniforms, perspective, type Shift } from '../view-matrices';
import { boundsInWorld } from '../world/placement';
import type { Instance } from '../world/scene-data';
import type { PreparedScene } from '../world/prepared-scene';
import { motionList, type Pose } from './motion';
import { Rasterizer } from './rasterizer';

/** The near plane is never closer than this share of the way to the camera's target. */
const NEAREST = 0.002;
const FAR = 1e9;

export function gBufferTarget({ width, height }: Size): WebGLRenderTarget {
  return floatTarget(width, height, { count: 4 });
}

/** Those of shaders/hybrid/g-buffer.glsl. */
export function gBufferUniforms({
  textures: [gPositions, gNormals, gColors, gMotion],
}: WebGLRenderTarget): Uniforms {
  return { gPositions, gNormals, gColors, gMotion };
}

/** Finds what each pixel sees, and writes its surface into four targets at once. */
export class GBuffer {
  private readonly motion = new Derived<{ motion: DataTexture; firstMotionRecord: number }>(({ motion }) =>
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
    scene: WorldScene,
    { packed, uniforms: prepared }: PreparedScene,
    previous: Pose,
    shift: Shift,
    target: WebGLRenderTarget,
    sliceMs: number,
  ): AsyncGenerator<number> {
    const { instances, features } = packed;
    const motion = this.motion.get([packed, previous], () => {
      const { list, firstMotionRecord } = motionList(instances, previous);
      return { motion: dataTexture(list), firstMotionRecord };
    });
    const uniforms = {
      ...prepared,
      ...motion,
      ...cameraUniforms(scene, shift),
      previousWorldToClip: previous.worldToClip,
    };
    const isTraced = scene.tracing.renderer === 'hybrid' && !scene.tracing.rasterize;
    const shader = {
      ...features,
      fragment: 'hybrid/g-buffer.frag',
      defines: { ...features.defines, TRACES_PRIMARY_RAYS: isTraced },
    };
    if (isTraced) {
      yield* this.tiles.run(scene, sliceMs, (tile) => this.gpu.draw(shader, uniforms, target, tile));
      return;
    }

    const visibility = (this.visibility.shown = this.visibility.of(scene));
    const worldToClip = perspective(scene.camera, scene, shift, [nearPlane(scene, instances), FAR]);
    yield* this.rasterizer.draw(scene, packed, { ...uniforms, worldToClip }, visibility, sliceMs);
    this.gpu.draw(shader, { ...uniforms, visibility: visibility.texture }, target);
  }

  dispose(): void {
    for (const resource of [this.motion, this.visibility, this.rasterizer]) resource.dispose();
  }
}

/** As far away as leaves everything in view, since the depth buffer's precision grows with it. */
function nearPlane(scene: WorldScene, instances: Instance[]): number {
  const { position, target } = scene.camera;
  const eye = new Vector3(...position);
  const nearest = instances.reduce(
    (least, each) => Math.min(least, boundsInWorld(each).distanceToPoint(eye)),
    FAR / 4,
  );
  return Math.max(
    (0.9 * nearest) / length(pixelRays(scene.camera, scene).corner),
    NEAREST * length(subtract(position, target)),
  );
}
