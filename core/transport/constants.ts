/** Shared by both back ends. AssemblyScript compiles this file too, so every value is written as a float. */

/** The thickness that stands for infinity, in mm. */
export const INFINITE_THICKNESS = 1.0e30;
/** Below this a photon carries nothing that a float can hold. */
export const MIN_LOG_WEIGHT = -80.0;
/** A photon faces roulette each time its log weight has fallen by this much. */
export const ROULETTE_INTERVAL = 0.7;
/** The log of the lowest chance of surviving one round. */
export const MIN_LOG_SURVIVAL = -1.6;
/** A jump starts only this many margins from the nearest boundary. */
export const WOS_START_MARGINS = 1.15;
/**
 * Rounding can trap a photon in clear layers, past the critical angle on both sides. So a total reflection in
 * one ends the photon with this chance, and the others gain the weight.
 */
export const TRAP_KILL_PROBABILITY = 1.0 / 8192;
