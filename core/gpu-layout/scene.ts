/** The scene data texture, and the settings that shaders compare against as enums. */
import { MAX_TEXTURES } from '../scene/assets';
import {
  BUILT_IN_SHAPES,
  hasInterior,
  isRandomWalk,
  MAX_MATERIALS,
  type SurfaceMaterial,
} from '../scene/scene';
import { MATERIAL_SETTINGS } from '../scene/settings';
import { CLOUD } from '../session/cloud';
import { TRACING } from '../session/tracing';
import { BSDF_FIELDS } from './bsdf';
import { BitLayout, EnumLayout, RecordLayout, StructLayout } from './packing';

const kindsWhere = (test: (material: Pick<SurfaceMaterial, 'kind'>) => boolean): SurfaceMaterial['kind'][] =>
  MATERIAL_SETTINGS.kind.values.filter((kind) => test({ kind }));
const bitsFor = (largest: number): number => Math.ceil(Math.log2(largest + 1));

export const MATERIAL_KIND = new EnumLayout('MATERIAL', MATERIAL_SETTINGS.kind.values, {
  isRandomWalk: kindsWhere(isRandomWalk),
  isTranslucent: kindsWhere(hasInterior),
});
export const STRATEGY = new EnumLayout('STRATEGY', TRACING.strategy.values);
export const AOV = new EnumLayout('AOV', TRACING.buffer.values);
export const SHADOW_MODE = new EnumLayout('SHADOWS', CLOUD.shadows.values);

/** Shapes with a closed-form intersection. Every other shape but a mesh is an SDF. */
export const ANALYTIC_SHAPES = ['sphere', 'box', 'plane'] as const;
/** The user's SDFs are numbered from `field` on, so it comes last. */
export const SHAPE = new EnumLayout('SHAPE', ['mesh', ...BUILT_IN_SHAPES, 'field'], {
  isAnalyticShape: ANALYTIC_SHAPES,
});

export const WRAP = new EnumLayout('WRAP', ['repeat', 'mirror', 'clamp']);
/** A layer of the texture array, and how it wraps along each axis. */
export const TEXTURE_SLOT = new BitLayout('TextureSlot', {
  wrapU: 2,
  wrapV: 2,
  layer: bitsFor(MAX_TEXTURES),
});

export const MATERIAL_RECORD = new RecordLayout(
  'material',
  {
    ...BSDF_FIELDS,
    /** The interior medium's coefficients, per world unit. Only a random walk's σs is above 0. */
    sigmaA: 'vec3',
    /** The material's grid in the light guide, or −1. */
    guideGrid: 'int',
    sigmaS: 'vec3',
    g: 'float',
    /** The bounds of all objects with this material. */
    boundsMin: 'vec3',
    /** The same as `eta`, in a texel that a walk fetches anyway. */
    ior: 'float',
    boundsMax: 'vec3',
    /** The first texel of the table that inverts its colour maps. */
    inversion: 'int',
    /** Each map is a packed TEXTURE_SLOT, or −1. */
    colorMap: 'int',
    roughnessMetallicMap: 'int',
    normalMap: 'int',
    emissionMap: 'int',
    normalScale: 'float',
    /** The colour of a translucent material where it is drawn opaque. */
    diffuseAlbedo: 'vec3',
    /** The share of uniform light that enters its medium. */
    meanTransmittance: 'float',
  },
  {
    Material: Object.keys(BSDF_FIELDS) as (keyof typeof BSDF_FIELDS)[],
    MaterialMaps: ['colorMap', 'roughnessMetallicMap', 'normalMap', 'emissionMap'],
    MaterialInterior: ['sigmaA', 'guideGrid', 'sigmaS', 'g', 'boundsMin', 'ior', 'boundsMax'],
  },
);

export const LIGHT_RECORD = new RecordLayout('light', {
  /** A quad light's radiance, or a distant light's irradiance. */
  emission: 'vec3',
  edgeU: 'vec3',
  edgeV: 'vec3',
  /** A quad light's centre and ray offset, or a distant light's cone: its axis and the versine of its radius. */
  placement: 'vec4',
});

