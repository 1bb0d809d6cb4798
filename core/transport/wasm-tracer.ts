import { layerTable } from './layer-table';
import { EXIT_LENGTH } from './tally';
import { type BatchResult, collectExits, type PhotonBatch } from './tracer';

/** The exports of kernel/index.ts. */
export interface WasmKernel {
  memory: { buffer: ArrayBuffer };
  LAYERS: { value: number };
  EXITS: { value: number };
  seedRandom(seed: number, stream: number, batch: number): void;
  begin(
    photons: number,
    layers: number,
    entrySine: number,
    rouletteThreshold: number,
    isIsotropic: boolean,
    usesWos: boolean,
  ): void;
  advance(): number;
  isFinished(): number;
}

export function traceWithKernel(kernel: WasmKernel, batch: PhotonBatch): BatchResult {
  const { experiment, photons, seed, stream, index } = batch;
  const { rows, entrySine, rouletteThreshold, isIsotropic, usesWos } = layerTable(experiment);
  const { buffer } = kernel.memory;
  new Float32Array(buffer, kernel.LAYERS.value).set(rows);
  kernel.seedRandom(seed, stream, index);
  kernel.begin(photons, experiment.layers.length, entrySine, rouletteThreshold, isIsotropic, usesWos);

  function* exits(): Generator<Float32Array> {
    while (!kernel.isFinished())
      yield new Float32Array(buffer, kernel.EXITS.value, EXIT_LENGTH * kernel.advance());
  }
  return collectExits(batch, exits());
}
