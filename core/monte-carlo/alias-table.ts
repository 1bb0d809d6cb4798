/**
 * Builds a table for Walker's alias method, which samples in proportion to `weights` with one lookup. An
 * entry has four floats: its acceptance probability, its alias, and two that are left to the caller.
 */
export function aliasTable(weights: Float64Array): Float32Array {
  const count = weights.length;
  const table = new Float32Array(4 * count);
  const [scaledPmf, small, large] = [new Float64Array(count), new Int32Array(count), new Int32Array(count)];
  let [total, smallCount, largeCount] = [0, 0, 0];
  for (let index = 0; index < count; index++) total += weights[index];
  for (let index = 0; index < count; index++) {
    scaledPmf[index] = (weights[index] * count) / total;
    if (scaledPmf[index] < 1) small[smallCount++] = index;
    else large[largeCount++] = index;
    table[4 * index] = 1;
    table[4 * index + 1] = index;
  }
  while (smallCount > 0 && largeCount > 0) {
    const index = small[--smallCount];
    const alias = large[largeCount - 1];
    table[4 * index] = scaledPmf[index];
    table[4 * index + 1] = alias;
    scaledPmf[alias] -= 1 - scaledPmf[index];
    if (scaledPmf[alias] < 1) small[smallCount++] = large[--largeCount];
  }
  return table;
}
