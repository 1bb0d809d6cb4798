import { RGFormat, type Texture } from 'three';
import type { RenderJob } from '../../../core/job/job';
import { lightAt, type LightList } from '../../../core/lighting/environment';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { floatTarget, PingPong } from '../gpu/textures';
import type { Size } from '../pipeline';
import type { GpuMesh } from './gpu-mesh';
import { ShadowMap } from './shadow-map';

const SHADOW_SIDE = 768;
const PREVIEW_DIRECTIONS = 8;

/** The points whose occlusion is wanted, one in each texel: those of a cloud, or the pixels of a G-buffer. */
interface Receivers extends Size {
  pointPositions: Texture;
  pointNormals: Texture;
}

export function occlusionDirections({ cloud, isPreview }: RenderJob): number {
  return Math.min(cloud.directions, isPreview ? PREVIEW_DIRECTIONS : Infinity);
}

/** The uniforms of shaders/cloud/occlusion-sums.glsl. */
export function occlusionUniforms(occlusion?: Occlusion): Uniforms {
  const [shadowedSums = null, unshadowedSums = null] = occlusion?.textures ?? [];
  return { isOccluded: occlusion !== undefined, shadowedSums, unshadowedSums };
}

/** How much of an environment reaches each point, from one shadow map for each of its sampled directions. */
export class Occlusion {
  /** The number of directions accumulated so far. */
  count = 0;
  private readonly sums: PingPong;
  private readonly shadows: ShadowMap;

  constructor(
    private readonly gpu: Gpu,
    geometry: GpuMesh,
    private readonly receivers: Receivers,
    private readonly light: { list: LightList; rotation: number; eta: number },
  ) {
    this.sums = new PingPong(() => {
      const target = floatTarget(receivers.width, receivers.height, {
        count: 2,
      });
      target.textures[1].format = RGFormat;
      return target;
    });
    this.shadows = new ShadowMap(gpu, geometry, SHADOW_SIDE);
  }

  get textures(): Texture[] {
    return this.sums.front.textures;
  }

  /** Accumulates directions from where the last call stopped, and yields after each time slice. */
  async *gather(directions: number, sliceMs: number): AsyncGenerator<void> {
    for (let batch = 1; this.count < directions;) {
      const start = performance.now();
      for (const end = Math.min(this.count + batch, directions); this.count < end; this.count++)
        this.addDirection();
      await this.gpu.finish();
      batch = Math.ceil(batch * Math.min(sliceMs / (performance.now() - start), 2));
      yield;
    }
    // The back buffer is freed; three.js allocates it again when it is next drawn to.
    this.sums.back.dispose();
  }

  restart(): void {
    this.count = 0;
  }

  dispose(): void {
    this.sums.dispose();
    this.shadows.dispose();
  }

  private addDirection(): void {
    const { list, rotation, eta } = this.light;
    const { toLight, power } = lightAt(list, this.count, rotation);
    const [previousShadowed, previousUnshadowed] = this.sums.front.textures;
    const uniforms = {
      ...this.receivers,
      ...this.shadows.draw(toLight),
      eta,
      power,
      isFirst: this.count === 0,
      previousShadowed,
      previousUnshadowed,
    };
    this.gpu.draw({ fragment: 'cloud/occlusion.frag' }, uniforms, this.sums.back);
    this.sums.swap();
  }
}
