import { clamp } from '../../../core/numbers';
import type { Size } from '../pipeline';
import type { DrawOptions, Gpu } from './gpu';

const [LEAST_PIXELS, FIRST_PIXELS, MOST_PIXELS] = [2 ** 8, 2 ** 14, 2 ** 20];
const MOST_CHANGE = 4;

/** Draws a picture in bands of rows, each sized to take about one slice. */
export class Bands {
  private pixels = FIRST_PIXELS;

  constructor(private readonly gpu: Gpu) {}

  /** Yields between two bands. The slowest sets the next picture's, since those that show only the background cost nothing. */
  async *run(
    { width, height }: Size,
    sliceMs: number,
    draw: (options: DrawOptions) => void,
  ): AsyncGenerator<void> {
    // What was drawn before must not count against the first band.
    await this.gpu.finish();
    let [{ pixels }, affordable] = [this, MOST_CHANGE * this.pixels];
    for (let row = 0; row < height;) {
      const left = height - row;
      const rows = Math.ceil(left / Math.ceil((left * width) / pixels));
      const start = performance.now();
      draw({ rows: [row, rows] });
      await this.gpu.finish();
      const elapsed = performance.now() - start;
      // A small picture that is done in time says nothing against larger bands.
      affordable = Math.min(
        affordable,
        Math.max((rows * width * sliceMs) / elapsed, elapsed < sliceMs ? pixels : pixels / MOST_CHANGE),
      );
      pixels = Math.max(Math.min(pixels, affordable), LEAST_PIXELS);
      this.pixels = clamp(affordable, LEAST_PIXELS, MOST_PIXELS);
      if ((row += rows) < height) yield;
    }
  }
}
