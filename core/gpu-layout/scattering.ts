/** Data layouts that the point cloud, the spheres and the slab reference share with their shaders. */
import { EnumLayout, RecordLayout, StructLayout } from './packing';

/** The tables of core/optics/near-field.ts, which lie one after another in a texture. */
export const PROFILE_TABLE = new EnumLayout('TABLE', ['farField', 'nearFieldThroughPlane', 'wholeProfile']);

/** The vertices of the shading mesh that one gather covers; see shaders/cloud/vertex-culling.glsl. */
export const VERTEX_PART = new EnumLayout('VERTEX_PART', ['all', 'facing', 'hidden']);

/** A point of the cloud. Its area is in units of the squared point spacing. */
export const CLOUD_POINT = new StructLayout('CloudPoint', { position: 'vec3', area: 'float' });

/** A ring of the near field's quadrature. The radius is in mm. */
export const NEAR_FIELD_RING = new StructLayout('NearFieldRing', { weight: 'vec3', radius: 'float' });

/** A direction of incident light, and its quadrature weight. */
export const INCIDENT_SAMPLE = new StructLayout('IncidentSample', { direction: 'vec3', weight: 'float' });
/** The number of incident samples that approximate uniform illumination. */
export const UNIFORM_DIRECTIONS = 4;

/**
 * A BSSRDF query on the plane z = 0. Light enters at the origin, from an angle θ towards +x, and leaves along the
 * normal at `exit`.
 */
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

/** The state of a pixel's path in the reference sphere between two draw calls, in four render targets. */
export const SPHERE_PATH = new StructLayout('SpherePath', {
  position: 'vec3',
  /** The throughput is 0 between paths, and negative after the last path. */
  throughput: 'float',
  direction: 'vec3',
  /** Whether the direction was sampled from the isotropic part of the phase function. */
  isIsotropic: 'bool',
  /** The radiance summed over the pixel's paths. */
  radiance: 'vec3',
  /** −1 minus the number of paths that hit the sphere. */
  signedHits: 'float',
  pathsBegun: 'float',
  steps: 'float',
  light: 'int',
  /** The fraction of the path's radiance that leaves the sphere. */
  exitWeight: 'float',
});

/** core/transport/kernel/memory.ts repeats this order as byte offsets, since WebAssembly cannot import it. */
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

/** The state of a photon between two draw calls, in three render targets. */
export const PHOTON = new StructLayout('Photon', {
  /** z is the depth below the top of the photon's layer. */
  position: 'vec3',
  /** The layer index, which is outside 1…layerCount once the photon has escaped or been terminated. */
  layer: 'int',
  direction: 'vec3',
  scatterings: 'float',
  /** The scattering events not yet counted in logWeight. Added one at a time, a tiny loss would be rounded away. */
  pendingScatterings: 'float',
  logWeight: 'float',
  nextRoulette: 'float',
  isotropic: 'bool',
});

/** A photon's scores, in a fourth render target while fluence is tallied; see shaders/transport/fluence.glsl. */
export const PHOTON_SCORES = new StructLayout('PhotonScores', {
  /** The weighted length of its track within the grid, and the cell that gets it. */
  trackLength: 'float',
  cell: 'int',
  /** The weight that it has lost, and the layer that gets it, counted from 0. */
  absorbed: 'float',
  layer: 'int',
});

/** The exit record, which replaces a photon's first texel once its path has ended. */
export const PHOTON_EXIT = new StructLayout('PhotonExit', {
  position: 'vec2',
  /** The weight is negative for a transmitted photon, and 0 for a terminated one. */
  signedWeight: 'float',
  /** −1 minus the scatterings, so that the negative alpha marks the texel as complete. */
  signedScatterings: 'float',
});

/** The medium in which a profile of the path tracer's `model` material was tabulated. Coefficients are per mm. */
export const MODEL_MEDIUM = new StructLayout('ModelMedium', {
  sigmaA: 'vec3',
  g: 'float',
  sigmaS: 'vec3',
  ior: 'float',
  /** What the profile is divided by before a colour map multiplies it. */
  reflectance: 'vec3',
  meanTransmittance: 'float',
  fresnelMoments: 'vec2',
});
