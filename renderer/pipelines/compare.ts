/** Any two views side by side. */
import type { WebGLRenderTarget } from 'three';
import { type Comparison, compare, type CompareOptions } from '../../core/comparison';
import type { Scene } from '../../core/scene';
import type { Tone } from '../../core/session/session';
import type { Gpu } from './gpu/gpu';
import type { Pipeline, Size, Slice } from './pipeline';
import { toneUniforms } from './tone';

export interface Pair extends Size {
  scenes: Scene[];
}

/** Reading both pictures back is not worth doing more often than this. */
const MEASURE_MS = 500;

export class ComparePipeline implements Pipeline<Pair> {
  constructor(
    private readonly gpu: Gpu,
    private readonly pipelines: Pipeline<Scene>[],
  ) {}

  /** The one that is further behind gets the next slice. */
  async *render({ scenes, width, height }: Pair, sliceMs: number): AsyncGenerator<Slice> {
    const sides = scenes.map((scene, k) => ({
      slices: this.pipelines[k].render({ ...scene, width, height }, sliceMs),
      latest: { progress: 0 } as Slice,
    }));
    const working = new Set(sides);
    let comparison: Comparison | undefined;
    for (let measured = 0; working.size > 0;) {
      const lead = ({ latest }: (typeof sides)[number]): number => (latest.picture ? latest.progress : -1);
      const side = [...working].reduce((a, b) => (lead(b) < lead(a) ? b : a));
      const next = await side.slices.next();
      if (next.done) working.delete(side);
      else
        side.latest = { ...side.latest, ...next.value, picture: next.value.picture ?? side.latest.picture };

      const [picture, other] = sides.map(({ latest }) => latest.picture);
      if (picture && other && (working.size === 0 || performance.now() - measured > MEASURE_MS)) {
        comparison = compare(
          { width, height },
          await this.gpu.readFloats(picture),
          await this.gpu.readFloats(other),
        );
        measured = performance.now();
      }
      const warnings = [...new Set(sides.flatMap(({ latest }) => latest.warnings ?? []))];
      yield {
        progress: (sides[0].latest.progress + sides[1].latest.progress) / 2,
        picture: other && picture,
        other,
        comparison,
        warnings,
      };
    }
  }

  dispose(): void {
    for (const pipeline of this.pipelines) pipeline.dispose();
  }
}

export function showComparison(
  gpu: Gpu,
  [first, second]: WebGLRenderTarget[],
  peak: number,
  tone: Tone,
  options: CompareOptions,
): void {
  const { mode, divide, showsSecond, range } = options;
  const uniforms = {
    ...toneUniforms(tone, gpu.canvas),
    first: first.texture,
    second: second.texture,
    divide: mode === 'wipe' ? divide : Number(!showsSecond),
    fullScale: mode === 'difference' ? Math.max((range / 100) * peak, 1e-20) : 0,
  };
  gpu.draw({ fragment: 'display/compare.frag' }, uniforms, null);
}
