/** Materials, lights and objects as the texels that shaders/world/records.glsl reads. */
import { Box3, Vector3 } from 'three';
import type { Vec3 } from '../../../core/geometry/vector';
import { radians } from '../../../core/numbers';
import { indexMatchedReflectance, type Material } from '../../../core/optics/material';
import { rgb } from '../../../core/optics/rgb';
import { lightDirection } from '../../../core/session/session';
import {
  BUILT_IN_SHAPES,
  isWalked,
  MATERIAL_KINDS,
  type Selection,
  type SurfaceMaterial,
  type WorldLight,
} from '../../../core/world/world';
import { boundsInWorld, type Placed, placeSquare } from './placement';

export const RECORD_SIZES = { MATERIAL_TEXELS: 9, LIGHT_TEXELS: 4, OBJECT_TEXELS: 5 };
export const SHAPE_KINDS = ['mesh', ...BUILT_IN_SHAPES, 'field'];

/** How far a ray starts from a surface, as a share of the object's furthest coordinate. A field's surface is less exactly known. */
const [CLEARANCE, FIELD_CLEARANCE] = [3e-6, 3e-5];
/** No light is left of a colour this dark. */
const DARKEST = 1e-30;

export interface MaterialContext {
  /** The explorer's material, and the mm in one unit. */
  filling: Material;
  scale: number;
  /** Of all objects that use it. */
  bounds?: Box3;
  /** Its place among the grids of the light guide. */
  guideGrid?: number;
  layers?: number[];
  normalScale?: number;
}

/** A material as the BSDF sees it: what its kind does not use is made neutral. */
function effective(material: SurfaceMaterial, filling: Material): SurfaceMaterial {
  if (material.kind === 'disney') return material;
  const plain = { ...material, metallic: 0, anisotropic: 0, clearcoat: 0, transmission: 0 };
  if (material.kind === 'matte') return plain;
  const filled = { ...plain, color: rgb(() => 1), emission: rgb(() => 0), ior: filling.ior };
  return material.kind === 'rough'
    ? { ...filled, transmission: 1 }
    : { ...filled, roughness: Number(material.kind === 'diffuse') };
}

export function materialRecord(
  material: SurfaceMaterial,
  {
    filling,
    scale,
    guideGrid = -1,
    bounds: { min, max } = new Box3(new Vector3(), new Vector3()),
    layers = [-1, -1, -1, -1],
    normalScale = 1,
  }: MaterialContext,
): number[] {
  const m = effective(material, filling);
  const absorption = rgb((c) =>
    isWalked(m)
      ? scale * filling.sigmaA[c]
      : -Math.log(Math.max(m.extinction[c], DARKEST)) / m.extinctionDistance,
  );
  return [
    [...m.color, MATERIAL_KINDS.indexOf(m.kind)],
    [m.metallic, m.roughness, m.anisotropic, m.subsurface],
    [m.sheen, m.sheenTint, m.clearcoat, m.clearcoatGloss],
    [...m.emission, m.ior],
    [...absorption, m.transmission],
    layers,
    [...min, normalScale],
    [...max, guideGrid],
    [...indexMatchedReflectance(filling), 0],
  ].flat();
}

function clearanceOf(placed: Placed, share = CLEARANCE): number {
  const { min, max } = boundsInWorld(placed);
  return share * Math.max(...[...min, ...max].map(Math.abs), 0.1);
}

export function lightRecord(light: WorldLight): number[] {
  const power = [...rgb((c) => light.intensity * light.color[c]), 0];
  if (light.kind === 'directional')
    return [
      power,
      [0, 0, 0, 0],
      [0, 0, 0, 0],
      [...lightDirection(light), 2 * Math.sin(radians(light.angle) / 2) ** 2],
    ].flat();
  const placed = placeSquare(light);
  const column = (k: number): Vec3 => new Vector3().setFromMatrixColumn(placed.toWorld, k).toArray();
  return [power, [...column(0), 0], [...column(2), 0], [...column(3), 4 * clearanceOf(placed)]].flat();
}

/** It says where it is in the scene, as a selection does. */
export interface Instance extends Placed, Selection {
  /** One of SHAPE_KINDS by number; each of the user's fields has its own. */
  shape: number;
  tree: [firstNode: number, nodeCount: number, firstTriangle: number];
  triangles: number;
  /** It has an inside even if it is flat. */
  isPartOfSolid?: boolean;
  material: number;
  light: number;
}

export function isField({ shape }: Instance): boolean {
  return shape >= SHAPE_KINDS.indexOf('torus');
}

export function objectRecord(instance: Instance): number[] {
  const { toWorld, bounds, shape, tree, material, light } = instance;
  const rows = toWorld.clone().invert().transpose().elements.slice(0, 12);
  return [
    ...rows,
    shape,
    ...tree,
    material,
    light,
    clearanceOf(instance, isField(instance) ? FIELD_CLEARANCE : CLEARANCE),
    Number(
      instance.isPartOfSolid === true ||
        bounds.max.every((value, axis) => value - bounds.min[axis] > CLEARANCE),
    ),
  ];
}
