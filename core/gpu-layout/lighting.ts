/** The tables that sample an environment, and the grids that guide a random walk to the light. */
import { BitLayout, StructLayout } from './packing';

/** An entry of Walker's alias table: the chance of keeping it, and the entry to take otherwise. */
const ALIAS_FIELDS = { threshold: 'float', alias: 'float' } as const;

/** The pdf is per steradian. */
export const ENVIRONMENT_CELL = new StructLayout('EnvironmentCell', { ...ALIAS_FIELDS, pdf: 'float' });

/** A pixel of an environment that is brighter than the cap. Both pixels are packed as MAP_PIXEL. */
export const EXCESS_ENTRY = new StructLayout('ExcessEntry', {
  ...ALIAS_FIELDS,
  pixel: 'int',
  aliasPixel: 'int',
});
export const MAP_PIXEL = new BitLayout('MapPixel', { x: 12, y: 12 });

/** The prefiltered environment has this many maps, for even steps of roughness up to 1. */
export const PREFILTER_LEVELS = 3;

/** Two numbers of [0, 1] in the 24 bits that a float holds exactly. The steps are even, so that a half is exact. */
export const UNORM_PAIR = new BitLayout('UnormPair', { x: 12, y: 12 });
export const UNORM_STEPS = 4094;

/** A beam of light that has entered a medium, in four render targets. Its segments are joined by inner reflections. */
export const BEAM = new StructLayout('Beam', {
  entry: 'vec3',
  /** The beam's cross-section times the share of it that enters. */
  area: 'float',
  firstEnd: 'vec3',
  firstReflectance: 'float',
  secondEnd: 'vec3',
  secondReflectance: 'float',
  thirdEnd: 'vec3',
  /** Octahedrally encoded, as a UNORM_PAIR. */
  entryNormal: 'float',
});

/** A guide cell's first texel: the plane through which most direct light enters. A dark cell is all 0. */
export const GUIDE_PLANE = new StructLayout('GuidePlane', {
  /** Its length is 1 plus the fluence of all other light. */
  scaledNormal: 'vec3',
  offset: 'float',
});

/** Each further texel of a guide cell. The normals are octahedrally encoded, as UNORM_PAIRs. */
export const GUIDE_LOBE = new StructLayout('GuideLobe', {
  entryNormal: 'float',
  /** −1 for light that was not reflected inside. */
  mirrorNormal: 'float',
  /** The lobe's share of the fluence. */
  weight: 'float',
  /** The versine of its spread. */
  width: 'float',
});
