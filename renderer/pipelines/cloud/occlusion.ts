import { RGFormat } from 'three';
import { lightAt, type LightList } from '../../../core/lighting/environment';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { DATA_TEXTURE_WIDTH, dataTextureRows, floatTarget, PingPong } from '../gpu/textures';
import type { GpuGeometry } from './gpu-geometry';
import { ShadowMap } from './shadow-map';

const SHADOW_SIDE = 768;

/** How much of an environment reaches each point, from one shadow map for each of its sampled directions. */
export class Occlusion {
  /** The number of directions accumulated so far. */
  count = 0;
  private readonly sums: PingPong;
  private readonly shadows: ShadowMap;

  constructor(
    private readonly gpu: Gpu,
    private readonly geometry: GpuGeometry,
    private readonly light: { list: LightList; rotation: number; eta: number },
  ) {
    this.sums = new PingPong(() => {
      const target = floatTarget(DATA_TEXTURE_WIDTH, dataTextureRows(geometry.cloud.uniforms.pointCount), {
        count: 2,
      });
      target.textures[1].format = RGFormat;
      return target;
    });
    this.shadows = new ShadowMap(gpu, geometry, SHADOW_SIDE);
  }

  get uniforms(): Uniforms {
    const [shadowedSums, unshadowedSums] = this.sums.front.textures;
    return { shadowedSums, unshadowedSums };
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
      ...this.geometry.cloud.uniforms,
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