export const OBJECT_RECORD = new RecordLayout(
  'object',
  {
    inverseTransform: 'mat3x4',
    shape: 'int',
    /** The object's BLAS. Any shape but a mesh has no nodes. */
    firstNode: 'int',
    nodeCount: 'int',
    firstTriangle: 'int',
    /** One of `material` and `light` is −1: an object either has a material or is a quad light. */
    material: 'int',
    light: 'int',
    /** A ray that starts this far from the surface cannot hit it again by rounding. */
    rayOffset: 'float',
    /** Whether the object encloses a volume, which a plane or a flat mesh does not. */
    hasInterior: 'bool',
    /** The addresses of its MAP_SET and its CORNER_RECORDs in the map texture, or 0. */
    mapSet: 'int',
    corners: 'int',
    /** A part's index into its file's materials, which chooses the layer of a map. */
    fileMaterial: 'int',
    /** The triangles from this one on are hole caps, which have no place on a map. */
    firstCap: 'int',
    usesVertexColors: 'bool',
  },
  {
    ObjectGeometry: ['shape', 'firstNode', 'nodeCount', 'firstTriangle'],
    ObjectSurface: ['material', 'light', 'rayOffset'],
    ObjectMaps: ['mapSet', 'corners', 'fileMaterial', 'firstCap', 'usesVertexColors'],
  },
);

/** Where an object was in the previous frame. */
export const MOTION_RECORD = new RecordLayout(
  'motion',
  {
    previousTransform: 'mat3x4',
    /** The offset from the index of a skinned mesh's triangle to that of the same triangle in the previous pose. */
    triangleOffset: 'int',
    /** A positive id that stays with an object when the TLAS reorders the objects. */
    stableId: 'float',
    isSkinned: 'bool',
  },
  { ObjectMotion: ['triangleOffset', 'stableId', 'isSkinned'] },
);

/** The four render targets of the G-buffer. A pixel that sees nothing is all 0. */
export const G_BUFFER = [
  new StructLayout('GBufferPosition', { position: 'vec3', objectPlusOne: 'int' }),
  new StructLayout('GBufferNormal', {
    octNormal: 'vec2',
    /** `octGeometricNormal` and `roughnessMetallic` are UNORM_PAIRs. */
    octGeometricNormal: 'float',
    roughnessMetallic: 'float',
  }),
  new StructLayout('GBufferColor', {
    /** A translucent object has its colour map's reflectance here, or −1. */
    color: 'vec3',
    /** A packed colour that scales the emission. A translucent object has minus the scale of its mean free path. */
    emissionScale: 'float',
  }),
  new StructLayout('GBufferMotion', { previousUv: 'vec2', previousDepth: 'float', stableId: 'float' }),
];

/** The state of a path between two draw calls, in four render targets. */
export const PATH_STATE = new StructLayout('PathState', {
  radiance: 'vec3',
  /** The number of paths started, negated once the last has ended. `isIncomplete` reads it as target 0's alpha. */
  signedSamples: 'float',
  origin: 'vec3',
  /** A packed PATH_MEDIA. */
  media: 'int',
  direction: 'vec3',
  /** The pdf after a BSDF vertex, and otherwise the MIS weight. */
  pdfOrMisWeight: 'float',
  throughput: 'vec3',
  /** A packed PATH_COUNTERS, stored in the float's bits. */
  counters: 'float',
});
export const PATH_COUNTERS = new BitLayout('PathCounters', {
  vertex: 3,
  reflections: 2,
  depth: 7,
  steps: 8,
  rays: 4,
  /** In 64ths of a probe ray, the unit in which chooseProbe counts. */
  probeCredit: 6,
});
/** A path's two media, each as a material index plus 1. Both must fit the 24 bits that a float holds exactly. */
export const PATH_MEDIA = new BitLayout('PathMedia', {
  inner: bitsFor(MAX_MATERIALS),
  outer: bitsFor(MAX_MATERIALS),
});

/** The result of one ray query, in two render targets. */
export const RAY_RESULT = new StructLayout('RayResult', {
  /** The object that was hit, or −1 for a miss. */
  object: 'int',
  distance: 'float',
  /** The result of an any-hit query along the same ray. */
  isOccluded: 'bool',
  normal: 'vec3',
});

/** Where a ray of a grid crosses an object's surface. */
export const SURFACE_CROSSING = new StructLayout('SurfaceCrossing', {
  /** The distance from the face of the object's box where the ray starts. */
  distance: 'float',
  octNormal: 'vec2',
  /** The surface area that the crossing stands for, in grid cells. It is negative if the ray has no more crossings. */
  area: 'float',
});
/** A draw call finds one crossing for each render target that WebGL2 guarantees. */
export const CROSSINGS_PER_DRAW = 4;
