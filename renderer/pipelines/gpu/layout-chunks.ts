/** The GLSL that is generated from core/gpu-layout. A shader gets a chunk with `#include "layout/name"`. */
import { TRIANGLE_FLOATS } from '../../../core/geometry/bvh-mesh';
import * as acceleration from '../../../core/gpu-layout/acceleration';
import { BRIGHTER, DARKER, MAX_EXPOSED, VIEW_TRANSFORM } from '../../../core/gpu-layout/display';
import * as lighting from '../../../core/gpu-layout/lighting';
import * as maps from '../../../core/gpu-layout/maps';
import { glslConstant } from '../../../core/gpu-layout/packing';
import * as scattering from '../../../core/gpu-layout/scattering';
import * as scene from '../../../core/gpu-layout/scene';
import { MIN_MEAN_FREE_PATH_SCALE, UDIM_COLUMNS } from '../../../core/maps/map';
import { INVERSION_INTERVALS, MAX_WALK_REFLECTANCE } from '../../../core/maps/walk-medium';
import { NEAR_FIELD_RINGS, TABLE_COLUMNS, TABLE_OFFSET } from '../../../core/optics/near-field';
import { ALBEDO_CODE_BEND } from '../../../core/optics/reference-inversion';
import { FIRST_LEVEL, LEVEL_STEP, REFLECTANCE_LEVELS } from '../../../core/maps/reflectance-levels';
import { LUMINANCE } from '../../../core/optics/rgb';

const CHUNKS: Record<string, { glsl: string }[]> = {
  aov: [scene.AOV],
  bvh: [
    acceleration.BVH_NODE,
    acceleration.BVH_LINK,
    acceleration.BLAS_GRID,
    acceleration.QUANTIZED_NODE,
    glslConstant('float', 'T_INF', acceleration.T_INF),
    glslConstant('int', 'TRIANGLE_TEXELS', TRIANGLE_FLOATS / 4),
  ],
  'cloud-point': [scattering.CLOUD_POINT],
  'difference-colors': [glslConstant('vec3', 'BRIGHTER', BRIGHTER), glslConstant('vec3', 'DARKER', DARKER)],
  environment: [lighting.ENVIRONMENT_CELL, lighting.EXCESS_ENTRY, lighting.MAP_PIXEL],
  'g-buffer': scene.G_BUFFER,
  incidence: [
    scattering.INCIDENT_SAMPLE,
    glslConstant('int', 'UNIFORM_DIRECTIONS', scattering.UNIFORM_DIRECTIONS),
  ],
  'light-guide': [lighting.BEAM, lighting.GUIDE_PLANE, lighting.GUIDE_LOBE],
  luminance: [glslConstant('vec3', 'LUMINANCE', LUMINANCE)],
  'mapped-medium': [
    glslConstant('float', 'ALBEDO_CODE_BEND', ALBEDO_CODE_BEND),
    glslConstant('float', 'MAX_WALK_REFLECTANCE', MAX_WALK_REFLECTANCE),
    glslConstant('int', 'INVERSION_INTERVALS', INVERSION_INTERVALS),
  ],
  maps: [
    maps.MAP_ROLE,
    maps.MAP_RECORD,
    maps.MAP_LAYER,
    maps.MAP_TILE,
    maps.CORNER_RECORD,
    glslConstant('float', 'MIN_MEAN_FREE_PATH_SCALE', MIN_MEAN_FREE_PATH_SCALE),
    glslConstant('int', 'MAP_PAGE_SIDE', maps.MAP_PAGE_SIDE),
    glslConstant('int', 'UDIM_COLUMNS', UDIM_COLUMNS),
  ],
  'model-medium': [scattering.MODEL_MEDIUM],
  motion: [scene.MOTION_RECORD],
  'near-field': [
    scattering.PROFILE_TABLE,
    scattering.NEAR_FIELD_RING,
    glslConstant('int', 'NEAR_FIELD_RINGS', NEAR_FIELD_RINGS),
    glslConstant('float', 'TABLE_OFFSET', TABLE_OFFSET),
    glslConstant('int', 'TABLE_SHIFT', Math.log2(TABLE_COLUMNS)),
  ],
  octree: [acceleration.OCTREE_NODE],
  'path-state': [
    scene.PATH_STATE,
    scene.PATH_COUNTERS,
    scene.PATH_MEDIA,
    glslConstant('int', 'MAX_STEP_COUNT', scene.PATH_COUNTERS.maxOf('steps')),
    glslConstant('int', 'RAY_COUNT_MASK', scene.PATH_COUNTERS.maxOf('rays')),
  ],
  photon: [scattering.LAYER_RECORD, scattering.PHOTON, scattering.PHOTON_SCORES, scattering.PHOTON_EXIT],
  'plane-query': [scattering.PLANE_QUERY],
  prefilter: [glslConstant('int', 'PREFILTER_LEVELS', lighting.PREFILTER_LEVELS)],
  'quantized-box': [glslConstant('int', 'BOX_BITS', acceleration.BOX_BITS)],
  'ray-result': [scene.RAY_RESULT],
  'reflectance-levels': [
    glslConstant('int', 'REFLECTANCE_LEVELS', REFLECTANCE_LEVELS),
    glslConstant('float', 'FIRST_LEVEL', FIRST_LEVEL),
    glslConstant('float', 'LEVEL_STEP', LEVEL_STEP),
  ],
  scene: [scene.MATERIAL_KIND, scene.MATERIAL_RECORD, scene.LIGHT_RECORD, scene.OBJECT_RECORD],
  'shadow-mode': [scene.SHADOW_MODE],
  shape: [scene.SHAPE],
  sphere: [scattering.SPHERE_MEDIUM, scattering.SPHERE_PATH],
  strategy: [scene.STRATEGY],
  'surface-crossing': [
    scene.SURFACE_CROSSING,
    glslConstant('int', 'CROSSINGS_PER_DRAW', scene.CROSSINGS_PER_DRAW),
  ],
  'texture-slot': [scene.TEXTURE_SLOT],
  'unorm-pair': [lighting.UNORM_PAIR, glslConstant('float', 'UNORM_STEPS', lighting.UNORM_STEPS)],
  'view-transform': [VIEW_TRANSFORM, glslConstant('float', 'MAX_EXPOSED', MAX_EXPOSED)],
  'vertex-part': [scattering.VERTEX_PART],
  wrap: [scene.WRAP],
};

export const LAYOUT_CHUNKS = Object.entries(CHUNKS).map(([name, layouts]): [string, string] => [
  `layout/${name}`,
  layouts.map(({ glsl }) => glsl).join('\n'),
]);
