/**
 * Walker's alias method, which samples in proportion to `weights` with one lookup. Each gets four numbers: the chance of
 * keeping it, the index to take otherwise, and two that are left to the caller.
 */
export function aliasTable(weights: Float64Array): Float32Array {
  const count = weights.length;
  const table = new Float32Array(4 * count);
  const [shares, poor, rich] = [new Float64Array(count), new Int32Array(count), new Int32Array(count)];
  let [total, poorCount, richCount] = [0, 0, 0];
  for (let index = 0; index < count; index++) total += weights[index];
  for (let index = 0; index < count; index++) {
    shares[index] = (weights[index] * count) / total;
    if (shares[index] < 1) poor[poorCount++] = index;
    else rich[richCount++] = index;
    table[4 * index] = 1;
    table[4 * index + 1] = index;
  }
  while (poorCount > 0 && richCount > 0) {
    const index = poor[--poorCount];
    const donor = rich[richCount - 1];
    table[4 * index] = shares[index];
    table[4 * index + 1] = donor;
    shares[donor] -= 1 - shares[index];
    if (shares[donor] < 1) poor[poorCount++] = rich[--richCount];
  }
  return table;
}
