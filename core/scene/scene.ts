/** What the Scene widget shows. The schemas check a session file, and fill in what it leaves out. */
import { z } from 'zod';
import type { Material } from '../optics/material';
import { MAP_SOURCES, MEDIUM } from '../session/schemas';
import { shapeOf } from '../session/setting';
import type { Tracing } from '../session/tracing';
import {
  DISTANT_LIGHT_SETTINGS,
  MATERIAL_SETTINGS,
  OBJECT_SETTINGS,
  QUAD_LIGHT_SETTINGS,
  SCENE_SETTINGS,
} from './settings';

/** A path's state packs two material indices into 24 bits. */
export const MAX_MATERIALS = 4094;

export const BUILT_IN_SHAPES = [
  'sphere',
  'box',
  'plane',
  'torus',
  'rounded-box',
  'solid-angle',
  'blended-spheres',
] as const;

const name = z.string().max(200);
const index = z.int().nonnegative();

const SHAPE = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(BUILT_IN_SHAPES) }),
  /** The shape or mesh that the point cloud currently uses. */
  z.object({ kind: z.literal('geometry') }),
  z.object({ kind: z.literal('field'), glsl: z.string().max(100_000) }),
  /** A whole file as one unit-sized mesh, or one part of a glTF scene and the animation that moves it. */
  z.object({ kind: z.literal('mesh'), path: z.string(), part: index.optional(), clip: index.optional() }),
]);

export const OBJECT = z.object({
  name,
  shape: SHAPE,
  material: index.default(0),
  ...shapeOf(OBJECT_SETTINGS),
});

export const SURFACE_MATERIAL = z.object({
  name,
  ...shapeOf(MATERIAL_SETTINGS),
  /** The material of a glTF file whose textures this one takes. */
  textures: z.object({ path: z.string(), material: index }).optional(),
  /** The interior medium. Without one, the material has the session's. */
  medium: MEDIUM.optional(),
  maps: MAP_SOURCES.optional(),
});

export const SCENE_LIGHT = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('square'), name, ...shapeOf(QUAD_LIGHT_SETTINGS) }),
  z.object({ kind: z.literal('directional'), name, ...shapeOf(DISTANT_LIGHT_SETTINGS) }),
]);

export const SCENE = z
  .object({
    objects: z.array(OBJECT).default([]),
    materials: z.array(SURFACE_MATERIAL).min(1).max(MAX_MATERIALS),
    lights: z.array(SCENE_LIGHT).default([]),
    ...shapeOf(SCENE_SETTINGS),
  })
  .refine(
    ({ objects, materials }) => objects.every(({ material }) => material < materials.length),
    'an object uses a material that is not there; they count from 0',
  );

export type Shape = z.output<typeof SHAPE>;
export type MeshShape = Extract<Shape, { kind: 'mesh' }>;
export type SceneObject = z.output<typeof OBJECT>;
export type SurfaceMaterial = z.output<typeof SURFACE_MATERIAL>;
export type SceneLight = z.output<typeof SCENE_LIGHT>;
export type Scene = z.output<typeof SCENE>;

export interface SceneSelection {
  list: 'objects' | 'materials' | 'lights';
  index: number;
}

export const DEFAULT_SCENE = SCENE.parse({
  objects: [
    { name: "The explorer's geometry", shape: { kind: 'geometry' } },
    { name: 'Floor', shape: { kind: 'plane' }, material: 1, position: [0, -0.501, 0], size: [40, 1, 40] },
  ],
  materials: [
    { name: 'Translucent', kind: 'rough', roughness: 0.55 },
    { name: 'Floor', kind: 'matte', color: [0.25, 0.25, 0.27] },
  ],
  background: [0.03, 0.035, 0.045],
  sharesLight: true,
});

/** One object in the explorer's material and light, with nothing around it. */
export function objectAlone(shape: Shape, kind: SurfaceMaterial['kind'] = 'smooth'): Scene {
  return SCENE.parse({
    objects: [{ name: 'The object', shape }],
    materials: [{ name: 'Translucent', kind }],
    sharesLight: true,
  });
}

export function isRandomWalk({ kind }: Pick<SurfaceMaterial, 'kind'>): boolean {
  return kind === 'smooth' || kind === 'rough' || kind === 'diffuse';
}

/** A material's interior medium, where `shared` is the session's. */
export function interiorOf({ medium }: SurfaceMaterial, shared: Material): Material {
  return medium ?? shared;
}

export function usedMaterials({ objects, materials }: Scene): SurfaceMaterial[] {
  return [...new Set(objects.map(({ material }) => materials[material]))];
}

export function hasInterior(material: Pick<SurfaceMaterial, 'kind'>): boolean {
  return isRandomWalk(material) || material.kind === 'model';
}

/** Whether the selected BSSRDF shades a material. The hybrid renderer uses it for every interior medium. */
export function usesBssrdf(material: SurfaceMaterial, { renderer }: Tracing): boolean {
  return renderer === 'hybrid' ? hasInterior(material) : material.kind === 'model';
}

export function needsModel(scene: Scene, tracing: Tracing): boolean {
  return usedMaterials(scene).some((material) => usesBssrdf(material, tracing));
}
