import type { WebGLRenderTarget } from 'three';
import type { Comparison } from '../../core/comparison';
import type { ImageEstimate } from '../../core/monte-carlo/estimate';
import type { SceneSelection } from '../../core/scene/scene';
import type { Tone } from '../../core/session/lighting';

export interface Size {
  width: number;
  height: number;
}

/** What a pipeline has to show after one time slice of work. */
export interface RenderUpdate {
  /** The fraction of the work that is done. */
  progress: number;
  /** Linear radiance, when there is a new picture. It stays as it is until the next one arrives. */
  picture?: WebGLRenderTarget;
  /** The denoised picture, for display only. No measurement and no linear file may use it. */
  denoised?: { picture: WebGLRenderTarget; strength: number };
  /** The same picture on the CPU with its halves, if it was drawn in halves. */
  estimate?: ImageEstimate;
  /** The tone mapping to use if the picture is an AOV that holds no radiance. */
  tone?: Tone;
  /** The second picture of a comparison. `comparison` says how the two differ. */
  other?: WebGLRenderTarget;
  comparison?: Comparison;
  warnings?: string[];
  /** Finds the object at a position, which runs from 0 to 1 from the picture's lower left corner. */
  pick?: (place: [x: number, y: number]) => Promise<SceneSelection | undefined>;
}

export type Shown = RenderUpdate & { picture: WebGLRenderTarget };

/** Turns settings into a picture. A widget and the `render` command drive the same pipeline. */
export interface Pipeline<Settings extends Size> {
  /**
   * Works for about `sliceMs` between one yield and the next. The caller may stop at any of them,
   * and must have stopped before it calls this again.
   */
  render(settings: Settings, sliceMs: number): AsyncGenerator<RenderUpdate>;
  dispose(): void;
}

/** Runs `work` to its end. */
export async function resultOf<Result>(work: AsyncGenerator<unknown, Result>): Promise<Result> {
  for (let step = await work.next(); ; step = await work.next()) if (step.done) return step.value;
}

/** Yields `map` of each value that `work` yields, and returns the result of `work`. */
export async function* mapYields<Step, Mapped, Result>(
  work: AsyncGenerator<Step, Result>,
  map: (step: Step) => Mapped,
): AsyncGenerator<Mapped, Result> {
  for (let step = await work.next(); ; step = await work.next()) {
    if (step.done) return step.value;
    yield map(step.value);
  }
}
