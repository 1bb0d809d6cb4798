/**
 * An experiment as the CPU and GPU photon tracers read it.
 *
 * With no absorption the mean length of a path is infinite, and no roulette bounds both its cost and its
 * variance. So in a layer that absorbs next to nothing, a deep photon walks on spheres. Far from a boundary, what an
 * isotropically scattered photon goes on to contribute obeys ∇²u = κ²u, with κ the transport equation's own
 * decay rate. It therefore equals κR / sinh κR times its mean over a sphere of radius R, and the photon may
 * move to a random point of that sphere. What this leaves out falls as exp(−margin): under 1e-6 here.
 * A step scores no fluence, so its sphere keeps the same margin from a fluence grid.
 */
import { LAYER_RECORD } from '../gpu-layout/scattering';
import { INFINITE_THICKNESS } from './constants';
import { extentOf, type FluenceGrid } from './fluence';
import { entrySine, type Experiment, isHalfSpace } from './medium';

/** The walk-on-spheres margin, in units of the longest distance over which a photon forgets its direction. */
const WOS_MARGIN = 14;
/** Walk on spheres is used where the reduced albedo is this close to 1. */
const WOS_MAX_ABSORPTION = 3e-4;
/** A photon's importance decays at this fraction of the rate at which light decays. */
const IMPORTANCE_FRACTION = 0.7;
/** Russian roulette starts below these importances: the first if importance depends on position, else the second. */
const [GUIDED_THRESHOLD, PLAIN_THRESHOLD] = [0.4, 0.05];

export interface LayerTable {
  /** A LAYER_RECORD for the medium above, for each layer, and for the medium below. */
  rows: Float32Array;
  entrySine: number;
  /** The log of the importance below which Russian roulette may terminate a photon. */
  rouletteThreshold: number;
  isIsotropic: boolean;
  usesWos: boolean;
  /** A rough estimate of a photon's step count, for sizing batches. */
  stepsPerPhoton: number;
}

/** The distance that walk-on-spheres steps keep from a boundary, and κ. An infinite margin turns them off. */
export function wosParametersOf({ sigmaA, sigmaS, g }: { sigmaA: number; sigmaS: number; g: number }): {
  wosMargin: number;
  wosDecay: number;
} {
  const [extinction, reduced] = [sigmaA + sigmaS, sigmaA + sigmaS * (1 - g)];
  if (!(sigmaA < WOS_MAX_ABSORPTION * reduced)) return { wosMargin: INFINITE_THICKNESS, wosDecay: 0 };
  const second = extinction - sigmaS * g * g;
  // The continued fraction for κ, up to the second Legendre moment. The next term is 1e-7 of it.
  const wosDecay = Math.sqrt((3 * sigmaA * reduced) / (1 + (0.8 * sigmaA) / second));
  // As g nears −1 a photon goes to and fro along one line, and √(reduced · second) then sets the margin.
  return { wosMargin: WOS_MARGIN / Math.min(extinction, reduced, Math.sqrt(reduced * second)), wosDecay };
}

export function layerTable(experiment: Experiment, grid?: FluenceGrid): LayerTable {
  const { layers, above, below } = experiment;
  // Guided roulette ends deep photons, which matter to the fluence as much as any.
  const guided = isHalfSpace(experiment) && !grid;
  const gridReach = grid ? Math.min(extentOf(grid.radius), extentOf(grid.depth)) : 0;
  const described = layers.map(({ ior, sigmaA, sigmaS, g, thickness }) => {
    const extinction = sigmaA + sigmaS;
    const reduced = sigmaA + sigmaS * (1 - g);
    const logAlbedo = sigmaS > 0 ? Math.max(-Math.log1p(sigmaA / sigmaS), -100) : -100;
    const { wosMargin: margin, wosDecay } = wosParametersOf({ sigmaA, sigmaS, g });
    // The decay rate matches diffusion theory at a high albedo, and Beer's law at a low one.
    const importanceDecay = guided ? IMPORTANCE_FRACTION * Math.sqrt(sigmaA * (3 * reduced - 2 * sigmaA)) : 0;
    const reach = Math.min(thickness ?? Infinity, 1 / Math.sqrt(3 * sigmaA * reduced), margin + gridReach);
    const row = LAYER_RECORD.pack({
      ior,
      extinction,
      logAlbedo,
      g,
      thickness: thickness ?? INFINITE_THICKNESS,
      wosMargin: margin,
      wosDecay,
      importanceDecay,
    });
    return {
      row,
      logAlbedo,
      walksOnSpheres: margin < INFINITE_THICKNESS,
      steps: extinction > 0 ? 6 * ior * ior * extinction * reach : 0,
    };
  });

  const { stride, offsets } = LAYER_RECORD;
  const rows = new Float32Array(stride * (layers.length + 2));
  rows[offsets.ior] = above;
  rows.set(
    described.flatMap(({ row }) => row),
    stride,
  );
  rows[stride * (layers.length + 1) + offsets.ior] = below;
  return {
    rows,
    entrySine: entrySine(experiment),
    // Light that comes back has scattered at least once.
    rouletteThreshold:
      Math.log(guided ? GUIDED_THRESHOLD : PLAIN_THRESHOLD) +
      Math.max(...described.map(({ logAlbedo }) => logAlbedo)),
    isIsotropic: layers.every(({ g }) => g === 0),
    usesWos: described.some(({ walksOnSpheres }) => walksOnSpheres),
    stepsPerPhoton: described.reduce((sum, { steps }) => sum + steps, 20),
  };
}
