/**
 * Constants of the CPU and GPU photon tracers. AssemblyScript compiles this file too, so each is written as a
 * float.
 */

/** The thickness that stands for infinity, in mm. */
export const INFINITE_THICKNESS = 1.0e30;
/** Below this log weight, a photon's weight is too small for a float. */
export const MIN_LOG_WEIGHT = -80.0;
/** A photon plays Russian roulette each time its log weight has fallen by this much. */
export const ROULETTE_INTERVAL = 0.7;
/** The log of the lowest probability of surviving one round of Russian roulette. */
export const MIN_LOG_SURVIVAL = -1.6;
/** A walk-on-spheres step starts only at least this many margins from the nearest boundary. */
export const WOS_START_MARGINS = 1.15;
/**
 * Rounding can trap a photon in clear layers, past the critical angle on both sides. So a total internal reflection
 * there terminates the photon with this probability, and the survivors gain its weight.
 */
export const TRAP_KILL_PROBABILITY = 1.0 / 8192;
