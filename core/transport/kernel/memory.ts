/** The kernel's memory. Photons are stored field by field, so that four neighbours fill one vector. */

/** Not a power of two, or every field of a photon would compete for one set of the cache. */
export const LANES: u32 = 240;
const FIELD: usize = 4 * LANES;

// A lane is the address of its X; adding one of these gives another of its fields.
export const X: usize = 0;
export const Y: usize = FIELD;
/** The depth below the top of its layer. */
export const Z: usize = 2 * FIELD;
export const DX: usize = 3 * FIELD;
export const DY: usize = 4 * FIELD;
export const DZ: usize = 5 * FIELD;
/** Collisions until it next needs attention, and what that count started from. Integers. */
export const COUNTDOWN: usize = 6 * FIELD;
export const PLANNED: usize = 7 * FIELD;
export const LOG_WEIGHT: usize = 8 * FIELD;
/** The log weight at which it next faces roulette. */
export const NEXT_ROULETTE: usize = 9 * FIELD;
export const COLLISIONS: usize = 10 * FIELD;
/** The depth at which its last scattering was isotropic and far from any boundary, or else 0. */
export const JUMP_DEPTH: usize = 11 * FIELD;
/** The address of its layer, and copies of what the vector code needs from there. */
export const LAYER: usize = 12 * FIELD;
export const MEAN_FREE_PATH: usize = 13 * FIELD;
export const ANISOTROPY: usize = 14 * FIELD;
export const BOTTOM: usize = 15 * FIELD;
export const CLEARANCE: usize = 16 * FIELD;
/** Random bits for the next step. */
export const PATH_BITS: usize = 17 * FIELD;
export const POLAR_BITS: usize = 18 * FIELD;
export const AZIMUTH_BITS: usize = 19 * FIELD;
export const JUMP_BITS: usize = 20 * FIELD;

export const FIRST_LANE: usize = memory.data(21 * 4 * 240, 64);

export function copyPhoton(from: usize, to: usize): void {
  for (let field = X; field <= CLEARANCE; field += FIELD) store<u32>(to + field, load<u32>(from + field));
}

// The rows of `layerTable` in ../layer-table.ts.
export const IOR: usize = 0;
export const EXTINCTION: usize = 4;
export const LOG_ALBEDO: usize = 8;
export const G: usize = 12;
export const THICKNESS: usize = 16;
export const JUMP_MARGIN: usize = 20;
export const JUMP_DECAY: usize = 24;
export const IMPORTANCE_DECAY: usize = 28;
export const LAYER_BYTES: usize = 32;

export const LAYERS: usize = memory.data(10 * 32, 16);

export const EXIT_CAPACITY: u32 = 4096;
export const EXITS: usize = memory.data(16 * 4096, 16);

export function read(address: usize): f64 {
  return f64(load<f32>(address));
}

export function write(address: usize, value: f64): void {
  store<f32>(address, f32(value));
}
