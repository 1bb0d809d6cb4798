/** Maps, which vary a translucent material over a mesh. A session names them; these are their loaded forms. */
import type { Rgb } from '../optics/rgb';

export const MAP_ROLES = ['color', 'meanFreePath', 'normal', 'roughness'] as const;
export type MapRole = (typeof MAP_ROLES)[number];

export type Wrap = 'repeat' | 'mirror' | 'clamp';

/** The affine map `[a, b, c, d, e, f]` from (u, v) to (a·u + b·v + c, d·u + e·v + f). As in glTF, v runs down. */
export type UvTransform = [number, number, number, number, number, number];
export const IDENTITY_UV: UvTransform = [1, 0, 0, 0, 1, 0];

export const FIRST_UDIM = 1001;
export const UDIM_COLUMNS = 10;

export interface MapTile {
  /** The tile's UDIM number. A plain image has none. */
  udim?: number;
  width: number;
  height: number;
  /** One word of `packTexel` for each texel, with the top row first. */
  texels: Uint32Array;
}

/** The part of a map that covers one of a mesh's materials. */
export interface MapLayer {
  /** One plain image, or a set of UDIM tiles. With none, the layer has the value `factor` everywhere. */
  tiles: MapTile[];
  /** The wrap modes along u and v, which UDIM tiles ignore. */
  wraps: [Wrap, Wrap];
  transform: UvTransform;
  /** Multiplies the texels. For a normal map it multiplies the decoded normal, so its strength s is [s, s, 1]. */
  factor: Rgb;
}

/** A layer that is 1 everywhere. It has the defaults for what a file does not say. */
export const BLANK_LAYER: MapLayer = {
  tiles: [],
  wraps: ['repeat', 'repeat'],
  transform: IDENTITY_UV,
  factor: [1, 1, 1],
};

export interface LoadedMap {
  /**
   * One layer for each value of the mesh's `materials` attribute, or a single one for the whole mesh. Where a layer is
   * null, or there are none because the map could not be read, the material keeps its own value.
   */
  layers: (MapLayer | null)[];
  /** Whether the mesh's vertex colours multiply the layers. */
  usesVertexColors: boolean;
  /** Identifies the map by its content. Paths and names do not count. */
  digest: string;
  warnings: string[];
}

/** Stands for a map that could not be read, so that the picture is drawn without it. */
export function unreadMap(...warnings: string[]): LoadedMap {
  return { layers: [], usesVertexColors: false, digest: '', warnings };
}

/** The maps of one mesh. Each has at least one layer. */
export type Maps = Partial<Record<MapRole, LoadedMap>>;

export function hasUdims(map: LoadedMap | undefined): boolean {
  return map?.layers.some((layer) => layer?.tiles.at(0)?.udim !== undefined) ?? false;
}

export function hasMaps(maps: Maps): boolean {
  return MAP_ROLES.some((role) => maps[role]);
}

/** A black texel would make the medium infinitely dense. */
export const MIN_MEAN_FREE_PATH_SCALE = 0.02;

const LEVELS = 1023;

/**
 * Three linear values from 0 to 1, with 10 bits each. A grey map repeats its value. Storing the square root keeps
 * dark colours within 1%, so normal maps, whose precision matters in the middle, are stored as they are.
 */
export function packTexel(role: MapRole, r: number, g: number, b: number): number {
  return quantize(role, r) | (quantize(role, g) << 10) | (quantize(role, b) << 20);
}

function quantize(role: MapRole, value: number): number {
  const clamped = value > 0 ? Math.min(value, 1) : 0;
  return Math.round(LEVELS * (role === 'normal' ? clamped : Math.sqrt(clamped)));
}

export function unpackTexel(role: MapRole, texel: number, channel: number): number {
  const stored = ((texel >> (10 * channel)) & LEVELS) / LEVELS;
  return role === 'normal' ? stored : stored * stored;
}
