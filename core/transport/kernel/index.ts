/** The photon tracer, in AssemblyScript. ../wasm-tracer.ts drives it. */
import { clearExits, exitCount, handleEvent, launchPhoton, scoresFluence, setBeam } from './events';
import { clearFluence, scoreFreePaths } from './fluence';
import {
  ABSORBED,
  ANISOTROPY,
  AZIMUTH_BITS,
  copyPhoton,
  DX,
  DY,
  DZ,
  EXIT_CAPACITY,
  EXIT_COSINES,
  EXITS,
  FIRST_LANE,
  FLUENCE,
  FREE_PATH_BITS,
  LANES,
  LAYERS,
  MEAN_FREE_PATH,
  POLAR_BITS,
  WOS_BITS,
  WOS_DEPTH,
  write,
  X,
  Y,
  Z,
} from './memory';
import { fillRandom, seedRandom } from './random';
import { advanceFreePath, markWosStarts, scatterHenyeyGreenstein, scatterIsotropically } from './step';

export { ABSORBED, clearFluence, EXIT_COSINES, EXITS, FLUENCE, LAYERS, seedRandom };

const EVENT_QUEUE: usize = memory.data(4 * 60 + 4, 4);
const LANES_END: usize = FIRST_LANE + 4 * LANES;

let unlaunched: u32 = 0;
/** The end of the lanes that hold live photons. */
let end: usize = FIRST_LANE;
let isotropic = false;
let walksOnSpheres = false;

/** Starts a batch. The layer table must already be in memory, the generator seeded, and any grid cleared. */
export function begin(
  photons: u32,
  layerCount: u32,
  entrySine: f64,
  rouletteThreshold: f64,
  isIsotropic: bool,
  usesWos: bool,
  hasGrid: bool,
): void {
  setBeam(layerCount, entrySine, rouletteThreshold, hasGrid);
  unlaunched = photons;
  end = FIRST_LANE;
  isotropic = isIsotropic;
  walksOnSpheres = usesWos;
  memory.fill(FIRST_LANE + WOS_DEPTH, 0, 4 * LANES);
}

export function isFinished(): bool {
  return unlaunched === 0 && end === FIRST_LANE;
}

/** Traces a bounded number of steps, and returns the number of exit records written to EXITS. */
export function advance(): u32 {
  clearExits();
  for (let round = 0; round < 2000 && exitCount < EXIT_CAPACITY - 2 * LANES && !isFinished(); round++) {
    for (
      let launches: u32 = 0;
      unlaunched > 0 && end < LANES_END && launches < LANES;
      launches++, unlaunched--
    ) {
      if (launchPhoton(end)) end += 4;
    }
    handleEvents(stepAll());
  }
  return exitCount;
}

/**
 * Advances every photon by one step. Each SIMD vector with a photon that needs the scalar path is added to
 * EVENT_QUEUE, as its address plus a 4-bit lane mask. Returns the queue's end.
 */
function stepAll(): usize {
  const stop = end;
  fillRandom(FIRST_LANE + FREE_PATH_BITS, stop - FIRST_LANE);
  fillRandom(FIRST_LANE + POLAR_BITS, stop - FIRST_LANE);
  fillRandom(FIRST_LANE + AZIMUTH_BITS, stop - FIRST_LANE);
  if (isotropic) for (let lane = FIRST_LANE; lane < stop; lane += 16) scatterIsotropically(lane);
  else for (let lane = FIRST_LANE; lane < stop; lane += 16) scatterHenyeyGreenstein(lane);
  if (walksOnSpheres) {
    fillRandom(FIRST_LANE + WOS_BITS, stop - FIRST_LANE);
    for (let lane = FIRST_LANE; lane < stop; lane += 16) markWosStarts(lane);
  }
  if (scoresFluence) scoreFreePaths(stop);

  let queueEnd = EVENT_QUEUE;
  for (let lane = FIRST_LANE; lane < stop; lane += 16) {
    const flags = advanceFreePath(lane);
    store<u32>(queueEnd, lane | flags);
    queueEnd += flags === 0 ? 0 : 4;
  }
  return queueEnd;
}

/** Handles the queued events in reverse, so that the last photon is already handled when it fills a dead one's lane. */
function handleEvents(queueEnd: usize): void {
  while (queueEnd > EVENT_QUEUE) {
    queueEnd -= 4;
    const entry = load<u32>(queueEnd);
    for (let flags = entry & 15; flags !== 0;) {
      const index = 31 - clz(flags);
      flags ^= 1 << index;
      const lane: usize = (entry & ~15) + 4 * index;
      if (lane >= end || handleEvent(lane)) continue;
      end -= 4;
      copyPhoton(end, lane);
    }
  }
}

/**
 * Takes one step from the origin in every lane, to test the samplers. Returns the address of X, Y, Z, DX, DY
 * and DZ.
 */
export function sampleStep(g: f64, dx: f64, dy: f64, dz: f64): usize {
  for (let lane = FIRST_LANE; lane < LANES_END; lane += 4) {
    write(lane + X, 0);
    write(lane + Y, 0);
    write(lane + Z, 0);
    write(lane + DX, dx);
    write(lane + DY, dy);
    write(lane + DZ, dz);
    write(lane + ANISOTROPY, g);
    write(lane + MEAN_FREE_PATH, 1);
  }
  isotropic = g === 0;
  end = LANES_END;
  stepAll();
  return FIRST_LANE;
}
