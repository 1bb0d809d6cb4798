/** The array texture that holds all maps of a picture, with the records that say where each lies. */
import { MAP_ROLES } from '../maps/map';
import { EnumLayout, StructLayout } from './packing';

/** Each page of the array is a square of this many RGBA texels. WebGL2 guarantees 256 pages. */
export const MAP_PAGE_SIDE = 512;
export const MAX_MAP_PAGES = 256;

export const MAP_ROLE = new EnumLayout('MAP', MAP_ROLES);

// Every address counts RGBA texels from the start of the first page, and 0 stands for none.

/** The address of each role's MAP_RECORD, in the order of MAP_ROLES. */
export const MAP_SET = new StructLayout(
  'MapSet',
  { color: 'int', meanFreePath: 'int', normal: 'int', roughness: 'int' },
  'uvec4',
);

/** Its layers follow it. */
export const MAP_RECORD = new StructLayout(
  'MapRecord',
  { layerCount: 'int', usesVertexColors: 'bool', isSquared: 'bool' },
  'uvec4',
);

export const MAP_LAYER = new StructLayout(
  'MapLayer',
  {
    toU: 'vec3',
    wrapU: 'int',
    toV: 'vec3',
    wrapV: 'int',
    factor: 'vec3',
    hasValue: 'bool',
    /** The address of its MAP_TILEs, which for a UDIM set are one for every number up to the last. */
    tiles: 'int',
    tileCount: 'int',
    isUdim: 'bool',
  },
  'uvec4',
);

export const MAP_TILE = new StructLayout('MapTile', { texels: 'int', width: 'int', height: 'int' }, 'uvec4');

/** A triangle's vertex colours and tangents, which core/geometry/corners.ts packs, and its index into the file's materials. */
export const CORNER_RECORD = new StructLayout(
  'CornerRecord',
  { colors: 'uvec3', material: 'int', tangents: 'uvec3' },
  'uvec4',
);
