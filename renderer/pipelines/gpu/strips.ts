import type { WebGLRenderTarget } from 'three';
import { clamp } from '../../../core/numbers';
import type { Gpu, Shader, Uniforms } from './gpu';

/** A strip starts with this many pixels, which any machine gathers quickly. */
const FIRST_STRIP_PIXELS = 8192;
/** Background rows cost nothing, so their speed says little about the rows that follow. */
const MAX_GROWTH = 2;
/** However fast the last strip was, a draw must stay far from the two seconds after which a GPU is reset. */
const MAX_STRIP_PIXELS = 2 ** 16;

/** Runs a shader until every pixel's alpha is negative, in strips sized to take about one slice each. */
export class StripRunner {
  private readonly stripPixels = new Map<string, number>();

  constructor(private readonly gpu: Gpu) {}

  /** Yields the share of the rows that is done. The result ends in `sums`; `scratch` is written only if a pass leaves work over. A first pass may be given a `previous` of its own. */
  async *run(
    shader: Shader,
    uniforms: Uniforms,
    [sums, scratch]: WebGLRenderTarget[],
    sliceMs: number,
    workload: unknown = 0,
  ): AsyncGenerator<number> {
    const { gpu } = this;
    const { width, height } = sums;
    // Work of another kind has another speed.
    const kind = JSON.stringify([shader.fragment, shader.defines, shader.model?.file, workload]);
    for (let row = 0; row < height;) {
      const pixels = this.stripPixels.get(kind) ?? FIRST_STRIP_PIXELS;
      const rows: [number, number] = [
        row,
        clamp(4 * Math.round(pixels / width / 4), Math.min(4, height - row), height - row),
      ];
      const pass = (from: WebGLRenderTarget, to: WebGLRenderTarget, resuming: boolean): void =>
        gpu.draw(
          shader,
          { ...uniforms, previous: resuming ? from.texture : (uniforms.previous ?? null), resuming },
          to,
          { rows },
        );

      let slowest = 1;
      for (let resuming = false, incomplete = true; incomplete; resuming = true) {
        const start = performance.now();
        if (resuming) pass(sums, scratch, true);
        pass(scratch, sums, resuming);
        incomplete = await gpu.isIncomplete(sums, scratch, rows);
        slowest = Math.max(slowest, performance.now() - start);
        if (incomplete) yield row / height;
      }
      const ideal = (rows[1] * width * sliceMs) / slowest;
      // The last strip may be short, and is then quick for no other reason.
      const isShort = row + rows[1] === height && slowest < sliceMs;
      if (!isShort || ideal > pixels)
        this.stripPixels.set(kind, Math.min(ideal, MAX_GROWTH * pixels, MAX_STRIP_PIXELS));
      row += rows[1];
      yield row / height;
    }
  }
}
