/**
 * The kernel's scalar path, for rare events: launch, boundaries, Russian roulette and walk-on-spheres steps.
 * shaders/transport is the GPU version.
 */
import {
  INFINITE_THICKNESS,
  MIN_LOG_SURVIVAL,
  MIN_LOG_WEIGHT,
  ROULETTE_INTERVAL,
  TRAP_KILL_PROBABILITY,
  WOS_START_MARGINS,
} from '../constants';
import { distanceToGrid, scoreAbsorption, scoreSegment } from './fluence';
import {
  ANISOTROPY,
  BOTTOM,
  COLLISIONS,
  COUNTDOWN,
  COUNTDOWN_START,
  DX,
  DY,
  DZ,
  EXIT_COSINES,
  EXITS,
  EXTINCTION,
  G,
  IMPORTANCE_DECAY,
  IOR,
  LAYER,
  LAYER_BYTES,
  LAYERS,
  LOG_ALBEDO,
  LOG_WEIGHT,
  MEAN_FREE_PATH,
  NEXT_ROULETTE,
  read,
  THICKNESS,
  WOS_DECAY,
  WOS_DEPTH,
  WOS_MARGIN,
  WOS_MIN_DISTANCE,
  write,
  X,
  Y,
  Z,
} from './memory';
import { uniform } from './random';

let belowLayers: usize = 0;
let entrySine: f64 = 0;
let entryCosine: f64 = 1;
let rouletteThreshold: f64 = 0;
export let scoresFluence = false;
export let exitCount: u32 = 0;

export function setBeam(layerCount: u32, sine: f64, threshold: f64, hasGrid: bool): void {
  scoresFluence = hasGrid;
  belowLayers = LAYERS + LAYER_BYTES * (layerCount + 1);
  entrySine = sine;
  entryCosine = Math.sqrt(1 - sine * sine);
  rouletteThreshold = threshold;
}

export function clearExits(): void {
  exitCount = 0;
}

/**
 * Launches a photon. Like every event here, it returns whether the photon survives; a survivor is left at a
 * collision, before scattering.
 */
export function launchPhoton(lane: usize): bool {
  write(lane + X, 0);
  write(lane + Y, 0);
  write(lane + Z, 0);
  write(lane + DX, -entrySine);
  write(lane + DY, 0);
  write(lane + DZ, entryCosine);
  write(lane + LOG_WEIGHT, 0);
  write(lane + NEXT_ROULETTE, -ROULETTE_INTERVAL);
  write(lane + COLLISIONS, 0);
  enterLayer(lane, LAYERS + LAYER_BYTES);
  return propagate(lane, f64(-Mathf.log(f32(uniform())))) && scheduleRoulette(lane);
}

export function handleEvent(lane: usize): bool {
  // Absorption is applied only here, in double precision, so that an albedo within 1e-7 of 1 still absorbs.
  const layer = load<usize>(lane + LAYER);
  const scatterings = f64(load<i32>(lane + COUNTDOWN_START) - load<i32>(lane + COUNTDOWN));
  const logWeight = read(lane + LOG_WEIGHT);
  increase(lane + COLLISIONS, scatterings);
  increase(lane + LOG_WEIGHT, scatterings * read(layer + LOG_ALBEDO));
  if (read(lane + WOS_DEPTH) > 0) walkOnSpheres(lane, layer);
  if (scoresFluence) scoreAbsorption(lane, layer, logWeight);
  if (read(lane + LOG_WEIGHT) < MIN_LOG_WEIGHT) return false;

  const z = read(lane + Z);
  const boundary: f64 = z < 0 ? 0 : read(layer + THICKNESS);
  if (z < 0 || z > boundary) {
    const overshoot = Math.abs((z - boundary) / read(lane + DZ));
    move(lane, -overshoot);
    write(lane + Z, boundary);
    if (!propagate(lane, overshoot * read(layer + EXTINCTION))) return false;
  }
  return survivesRoulette(lane) && scheduleRoulette(lane);
}

function increase(address: usize, amount: f64): void {
  write(address, read(address) + amount);
}

function move(lane: usize, distance: f64): void {
  increase(lane + X, distance * read(lane + DX));
  increase(lane + Y, distance * read(lane + DY));
  increase(lane + Z, distance * read(lane + DZ));
}

function enterLayer(lane: usize, layer: usize): void {
  store<usize>(lane + LAYER, layer);
  write(lane + MEAN_FREE_PATH, 1 / read(layer + EXTINCTION));
  write(lane + ANISOTROPY, read(layer + G));
  write(lane + BOTTOM, read(layer + THICKNESS));
  write(lane + WOS_MIN_DISTANCE, WOS_START_MARGINS * read(layer + WOS_MARGIN));
}

function scheduleRoulette(lane: usize): bool {
  const loss = Math.abs(read(load<usize>(lane + LAYER) + LOG_ALBEDO));
  const steps =
    1 + i32(Math.min((read(lane + LOG_WEIGHT) - read(lane + NEXT_ROULETTE)) / (loss + 1e-30), 1e9));
  store<i32>(lane + COUNTDOWN_START, steps);
  store<i32>(lane + COUNTDOWN, steps);
  return true;
}

