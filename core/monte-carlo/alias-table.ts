import { ENVIRONMENT_CELL } from '../gpu-layout/lighting';

/**
 * Builds a table for Walker's alias method, which samples in proportion to `weights` with one lookup. An
 * entry has four floats: its acceptance probability, its alias, and two that are left to the caller.
 */
export function aliasTable(weights: Float64Array): Float32Array {
  const count = weights.length;
  const { stride, offsets } = ENVIRONMENT_CELL;
  const table = new Float32Array(stride * count);
  const [scaledPmf, small, large] = [new Float64Array(count), new Int32Array(count), new Int32Array(count)];
  let [total, smallCount, largeCount] = [0, 0, 0];
  for (let index = 0; index < count; index++) total += weights[index];
  for (let index = 0; index < count; index++) {
    scaledPmf[index] = (weights[index] * count) / total;
    if (scaledPmf[index] < 1) small[smallCount++] = index;
    else large[largeCount++] = index;
    table[stride * index + offsets.threshold] = 1;
    table[stride * index + offsets.alias] = index;
  }
  while (smallCount > 0 && largeCount > 0) {
    const index = small[--smallCount];
    const alias = large[largeCount - 1];
    table[stride * index + offsets.threshold] = scaledPmf[index];
    table[stride * index + offsets.alias] = alias;
    scaledPmf[alias] -= 1 - scaledPmf[index];
    if (scaledPmf[alias] < 1) small[smallCount++] = large[--largeCount];
  }
  return table;
}
