import { clamp } from '../../../core/numbers';
import type { Size } from '../pipeline';
import type { Gpu } from './gpu';

/** A run of whole rows. */
export interface Tile {
  rows: [first: number, count: number];
}

/** Limits on a tile's work, which is its pixel count times the cost of one pixel. */
export interface TileLimits {
  min: number;
  first: number;
  /** The most that a tile grows to within a sweep, since cheap rows of background say little about the next rows. */
  safe: number;
  /** However fast tiles have been, a draw must stay far from the two seconds after which a GPU is reset. */
  max: number;
  rowMultiple?: number;
}

const DEFAULT_LIMITS: TileLimits = { min: 2 ** 8, first: 2 ** 14, safe: 2 ** 14, max: 2 ** 20 };
/** The largest factors by which work changes: from one tile to the next, and from one sweep to the next. */
const [MAX_TILE_GROWTH, MAX_CHANGE] = [2, 4];
/** In a sweep of this many tiles the slowest is ignored, since it may have waited for the driver or the page. */
const MANY_TILES = 6;

/** Splits a draw into tiles that each take about one time slice, and adapts their size to the measured times. */
export class TileScheduler {
  /** The work of the next sweep's first tile. */
  work: number;

  constructor(
    private readonly gpu: Pick<Gpu, 'finish' | 'hasPendingDraws' | 'compiledPrograms'>,
    private readonly limits = DEFAULT_LIMITS,
  ) {
    this.work = limits.first;
  }

  /** Draws each tile once. Yields and returns as `sweep` does. */
  async *run(
    size: Size,
    sliceMs: number,
    draw: (tile: Tile) => void,
    pixelCost = 1,
  ): AsyncGenerator<number, number> {
    // Earlier draws must not count against the first tile.
    if (this.gpu.hasPendingDraws) await this.gpu.finish();
    const pass = async (tile: Tile): Promise<boolean> => {
      draw(tile);
      await this.gpu.finish();
      return false;
    };
    return yield* this.sweep(size, sliceMs, pass, pixelCost);
  }

  /**
   * Covers the picture once. `pass` resolves when the GPU is done, with whether the tile needs another pass. Yields
   * the fraction of the rows done between passes, and returns the work per tile that the slowest rows allow.
   */
  async *sweep(
    { width, height }: Size,
    sliceMs: number,
    pass: (tile: Tile, isResuming: boolean) => Promise<boolean>,
    pixelCost = 1,
  ): AsyncGenerator<number, number> {
    const { min, safe, max, rowMultiple = 1 } = this.limits;
    const [rowWork, initial] = [width * pixelCost, this.work];
    const paces: number[] = [];
    let slowestPace = initial;
    for (let row = 0, work = initial; row < height;) {
      const left = height - row;
      const evenRows = Math.ceil(left / Math.ceil((left * rowWork) / work));
      const rows = Math.min(rowMultiple * Math.ceil(evenRows / rowMultiple), left);

      let [slowestMs, hasCompiled] = [1, false];
      for (let isResuming = false, isIncomplete = true; isIncomplete; isResuming = true) {
        const [start, programs] = [performance.now(), this.gpu.compiledPrograms];
        isIncomplete = await pass({ rows: [row, rows] }, isResuming);
        slowestMs = Math.max(slowestMs, performance.now() - start);
        hasCompiled ||= this.gpu.compiledPrograms > programs;
        if (isIncomplete) yield row / height;
      }

      // Neither a short tile that was in time nor a wait for the shader compiler is a reason to shrink.
      const floor = slowestMs < sliceMs || hasCompiled ? work : work / MAX_CHANGE;
      const pace = Math.max((rows * rowWork * sliceMs) / slowestMs, floor);
      work = clamp(Math.min(pace, MAX_TILE_GROWTH * work), min, Math.max(safe, initial));
      paces.push(pace);
      slowestPace = paces.toSorted((a, b) => a - b)[paces.length < MANY_TILES ? 0 : 1];
      // The caller may stop at any yield, so the next sweep's size is kept up to date.
      this.work = clamp(Math.min(slowestPace, MAX_CHANGE * initial), min, max);
      row += rows;
      if (row < height) yield row / height;
    }
    return slowestPace;
  }
}
