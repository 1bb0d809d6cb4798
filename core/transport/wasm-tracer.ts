import { sumOf } from '../numbers';
import { absorptionIndex, addScore, cellCount, emptyFluence, type FluenceTally } from './fluence';
import { layerTable } from './layer-table';
import { EXIT_LENGTH } from './tally';
import { type BatchResult, collectExits, type ExitChunk, type PhotonBatch } from './tracer';

/** The exports of kernel/index.ts. */
export interface WasmKernel {
  memory: { buffer: ArrayBuffer };
  LAYERS: { value: number };
  EXITS: { value: number };
  EXIT_COSINES: { value: number };
  FLUENCE: { value: number };
  ABSORBED: { value: number };
  clearFluence(
    layers: number,
    radialBins: number,
    radialWidth: number,
    depthBins: number,
    depthWidth: number,
    minScatterings: number,
  ): void;
  seedRandom(seed: number, stream: number, batch: number): void;
  begin(
    photons: number,
    layers: number,
    entrySine: number,
    rouletteThreshold: number,
    isIsotropic: boolean,
    usesWos: boolean,
    hasGrid: boolean,
  ): void;
  advance(): number;
  isFinished(): number;
}

/** A batch with fluence is traced in this many groups, whose scatter gives its errors. */
const GROUPS = 16;

export function traceWithKernel(kernel: WasmKernel, batch: PhotonBatch): BatchResult {
  const { experiment, photons, seed, stream, index, fluence: grid } = batch;
  const { rows, entrySine, rouletteThreshold, isIsotropic, usesWos } = layerTable(experiment, grid);
  const { buffer } = kernel.memory;
  const layerCount = experiment.layers.length;
  new Float32Array(buffer, kernel.LAYERS.value).set(rows);
  kernel.seedRandom(seed, stream, index);

  function* exitsOf(count: number): Generator<ExitChunk> {
    kernel.begin(count, layerCount, entrySine, rouletteThreshold, isIsotropic, usesWos, grid !== undefined);
    while (!kernel.isFinished()) {
      const exitCount = kernel.advance();
      yield {
        exits: new Float32Array(buffer, kernel.EXITS.value, EXIT_LENGTH * exitCount),
        cosines: new Float32Array(buffer, kernel.EXIT_COSINES.value, exitCount),
      };
    }
  }
  if (!grid) return collectExits(batch, exitsOf(photons));

  function* exitsInGroups(tally: FluenceTally): Generator<ExitChunk> {
    const { radius, depth, minScatterings } = tally.grid;
    for (let group = 0; group < tally.groups; group++) {
      const count = Math.floor((photons + group) / tally.groups);
      kernel.clearFluence(layerCount, radius.count, radius.width, depth.count, depth.width, minScatterings);
      yield* exitsOf(count);
      addGroup(tally, kernel, layerCount, count);
    }
  }
  const fluence = emptyFluence(grid, Math.min(GROUPS, photons));
  const result = collectExits(batch, exitsInGroups(fluence));
  result.tally.fluence = fluence;
  return result;
}

/** Adds the scores that a group of photons has left in the kernel's memory. */
function addGroup(tally: FluenceTally, kernel: WasmKernel, layerCount: number, photons: number): void {
  const { grid } = tally;
  const cells = new Float64Array(kernel.memory.buffer, kernel.FLUENCE.value, cellCount(grid));
  for (let cell = 0; cell < cells.length; cell++) addScore(tally, cell, cells[cell], photons);
  const absorbed = [...new Float64Array(kernel.memory.buffer, kernel.ABSORBED.value, layerCount)];
  for (const [layer, score] of absorbed.entries())
    addScore(tally, absorptionIndex(grid, layer), score, photons);
  addScore(tally, absorptionIndex(grid), sumOf(absorbed), photons);
}
