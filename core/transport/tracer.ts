import type { Experiment } from './medium';
import type { RadialBins } from './radial-bins';
import { addExits, emptyTally, type Tally } from './tally';

export type Backend = 'cpu' | 'gpu';

/** A batch of photons. Each is traced to termination, so any number of whole batches gives an unbiased estimate. */
export interface PhotonBatch {
  experiment: Experiment;
  photons: number;
  /** The seed, the stream and the batch's index together select the random sequence. */
  seed: number;
  stream: number;
  index: number;
  bins: RadialBins;
  keepExits: boolean;
}

export interface BatchResult {
  tally: Tally;
  /** The exit records; empty unless `keepExits` was set. */
  exits: Float32Array[];
}

export interface PhotonTracer {
  /** The number of batches in flight that keeps the tracer busy. */
  slots: number;
  /** The approximate number of photon steps that the tracer takes in a tenth of a second, which sizes a batch. */
  batchSteps: number;
  trace(batch: PhotonBatch): Promise<BatchResult>;
}

export const MAX_BATCH_PHOTONS = 2 ** 19;
export const CPU_BATCH_STEPS = 4e7;

export function gpuBatchSteps(driver: string): number {
  return /llvmpipe|swiftshader|basic render/i.test(driver) ? 2e7 : 5e8;
}

/** Tallies a batch's exit records. Kept chunks are copied, so `chunks` may reuse one buffer. */
export function collectExits(
  { bins, photons, keepExits }: PhotonBatch,
  chunks: Iterable<Float32Array>,
): BatchResult {
  const result: BatchResult = { tally: emptyTally(bins, photons), exits: [] };
  for (const chunk of chunks) {
    addExits(result.tally, [chunk]);
    if (keepExits) result.exits.push(chunk.slice());
  }
  return result;
}
