/** The tables that sample an environment, and the grids that guide a random walk to the light. */
import { BitLayout, StructLayout } from './packing';

/** An entry of Walker's alias table: the probability of keeping it, and the entry to take otherwise. */
const ALIAS_FIELDS = { threshold: 'float', alias: 'float' } as const;

/** One cell of the environment's alias table. The pdf is per steradian. */
export const ENVIRONMENT_CELL = new StructLayout('EnvironmentCell', { ...ALIAS_FIELDS, pdf: 'float' });

/** An alias table entry for an environment pixel that is brighter than the cap. Both pixels are MAP_PIXELs. */
export const EXCESS_ENTRY = new StructLayout('ExcessEntry', {
  ...ALIAS_FIELDS,
  pixel: 'int',
  aliasPixel: 'int',
});
export const MAP_PIXEL = new BitLayout('MapPixel', { x: 12, y: 12 });

/** The prefiltered environment has this many maps, for even steps of roughness up to 1. */
export const PREFILTER_LEVELS = 3;

/** Two values in [0, 1], packed in the 24 bits that a float holds exactly. An even step count makes 0.5 exact. */
export const UNORM_PAIR = new BitLayout('UnormPair', { x: 12, y: 12 });
export const UNORM_STEPS = 4094;

/** A beam of light inside a medium, in four render targets. Internal reflections join its segments. */
export const BEAM = new StructLayout('Beam', {
  entry: 'vec3',
  /** The beam's cross-section times the fraction of it that is transmitted. */
  area: 'float',
  firstEnd: 'vec3',
  firstReflectance: 'float',
  secondEnd: 'vec3',
  secondReflectance: 'float',
  thirdEnd: 'vec3',
  /** The normal at the entry point, octahedrally encoded as a UNORM_PAIR. */
  entryNormal: 'float',
});

/** A guide cell's first texel: the plane through which most direct light enters. A dark cell is all 0. */
export const GUIDE_PLANE = new StructLayout('GuidePlane', {
  /** The plane's normal, scaled to a length of 1 plus the fluence of all other light. */
  scaledNormal: 'vec3',
  offset: 'float',
});

/** Each further texel of a guide cell. The normals are octahedrally encoded, as UNORM_PAIRs. */
export const GUIDE_LOBE = new StructLayout('GuideLobe', {
  entryNormal: 'float',
  /** The normal at the internal reflection, or −1 for light that was not reflected. */
  mirrorNormal: 'float',
  /** The lobe's fraction of the fluence. */
  weight: 'float',
  /** The versine (1 − cos) of the lobe's angular spread. */
  width: 'float',
});