/** Moves a photon by an optical distance, reflecting or refracting at each boundary on the way. */
function propagate(lane: usize, opticalDistance: f64): bool {
  while (true) {
    const layer = load<usize>(lane + LAYER);
    const extinction = read(layer + EXTINCTION);
    const dz = read(lane + DZ);
    const boundary: f64 = dz > 0 ? read(layer + THICKNESS) : 0;
    const distance = Math.abs((boundary - read(lane + Z)) / dz);
    const collides = opticalDistance < extinction * distance;
    if (scoresFluence) scoreSegment(lane, layer, collides ? opticalDistance / extinction : distance);
    if (collides) {
      move(lane, opticalDistance / extinction);
      write(lane + Z, Math.min(Math.max(read(lane + Z), 0), read(layer + THICKNESS)));
      return true;
    }
    if (!(distance < INFINITE_THICKNESS / 2)) return false;
    opticalDistance -= extinction * distance;
    move(lane, distance);
    write(lane + Z, boundary);

    const next = dz > 0 ? layer + LAYER_BYTES : layer - LAYER_BYTES;
    const eta = read(next + IOR) / read(layer + IOR);
    if (extinction === 0 && 1 - dz * dz >= eta * eta) {
      if (uniform() < TRAP_KILL_PROBABILITY) return false;
      increase(lane + LOG_WEIGHT, TRAP_KILL_PROBABILITY);
    }
    if (!sampleDielectric(lane, eta)) continue;
    if (next === LAYERS || next === belowLayers) {
      recordExit(lane, next === belowLayers);
      return false;
    }
    enterLayer(lane, next);
    write(lane + Z, dz > 0 ? 0 : read(next + THICKNESS));
  }
}

/** Chooses reflection or refraction by the Fresnel reflectance. Returns whether the photon refracted. */
function sampleDielectric(lane: usize, eta: f64): bool {
  if (eta === 1) return true;
  const dz = read(lane + DZ);
  const cosine = Math.abs(dz);
  const refractedSquared = 1 - (1 - dz * dz) / (eta * eta);
  if (refractedSquared > 0) {
    const refracted = Math.sqrt(refractedSquared);
    const perpendicular = (cosine - eta * refracted) / (cosine + eta * refracted);
    const parallel = (eta * cosine - refracted) / (eta * cosine + refracted);
    if (2 * uniform() > perpendicular * perpendicular + parallel * parallel) {
      write(lane + DX, read(lane + DX) / eta);
      write(lane + DY, read(lane + DY) / eta);
      write(lane + DZ, dz > 0 ? refracted : -refracted);
      return true;
    }
  }
  write(lane + DZ, -dz);
  return false;
}

function recordExit(lane: usize, transmitted: bool): void {
  write(EXIT_COSINES + 4 * exitCount, read(lane + DZ));
  const exit = EXITS + 16 * exitCount++;
  const weight = f64(Mathf.exp(load<f32>(lane + LOG_WEIGHT)));
  write(exit, read(lane + X));
  write(exit + 4, read(lane + Y));
  write(exit + 8, transmitted ? -weight : weight);
  write(exit + 12, read(lane + COLLISIONS));
}

/** Russian roulette by importance, which falls with depth and rises with radius, since few photons get far out. */
function survivesRoulette(lane: usize): bool {
  let logWeight = read(lane + LOG_WEIGHT);
  if (logWeight > read(lane + NEXT_ROULETTE)) return true;
  const x = read(lane + X);
  const y = read(lane + Y);
  const radiusMinusDepth = Math.sqrt(x * x + y * y) - read(lane + Z);
  const importance =
    logWeight + radiusMinusDepth * read(load<usize>(lane + LAYER) + IMPORTANCE_DECAY) - rouletteThreshold;
  if (importance < 0) {
    const logSurvival = Math.max(importance, MIN_LOG_SURVIVAL);
    if (f32(uniform()) > Mathf.exp(f32(logSurvival))) return false;
    logWeight -= logSurvival;
  }
  write(lane + LOG_WEIGHT, logWeight);
  write(lane + NEXT_ROULETTE, logWeight - ROULETTE_INTERVAL);
  return true;
}

/** Walks on spheres from the start of the last free path, and translates that path along. See ../layer-table.ts. */
function walkOnSpheres(lane: usize, layer: usize): void {
  const margin = read(layer + WOS_MARGIN);
  const extinction = read(layer + EXTINCTION);
  let depth = read(lane + WOS_DEPTH);
  const lastStepZ = read(lane + Z) - depth;
  while (read(lane + LOG_WEIGHT) > MIN_LOG_WEIGHT) {
    let distanceToBoundary = Math.min(depth, read(layer + THICKNESS) - depth);
    if (scoresFluence) distanceToBoundary = Math.min(distanceToBoundary, distanceToGrid(lane, layer, depth));
    if (distanceToBoundary < WOS_START_MARGINS * margin) break;
    const radius = distanceToBoundary - margin;
    const cosine = 2 * uniform() - 1;
    const across = radius * Math.sqrt(1 - cosine * cosine);
    const azimuth = 2 * Math.PI * uniform();
    increase(lane + X, across * Math.cos(azimuth));
    increase(lane + Y, across * Math.sin(azimuth));
    depth += radius * cosine;

    const decay = radius * read(layer + WOS_DECAY);
    increase(
      lane + LOG_WEIGHT,
      decay < 0.02 ? (-decay * decay) / 6 : Math.log((2 * decay) / (1 - Math.exp(-2 * decay))) - decay,
    );
    // This approximates the number of collisions that the step replaces. Only reweighting uses it.
    increase(lane + COLLISIONS, ((radius * extinction) ** 2 * (1 - read(layer + G))) / (2 + decay / 3));
  }
  write(lane + Z, depth + lastStepZ);
}
