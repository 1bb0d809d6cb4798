import { layerTable } from './layer-table';
import { EXIT_LENGTH } from './tally';
import { type Batch, type BatchResult, collectExits } from './tracer';

/** The exports of kernel/index.ts. */
export interface Kernel {
  memory: { buffer: ArrayBuffer };
  LAYERS: { value: number };
  EXITS: { value: number };
  seedRandom(seed: number, stream: number, batch: number): void;
  begin(
    photons: number,
    layers: number,
    entrySine: number,
    rouletteLevel: number,
    isIsotropic: boolean,
    mayJump: boolean,
  ): void;
  advance(): number;
  isFinished(): number;
}

export function traceWithKernel(kernel: Kernel, batch: Batch): BatchResult {
  const { experiment, photons, seed, stream, index } = batch;
  const { rows, entrySine, rouletteLevel, isIsotropic, mayJump } = layerTable(experiment);
  const { buffer } = kernel.memory;
  new Float32Array(buffer, kernel.LAYERS.value).set(rows);
  kernel.seedRandom(seed, stream, index);
  kernel.begin(photons, experiment.layers.length, entrySine, rouletteLevel, isIsotropic, mayJump);

  function* exits(): Generator<Float32Array> {
    while (!kernel.isFinished())
      yield new Float32Array(buffer, kernel.EXITS.value, EXIT_LENGTH * kernel.advance());
  }
  return collectExits(batch, exits());
}
