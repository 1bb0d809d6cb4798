/** The meshes and pictures that a scene's files hold. They live beside the session, as the point cloud's geometry does. */
import type { RayMesh } from '../geometry/ray-mesh';
import type { Vec3 } from '../geometry/vector';
import type { GeometrySource } from '../session/session';
import { OBJECT, type SurfaceMaterial, type World } from './world';

/** Every picture of a material is resampled to this, so that all fit in one array. */
export const TEXTURE_SIDE = 1024;
export const MAX_TEXTURES = 64;

export interface TextureUse {
  picture: number;
  wrap: 'repeat' | 'mirror' | 'clamp';
}

export interface MaterialTextures {
  /** Of the base colour, the roughness and metalness, the normals and the emission. */
  uses: (TextureUse | null)[];
  normalScale: number;
}

export interface Asset {
  meshes: RayMesh[];
  /** `matrix`, in columns, turns and scales a unit-sized mesh about its centre. Together the parts are unit-sized too. */
  parts: { name: string; mesh: number; material: number; position: Vec3; matrix: number[] }[];
  materials: { material: SurfaceMaterial; textures: MaterialTextures }[];
  /** RGBA levels, top row first. */
  pictures: Uint8Array[];
  warnings: string[];
}

export interface AssetRequest {
  path: string;
  /** As one mesh, whatever parts it has. */
  whole: boolean;
}

/** By `assetKey`. */
export type Assets = Partial<Record<string, Asset>>;

export function assetKey({ path, whole }: AssetRequest): string {
  return `${whole ? 'whole' : 'parts'} ${path}`;
}

export function assetsOf({ objects, materials }: World): AssetRequest[] {
  const all = [
    ...objects.flatMap(({ shape }) =>
      shape.kind === 'mesh' ? [{ path: shape.path, whole: shape.part === undefined }] : [],
    ),
    ...materials.flatMap(({ textures }) => (textures ? [{ path: textures.path, whole: false }] : [])),
  ];
  return [...new Map(all.map((request) => [assetKey(request), request])).values()];
}

/** Puts the point cloud's geometry in the place of the objects that stand for it. */
export function withGeometry(world: World, source: GeometrySource | undefined): World {
  const objects = world.objects.map((object) => {
    if (object.shape.kind !== 'geometry' || !source) return object;
    return {
      ...object,
      shape: 'shape' in source ? { kind: source.shape } : { kind: 'mesh' as const, path: source.path },
    };
  });
  return { ...world, objects };
}

/** Adds every part of a file, with its materials. */
export function withParts(world: World, path: string, { parts, materials }: Asset): World {
  const objects = parts.map(({ name, material, position }, part) =>
    OBJECT.parse({
      name,
      shape: { kind: 'mesh', path, part },
      material: world.materials.length + material,
      position,
    }),
  );
  return {
    ...world,
    objects: [...world.objects, ...objects],
    materials: [...world.materials, ...materials.map(({ material }) => material)],
  };
}
