/** The kernel's memory layout. Photons are a structure of arrays, so that four neighbours fill one SIMD vector. */

/** The number of photons in flight. A power of two would map every field of a photon to the same cache set. */
export const LANES: u32 = 240;
const FIELD: usize = 4 * LANES;

// A lane is the address of a photon's X. These are the offsets from there to each of its fields.
export const X: usize = 0;
export const Y: usize = FIELD;
/** The photon's depth below the top of its layer. */
export const Z: usize = 2 * FIELD;
export const DX: usize = 3 * FIELD;
export const DY: usize = 4 * FIELD;
export const DZ: usize = 5 * FIELD;
/** Two integers: the collisions left until the photon's next Russian roulette, and that countdown's initial value. */
export const COUNTDOWN: usize = 6 * FIELD;
export const COUNTDOWN_START: usize = 7 * FIELD;
export const LOG_WEIGHT: usize = 8 * FIELD;
/** The log weight at which the photon next undergoes Russian roulette. */
export const NEXT_ROULETTE: usize = 9 * FIELD;
export const COLLISIONS: usize = 10 * FIELD;
/**
 * The depth of the last collision if a walk on spheres may start there (isotropic, and far from a boundary);
 * else 0.
 */
export const WOS_DEPTH: usize = 11 * FIELD;
/** The address of the photon's layer, followed by copies of the layer's values that the SIMD code needs. */
export const LAYER: usize = 12 * FIELD;
export const MEAN_FREE_PATH: usize = 13 * FIELD;
export const ANISOTROPY: usize = 14 * FIELD;
export const BOTTOM: usize = 15 * FIELD;
export const WOS_MIN_DISTANCE: usize = 16 * FIELD;
/** Random bits for the next step. */
export const FREE_PATH_BITS: usize = 17 * FIELD;
export const POLAR_BITS: usize = 18 * FIELD;
export const AZIMUTH_BITS: usize = 19 * FIELD;
export const WOS_BITS: usize = 20 * FIELD;

export const FIRST_LANE: usize = memory.data(21 * 4 * 240, 64);

export function copyPhoton(from: usize, to: usize): void {
  for (let field = X; field <= WOS_MIN_DISTANCE; field += FIELD)
    store<u32>(to + field, load<u32>(from + field));
}

// The byte offsets of the columns in a row of `layerTable` (../layer-table.ts).
export const IOR: usize = 0;
export const EXTINCTION: usize = 4;
export const LOG_ALBEDO: usize = 8;
export const G: usize = 12;
export const THICKNESS: usize = 16;
export const WOS_MARGIN: usize = 20;
export const WOS_DECAY: usize = 24;
export const IMPORTANCE_DECAY: usize = 28;
export const LAYER_BYTES: usize = 32;

export const LAYERS: usize = memory.data(10 * 32, 16);
/** The depth of each layer's top, spaced like the rows of LAYERS. It follows them, so that its offset is positive. */
export const TOPS: usize = memory.data(10 * 32, 16);

export const EXIT_CAPACITY: u32 = 4096;
export const EXITS: usize = memory.data(16 * 4096, 16);
/** The z component of each exit's direction. */
export const EXIT_COSINES: usize = memory.data(4 * 4096, 16);

/** Sums in double precision: the weight that each layer has absorbed, and the score of each cell of the fluence grid. */
export const ABSORBED: usize = memory.data(8 * 8, 16);
export const FLUENCE: usize = memory.data(8 * 500 * 500, 16);

export function read(address: usize): f64 {
  return f64(load<f32>(address));
}

export function write(address: usize, value: f64): void {
  store<f32>(address, f32(value));
}
