/** Materials, lights and objects as the texels that shaders/scene/scene-data.glsl reads. */
import { Box3, Vector3 } from 'three';
import type { Vec3 } from '../../../core/geometry/vector';
import {
  ANALYTIC_SHAPES,
  LIGHT_RECORD,
  MATERIAL_KIND,
  MATERIAL_RECORD,
  OBJECT_RECORD,
  SHAPE,
} from '../../../core/gpu-layout/scene';
import { radians } from '../../../core/numbers';
import { meanTransmittance } from '../../../core/optics/fresnel';
import { indexMatchedReflectance, type Material } from '../../../core/optics/material';
import { rgb } from '../../../core/optics/rgb';
import {
  hasInterior,
  isRandomWalk,
  type SceneLight,
  type SceneSelection,
  type SurfaceMaterial,
} from '../../../core/scene/scene';
import { lightDirection } from '../../../core/session/lighting';
import { bsdfParameters } from './bsdf-parameters';
import { affineRows, boundsInWorld, type Placed, placeQuad } from './placement';
import type { ObjectMaps } from './scene-maps';

/** The ray offset, as a fraction of the object's largest coordinate. An SDF's surface is known less exactly. */
const [RAY_EPSILON, SDF_RAY_EPSILON] = [3e-6, 3e-5];
/** The darkest transmission colour, which keeps its logarithm finite. */
const DARKEST = 1e-30;

export interface MaterialContext {
  /** The interior medium. `scale` is the size of one world unit in mm. */
  medium: Material;
  scale: number;
  /** The bounds of all objects that use the material. */
  bounds?: Box3;
  /** The first texel of its table of core/maps/walk-medium.ts. */
  inversion?: number;
  /** The material's index among the grids of the light guide. */
  guideGrid?: number;
  /** Packed TEXTURE_SLOTs or −1, in the order of the asset's `uses`. */
  maps?: number[];
  normalScale?: number;
}

export function materialRecord(
  material: SurfaceMaterial,
  {
    medium,
    scale,
    guideGrid = -1,
    inversion = 0,
    bounds: { min, max } = new Box3(new Vector3(), new Vector3()),
    maps: [colorMap, roughnessMetallicMap, normalMap, emissionMap] = [-1, -1, -1, -1],
    normalScale = 1,
  }: MaterialContext,
): number[] {
  const m = bsdfParameters(material, medium);
  const sigmaA = rgb((c) =>
    isRandomWalk(m)
      ? scale * medium.sigmaA[c]
      : -Math.log(Math.max(m.extinction[c], DARKEST)) / m.extinctionDistance,
  );
  return MATERIAL_RECORD.pack({
    ...m,
    kind: MATERIAL_KIND.indexOf(m.kind),
    eta: m.ior,
    sigmaA,
    sigmaS: rgb((c) => (isRandomWalk(m) ? scale * medium.sigmaS[c] : 0)),
    g: medium.g,
    inversion,
    colorMap,
    roughnessMetallicMap,
    normalMap,
    emissionMap,
    normalScale,
    boundsMin: min.toArray(),
    boundsMax: max.toArray(),
    guideGrid,
    diffuseAlbedo: indexMatchedReflectance(medium),
    meanTransmittance: hasInterior(material) ? meanTransmittance(medium.ior) : 0,
  });
}

function rayOffsetOf(placed: Placed, epsilon = RAY_EPSILON): number {
  const { min, max } = boundsInWorld(placed);
  return epsilon * Math.max(...[...min, ...max].map(Math.abs), 0.1);
}

export function lightRecord(light: SceneLight): number[] {
  const emission = rgb((c) => light.intensity * light.color[c]);
  if (light.kind === 'directional') {
    const placement = [...lightDirection(light), 2 * Math.sin(radians(light.angle) / 2) ** 2];
    return LIGHT_RECORD.pack({ emission, edgeU: [0, 0, 0], edgeV: [0, 0, 0], placement });
  }
  const placed = placeQuad(light);
  const column = (k: number): Vec3 => new Vector3().setFromMatrixColumn(placed.toWorld, k).toArray();
  const placement = [...column(3), 4 * rayOffsetOf(placed)];
  return LIGHT_RECORD.pack({ emission, edgeU: column(0), edgeV: column(2), placement });
}

/** An object or quad light in the TLAS. Its `list` and `index` locate it in the scene, as a selection's do. */
export interface Instance extends Placed, SceneSelection {
  /** An index of SHAPE. Each of the user's SDFs has its own. */
  shape: number;
  blas: { firstNode: number; nodeCount: number; firstTriangle: number };
  triangles: number;
  maps: ObjectMaps;
  /** Whether the instance is part of a closed solid, and so has an interior even if it is flat. */
  isPartOfSolid?: boolean;
  material: number;
  light: number;
}

export function isSdf({ shape }: Instance): boolean {
  return !(['mesh', ...ANALYTIC_SHAPES] as const).some((kind) => SHAPE.indexOf(kind) === shape);
}

export function objectRecord(instance: Instance): number[] {
  const { toWorld, bounds, shape, blas, material, light } = instance;
  return OBJECT_RECORD.pack({
    inverseTransform: affineRows(toWorld.clone().invert()),
    shape,
    ...blas,
    ...instance.maps,
    firstCap: blas.firstTriangle + (instance.mesh?.trianglesWithoutCaps ?? 0),
    material,
    light,
    rayOffset: rayOffsetOf(instance, isSdf(instance) ? SDF_RAY_EPSILON : RAY_EPSILON),
    hasInterior:
      instance.isPartOfSolid === true ||
      bounds.max.every((value, axis) => value - bounds.min[axis] > RAY_EPSILON),
  });
}
