/** The PCG hash of Jarzynski and Olano, "Hash Functions for GPU Rendering" (2020). */
export function pcgHash(value: number): number {
  const state = Math.imul(value, 747796405) + 2891336453;
  const word = Math.imul((state >>> ((state >>> 28) + 4)) ^ state, 277803737);
  return ((word >>> 22) ^ word) >>> 0;
}

/** A repeatable stream of numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  const stream = pcgHash(seed);
  let counter = 0;
  return () => pcgHash(pcgHash(counter++) ^ stream) / 2 ** 32;
}
