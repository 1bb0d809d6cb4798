/** The kernel's tallies of fluence and of absorption. ../fluence.ts describes their estimators. */
import { MIN_LOG_WEIGHT } from '../constants';
import {
  ABSORBED,
  BOTTOM,
  COLLISIONS,
  COUNTDOWN,
  COUNTDOWN_START,
  DX,
  DY,
  DZ,
  FIRST_LANE,
  FLUENCE,
  FREE_PATH_BITS,
  LAYER,
  LAYER_BYTES,
  LAYERS,
  LOG_ALBEDO,
  LOG_WEIGHT,
  MEAN_FREE_PATH,
  read,
  THICKNESS,
  TOPS,
  WOS_BITS,
  WOS_DEPTH,
  WOS_MIN_DISTANCE,
  write,
  X,
  Y,
  Z,
} from './memory';
import { fillRandom, uniform } from './random';
import { add, exp, exponential, mad, mul, splat, sub, uniformCentred } from './simd';

/** For each lane, the cell that its free path scores in, and the score. */
const CELLS: usize = memory.data(4 * 240, 16);
const SCORES: usize = memory.data(4 * 240, 16);

let radialCount: f32 = 0;
let depthCount: f32 = 0;
let radialWidth: f32 = 0;
let depthWidth: f32 = 0;
let minScatterings: f32 = 0;

/** Sets the grid and clears the tallies. The layer table must already be in memory. */
export function clearFluence(
  layerCount: u32,
  radialBins: u32,
  radialBinWidth: f32,
  depthBins: u32,
  depthBinWidth: f32,
  minOrder: f32,
): void {
  radialCount = f32(radialBins);
  depthCount = f32(depthBins);
  radialWidth = radialBinWidth;
  depthWidth = depthBinWidth;
  minScatterings = minOrder;
  let top: f64 = 0;
  for (let row = LAYER_BYTES; row <= LAYER_BYTES * layerCount; row += LAYER_BYTES) {
    write(TOPS + row, top);
    top += read(LAYERS + row + THICKNESS);
  }
  memory.fill(FLUENCE, 0, 8 * radialBins * depthBins);
  memory.fill(ABSORBED, 0, 8 * layerCount);
}

