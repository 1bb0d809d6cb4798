import { LAYER_RECORD, PHOTON, PHOTON_EXIT } from '../../../core/gpu-layout/scattering';
import { clamp } from '../../../core/numbers';
import * as CONSTANTS from '../../../core/transport/constants';
import { layerTable } from '../../../core/transport/layer-table';
import { MAX_LAYERS } from '../../../core/transport/medium';
import { EXIT_LENGTH } from '../../../core/transport/tally';
import {
  type BatchResult,
  collectExits,
  gpuBatchSteps,
  type PhotonBatch,
  type PhotonTracer,
} from '../../../core/transport/tracer';
import type { Gpu } from '../gpu/gpu';
import { DATA_TEXTURE_WIDTH, dataTextureRows, floatTarget, PingPong } from '../gpu/textures';

/** The table has a row for the medium above the layers, and one for the medium below. */
const LAYER_TABLE_TEXELS = LAYER_RECORD.texels * (MAX_LAYERS + 2);
const SHADER = { fragment: 'transport/trace.frag', defines: { ...CONSTANTS, LAYER_TABLE_TEXELS } };
const PASS_MS = 40;
/** Photon steps per pass. The maximum stays far below llvmpipe's limit of 65,535 loop iterations. */
const [MIN_STEPS, MAX_STEPS] = [16, 8192];

/** Random numbers depend only on the photon and its step, so how the work is cut into passes changes nothing. */
export function gpuTracer(gpu: Gpu): PhotonTracer {
  return { slots: 1, batchSteps: gpuBatchSteps(gpu.driver), trace: (batch) => trace(gpu, batch) };
}

async function trace(gpu: Gpu, batch: PhotonBatch): Promise<BatchResult> {
  const { experiment, photons, seed, stream, index } = batch;
  const { rows, entrySine, rouletteThreshold } = layerTable(experiment);
  const layers = new Float32Array(4 * LAYER_TABLE_TEXELS);
  layers.set(rows);
  const key = [seed, (stream << 24) + index];
  const fixed = {
    layers,
    layerCount: experiment.layers.length,
    rouletteThreshold,
    entrySine,
    photonCount: photons,
    key,
  };

  const state = new PingPong(() =>
    floatTarget(DATA_TEXTURE_WIDTH, dataTextureRows(photons), { count: PHOTON.texels }),
  );
  try {
    for (let firstStep = 0, stepCount = MIN_STEPS, living = true; living;) {
      const start = performance.now();
      const [positions, directions, weights] = state.front.textures;
      gpu.draw(SHADER, { ...fixed, firstStep, stepCount, positions, directions, weights }, state.back);
      state.swap();
      living = await gpu.isIncomplete(state.front, state.back);
      firstStep += stepCount;
      const growth = Math.min(PASS_MS / (performance.now() - start), 3);
      stepCount = clamp(Math.round(stepCount * growth), MIN_STEPS, MAX_STEPS);
    }
    return collectExits(batch, [exitsIn(await gpu.readFloats(state.front))]);
  } finally {
    state.dispose();
  }
}

/** Moves the exit records of the photons that escaped to the front of the array. */
function exitsIn(texels: Float32Array): Float32Array {
  const { signedWeight, signedScatterings } = PHOTON_EXIT.offsets;
  let end = 0;
  for (let at = 0; at < texels.length; at += EXIT_LENGTH) {
    if (texels[at + signedWeight] === 0) continue;
    texels[at + signedScatterings] = -1 - texels[at + signedScatterings];
    texels.copyWithin(end, at, at + EXIT_LENGTH);
    end += EXIT_LENGTH;
  }
  return texels.subarray(0, end);
}
