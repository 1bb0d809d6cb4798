import type { WebGLRenderTarget } from 'three';
import { times } from '../../../core/geometry/vector';
import type { RenderJob } from '../../../core/job/job';
import { cameraFrame } from '../../../core/session/camera';
import type { Gpu } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { RenderTargetCache } from '../gpu/render-target-cache';
import { floatTarget, PingPong } from '../gpu/textures';
import { gBufferUniforms } from '../hybrid/g-buffer';
import type { Size } from '../pipeline';
import { cameraUniforms } from '../view-matrices';

const STRIDES = [1, 2, 4, 8, 16];
/**
 * History lengths, in frames. Soft shadows change too gently to be told from noise, so the history is short while
 * anything but the camera moves.
 */
const [LONG_HISTORY, SHORT_HISTORY] = [12, 2.5];

const fourAttachmentTarget = ({ width, height }: Size): WebGLRenderTarget =>
  floatTarget(width, height, { count: 4 });

class SvgfTargets {
  readonly reprojected: WebGLRenderTarget;
  /** The stand-in for the history buffer when a still picture is filtered. */
  readonly blended: WebGLRenderTarget;
  readonly levels: PingPong;

  constructor(size: Size) {
    [this.reprojected, this.blended] = [fourAttachmentTarget(size), fourAttachmentTarget(size)];
    this.levels = new PingPong(() => floatTarget(size.width, size.height));
  }

  dispose(): void {
    for (const resource of [this.reprojected, this.blended, this.levels]) resource.dispose();
  }
}

/** SVGF: spatiotemporal variance-guided filtering (Schied et al. 2017). It leaves its input picture unchanged. */
export class SvgfDenoiser {
  private readonly targetCache: RenderTargetCache<SvgfTargets>;
  private readonly history = new Memo<WebGLRenderTarget>(dispose);
  /** The last frame's history, which stays valid as long as only positions change. */
  private readonly past = new Memo<{ history?: WebGLRenderTarget; placements?: string }>();

  constructor(private readonly gpu: Gpu) {
    this.targetCache = new RenderTargetCache(gpu, (size) => new SvgfTargets(size));
  }

  /** With `isFrame` the picture is part of a frame sequence, and `gBuffer` must hold motion since the last frame. */
  filter(
    job: RenderJob,
    picture: WebGLRenderTarget,
    gBuffer: WebGLRenderTarget,
    strength: number,
    isFrame: boolean,
  ): WebGLRenderTarget {
    const { gpu } = this;
    const { world, material, bssrdf, scale, lighting, tracing, camera, width, height } = job;
    const targets = this.targetCache.of(job);
    const lightColors = world.lights.map(({ color, intensity }) => [color, intensity]);
    const values = [world.materials, world.objects.length, world.background, world.sharesLight, lightColors];
    const shadingInputs = [
      material,
      bssrdf,
      lighting.image,
      JSON.stringify([values, scale, lighting.mode, tracing]),
    ];
    const past = isFrame ? this.past.get(shadingInputs, () => ({})) : {};
    const placements = JSON.stringify([world.objects, world.lights, job.light, lighting.rotation, job.time]);
    const maxHistoryLength = placements === past.placements ? LONG_HISTORY : SHORT_HISTORY;
    past.placements = placements;
    const shared = { ...cameraUniforms(job), ...gBufferUniforms(gBuffer), noisy: picture.texture };

    const [previousLight = null, previousMoments = null, previousGuide = null] = past.history?.textures ?? [];
    const previous = {
      previousLight,
      previousMoments,
      previousGuide,
      hasHistory: past.history !== undefined,
    };
    gpu.draw(
      { fragment: 'svgf/reproject.frag' },
      { ...shared, ...previous, forward: times(cameraFrame(camera).back, -1) },
      targets.reprojected,
    );

    const [lights, histories, moments, guides] = targets.reprojected.textures;
    past.history = isFrame
      ? this.history.get([width, height], () => fourAttachmentTarget(job))
      : targets.blended;
    gpu.draw(
      { fragment: 'svgf/accumulate.frag' },
      { ...shared, lights, histories, previousMoments: moments, guides, maxHistoryLength },
      past.history,
    );

    const { levels } = targets;
    for (const [level, stride] of STRIDES.entries()) {
      const signals = level === 0 ? past.history.textures[3] : levels.front.texture;
      const uniforms = {
        ...shared,
        signals,
        guides,
        stride,
        hasNoisyMedia: tracing.renderer === 'path',
        strength: level === STRIDES.length - 1 ? strength : -1,
      };
      gpu.draw({ fragment: 'svgf/a-trous.frag' }, uniforms, levels.back);
      levels.swap();
    }
    this.targetCache.shown = targets;
    return levels.front;
  }

  dispose(): void {
    this.targetCache.dispose();
    this.history.dispose();
  }
}
