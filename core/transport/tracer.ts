import type { Experiment } from './medium';
import type { Rings } from './rings';
import { addExits, emptyTally, type Tally } from './tally';

export const BACKENDS = ['cpu', 'gpu'] as const;
export type Backend = (typeof BACKENDS)[number];

/** Photons that are all followed to their end, so any number of whole batches is unbiased. */
export interface Batch {
  experiment: Experiment;
  photons: number;
  /** These three choose the random numbers. */
  seed: number;
  stream: number;
  index: number;
  rings: Rings;
  keepExits: boolean;
}

export interface BatchResult {
  tally: Tally;
  /** Empty unless they were asked for. */
  exits: Float32Array[];
}

export interface Tracer {
  /** How many batches keep it busy. */
  slots: number;
  /** About how many steps of photons make a batch of a tenth of a second. */
  batchSteps: number;
  trace(batch: Batch): Promise<BatchResult>;
}

export const MAX_BATCH_PHOTONS = 2 ** 19;
export const CPU_BATCH_STEPS = 4e7;

export function gpuBatchSteps(driver: string): number {
  return /llvmpipe|swiftshader|basic render/i.test(driver) ? 2e7 : 5e8;
}

/** `chunks` may reuse one buffer. */
export function collectExits(
  { rings, photons, keepExits }: Batch,
  chunks: Iterable<Float32Array>,
): BatchResult {
  const result: BatchResult = { tally: emptyTally(rings, photons), exits: [] };
  for (const chunk of chunks) {
    addExits(result.tally, [chunk]);
    if (keepExits) result.exits.push(chunk.slice());
  }
  return result;
}