function accumulate(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

function topOf(layer: usize): f64 {
  return read(TOPS + layer - LAYERS);
}

/** The distance to the grid's cylinder from a point at the photon's radius and at depth `z` in its layer. */
export function distanceToGrid(lane: usize, layer: usize, z: f64): f64 {
  const radius = Math.hypot(read(lane + X), read(lane + Y));
  return Math.max(radius - f64(radialCount * radialWidth), topOf(layer) + z - f64(depthCount * depthWidth));
}

/** Scores the weight that a photon has lost in its layer since its log weight was `before`. */
export function scoreAbsorption(lane: usize, layer: usize, before: f64): void {
  const lost = -Math.exp(before) * Math.expm1(read(lane + LOG_WEIGHT) - before);
  accumulate(ABSORBED + 8 * ((layer - LAYERS) / LAYER_BYTES - 1), lost);
}

/** Scores the segment that a photon is about to travel, which lies within its layer. */
export function scoreSegment(lane: usize, layer: usize, length: f64): void {
  if (read(lane + COLLISIONS) < minScatterings) return;
  const x = read(lane + X);
  const y = read(lane + Y);
  const z = topOf(layer) + read(lane + Z);
  const reach = Math.abs(x) + Math.abs(y) + z + f64(radialCount * radialWidth + depthCount * depthWidth);
  const scored = Math.min(length, reach);
  const along = scored * uniform();
  const pointX = x + along * read(lane + DX);
  const pointY = y + along * read(lane + DY);
  const ring = Math.sqrt(pointX * pointX + pointY * pointY) / radialWidth;
  const row = Math.max(z + along * read(lane + DZ), 0) / depthWidth;
  if (ring < radialCount && row < depthCount) {
    const cell = u32(row) * u32(radialCount) + u32(ring);
    accumulate(FLUENCE + 8 * cell, scored * f64(Mathf.exp(load<f32>(lane + LOG_WEIGHT))));
  }
}

/** For four lanes, the float at `offset` from the address of each one's layer. */
function gather(lane: usize, offset: usize): v128 {
  let values = v128.load32_zero(load<usize>(lane + LAYER) + offset);
  values = v128.load32_lane(load<usize>(lane + LAYER + 4) + offset, values, 1);
  values = v128.load32_lane(load<usize>(lane + LAYER + 8) + offset, values, 2);
  return v128.load32_lane(load<usize>(lane + LAYER + 12) + offset, values, 3);
}

/**
 * Scores the free paths that `advanceFreePath` is about to take, as far as they stay in their layers; `scoreSegment`
 * gets the rest. It also unmarks the photons that are too near the grid to walk on spheres.
 */
export function scoreFreePaths(stop: usize): void {
  // `markWosStarts` is done with these bits.
  fillRandom(FIRST_LANE + WOS_BITS, stop - FIRST_LANE);
  const gridRadius = splat(radialCount * radialWidth);
  const gridDepth = splat(depthCount * depthWidth);
  for (let lane = FIRST_LANE; lane < stop; lane += 16) {
    const x = v128.load(lane, X);
    const y = v128.load(lane, Y);
    const z = v128.load(lane, Z);
    const top = gather(lane, TOPS - LAYERS);
    const radius = f32x4.sqrt(mad(x, x, mul(y, y)));
    const depth = add(top, z);
    const outside = f32x4.pmax(sub(radius, gridRadius), sub(depth, gridDepth));
    const isFar = f32x4.gt(outside, v128.load(lane, WOS_MIN_DISTANCE));
    v128.store(lane, v128.and(v128.load(lane, WOS_DEPTH), isFar), WOS_DEPTH);

    const freePath = mul(exponential(v128.load(lane, FREE_PATH_BITS)), v128.load(lane, MEAN_FREE_PATH));
    const scored = f32x4.pmin(freePath, add(add(radius, depth), add(gridRadius, gridDepth)));
    const along = mul(scored, add(uniformCentred(v128.load(lane, WOS_BITS)), splat(0.5)));
    const pointX = mad(along, v128.load(lane, DX), x);
    const pointY = mad(along, v128.load(lane, DY), y);
    const pointZ = mad(along, v128.load(lane, DZ), z);
    const ring = mul(f32x4.sqrt(mad(pointX, pointX, mul(pointY, pointY))), splat(1 / radialWidth));
    const row = mul(add(top, pointZ), splat(1 / depthWidth));

    // The log weight lacks the scatterings since the last event, and the one that begins this path.
    const counted = i32x4.sub(v128.load(lane, COUNTDOWN_START), v128.load(lane, COUNTDOWN));
    const pending = add(f32x4.convert_i32x4_s(counted), splat(1));
    const logWeight = mad(pending, gather(lane, LOG_ALBEDO), v128.load(lane, LOG_WEIGHT));
    const weight = v128.and(exp(logWeight), f32x4.gt(logWeight, splat(f32(MIN_LOG_WEIGHT))));

    const inLayer = v128.and(f32x4.ge(pointZ, splat(0)), f32x4.le(pointZ, v128.load(lane, BOTTOM)));
    const inGrid = v128.and(f32x4.lt(ring, splat(radialCount)), f32x4.lt(row, splat(depthCount)));
    const inOrder = f32x4.ge(add(pending, v128.load(lane, COLLISIONS)), splat(minScatterings));
    const counts = v128.and(v128.and(inLayer, inGrid), inOrder);
    const cell = v128.and(mad(f32x4.floor(row), splat(radialCount), f32x4.floor(ring)), counts);
    v128.store(CELLS + lane - FIRST_LANE, i32x4.trunc_sat_f32x4_s(cell));
    v128.store(SCORES + lane - FIRST_LANE, v128.and(mul(weight, scored), counts));
  }
  for (let at: usize = 0; at < stop - FIRST_LANE; at += 4)
    accumulate(FLUENCE + 8 * load<u32>(CELLS + at), read(SCORES + at));
}
