/** What the point cloud, the spheres and the slab reference share with their shaders. */
import { EnumLayout, RecordLayout, StructLayout } from './packing';

/** The tables of core/optics/near-field.ts, which lie one after another in a texture. */
export const PROFILE_TABLE = new EnumLayout('TABLE', ['farField', 'nearFieldThroughPlane', 'wholeProfile']);

/** The area is in squared point spacings. */
export const CLOUD_POINT = new StructLayout('CloudPoint', { position: 'vec3', area: 'float' });

/** A ring of the near field's quadrature. The radius is in mm. */
export const NEAR_FIELD_RING = new StructLayout('NearFieldRing', { weight: 'vec3', radius: 'float' });

/** A direction of incident light, and its quadrature weight. */
export const INCIDENT_SAMPLE = new StructLayout('IncidentSample', { direction: 'vec3', weight: 'float' });
/** This many of them stand for uniform light. */
export const UNIFORM_DIRECTIONS = 4;

/** Light enters the plane z = 0 at the origin, from an angle θ towards +x, and leaves along the normal at `exit`. */
export const PLANE_QUERY = new StructLayout('PlaneQuery', {
  exit: 'vec2',
  sinTheta: 'float',
  cosTheta: 'float',
});

/** One colour channel of the reference sphere's medium, in units of its radius. */
export const SPHERE_MEDIUM = new StructLayout('SphereMedium', {
  extinction: 'float',
  albedo: 'float',
  wosMargin: 'float',
  wosDecay: 'float',
});

/** A pixel's path in the reference sphere between two draws, in four render targets. */
export const SPHERE_PATH = new StructLayout('SpherePath', {
  position: 'vec3',
  /** 0 between paths, and negative after the last. */
  throughput: 'float',
  direction: 'vec3',
  /** Whether the direction was sampled from the isotropic part of the phase function. */
  isIsotropic: 'bool',
  /** Summed over the pixel's paths. */
  radiance: 'vec3',
  /** −1 minus the paths that hit the sphere. */
  signedHits: 'float',
  pathsBegun: 'float',
  steps: 'float',
  light: 'int',
  /** The share of the path's radiance that leaves the sphere. */
  exitWeight: 'float',
});

const LAYER_FIELDS = {
  ior: 'float',
  extinction: 'float',
  logAlbedo: 'float',
  g: 'float',
  thickness: 'float',
  wosMargin: 'float',
  wosDecay: 'float',
  importanceDecay: 'float',
} as const;

/** A row of core/transport/layer-table.ts. */
export const LAYER_RECORD = new RecordLayout('layer', LAYER_FIELDS, {
  Layer: Object.keys(LAYER_FIELDS) as (keyof typeof LAYER_FIELDS)[],
});

/** A photon between two draws, in three render targets. */
export const PHOTON = new StructLayout('Photon', {
  /** z is the depth below the top of the photon's layer. */
  position: 'vec3',
  /** Outside 1…layerCount once the photon has left or died. */
  layer: 'int',
  direction: 'vec3',
  scatterings: 'float',
  /** The scatterings that logWeight does not yet count. One at a time, a tiny loss would be rounded away. */
  unsettled: 'float',
  logWeight: 'float',
  nextRoulette: 'float',
  isotropic: 'bool',
});

/** Replaces a photon's first texel once it has ended. */
export const PHOTON_EXIT = new StructLayout('PhotonExit', {
  position: 'vec2',
  /** Negative for a transmitted photon, and 0 for one that died. */
  signedWeight: 'float',
  /** −1 minus the scatterings, so that the negative alpha marks the texel as complete. */
  signedScatterings: 'float',
});
