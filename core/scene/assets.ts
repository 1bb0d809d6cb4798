/** The meshes and pictures that a scene's files hold. They live beside the session, as the point cloud's geometry does. */
import type { BvhMesh, VertexLayout, Vertices } from '../geometry/bvh-mesh';
import type { ShapeName } from '../geometry/shapes';
import type { Influences } from '../geometry/skin';
import type { Vec3 } from '../geometry/vector';
import type { GeometrySource } from '../session/session';
import type { Rig } from './animation';
import { type MeshShape, OBJECT, type Scene, type SceneObject, type SurfaceMaterial } from './scene';

/** Every picture of a material is resampled to this, so that all fit in one array. */
export const TEXTURE_SIDE = 1024;
export const MAX_TEXTURES = 64;

export interface TextureUse {
  picture: number;
  /** Across, and down. */
  wraps: ('repeat' | 'mirror' | 'clamp')[];
}

export interface MaterialTextures {
  /** Of the base colour, the roughness and metalness, the normals and the emission. */
  uses: (TextureUse | null)[];
  normalScale: number;
}

export interface Part {
  name: string;
  mesh: number;
  material: number;
  position: Vec3;
  /** In columns. At rest, it turns and scales a unit-sized mesh about its centre. Together the parts are unit-sized too. */
  matrix: number[];
  /** In a file with a rig: the nodes that move it, each with the matrix from the mesh to that node. */
  joints?: { node: number; bind: number[] }[];
  isSkinned?: boolean;
  /** Parts with the same number are open, but together they are one closed mesh. */
  solid?: number;
}

export interface Asset {
  meshes: BvhMesh[];
  parts: Part[];
  /** `toUnit` leads from the file's coordinates to those of the parts. */
  rig?: Rig & { toUnit: number[] };
  /** For each mesh that joints bend. */
  skins?: ((Influences & { vertices: Vertices; layout: VertexLayout }) | null)[];
  materials: { material: SurfaceMaterial; textures: MaterialTextures }[];
  /** RGBA levels, top row first. */
  pictures: Uint8Array[];
  /** Identifies its triangles, parts, rig, materials and textures. Paths and names do not count. */
  digest: string;
  warnings: string[];
}

export interface FileAssetRequest {
  path: string;
  /** As one mesh, whatever parts it has. */
  whole: boolean;
}

export type AssetRequest = FileAssetRequest | { shape: ShapeName; whole: true };

/** By `assetKey`. */
export type Assets = Partial<Record<string, Asset>>;

export function assetKey(request: AssetRequest): string {
  if ('shape' in request) return `shape ${request.shape}`;
  return `${request.whole ? 'whole' : 'parts'} ${request.path}`;
}

/** Asks for the BVH of the very mesh that the source's `Geometry` has. It is the asset's `meshes[0]`. */
export function wholeAssetRequest(source: GeometrySource): AssetRequest {
  return 'shape' in source ? { shape: source.shape, whole: true } : { path: source.path, whole: true };
}

function requestFor({ path, part }: MeshShape): FileAssetRequest {
  return { path, whole: part === undefined };
}

export function assetOf(shape: MeshShape, assets: Assets): Asset | undefined {
  return assets[assetKey(requestFor(shape))];
}

export function assetsOf({ objects, materials }: Scene): FileAssetRequest[] {
  const all = [
    ...objects.flatMap(({ shape }) => (shape.kind === 'mesh' ? [requestFor(shape)] : [])),
    ...materials.flatMap(({ textures }) => (textures ? [{ path: textures.path, whole: false }] : [])),
  ];
  return [...new Map(all.map((request) => [assetKey(request), request])).values()];
}

/** Puts the point cloud's geometry in the place of the objects that stand for it. */
export function withGeometry(scene: Scene, source: GeometrySource | undefined): Scene {
  const objects = scene.objects.map((object) => {
    if (object.shape.kind !== 'geometry' || !source) return object;
    return {
      ...object,
      shape: 'shape' in source ? { kind: source.shape } : { kind: 'mesh' as const, path: source.path },
    };
  });
  return { ...scene, objects };
}

/** Adds every part of a file, with its materials. */
export function withParts(scene: Scene, path: string, { parts, materials }: Asset): Scene {
  const objects = parts.map(({ name, material, position }, part) =>
    OBJECT.parse({
      name,
      shape: { kind: 'mesh', path, part },
      material: scene.materials.length + material,
      position,
    }),
  );
  return {
    ...scene,
    objects: [...scene.objects, ...objects],
    materials: [...scene.materials, ...materials.map(({ material }) => material)],
  };
}

/** Whether the other parts of its solid close this object's holes: all are there, in the same material. */
export function isSealed({ shape, material }: SceneObject, { objects }: Scene, assets: Assets): boolean {
  if (shape.kind !== 'mesh' || shape.part === undefined) return false;
  const parts = assetOf(shape, assets)?.parts ?? [];
  const solid = parts.at(shape.part)?.solid;
  const isThere = (part: number): boolean =>
    objects.some(
      ({ shape: other, material: own }) =>
        own === material && other.kind === 'mesh' && other.path === shape.path && other.part === part,
    );
  return solid !== undefined && parts.every((part, k) => part.solid !== solid || isThere(k));
}

/** All parts of this file play this animation. */
export function withClip(scene: Scene, clip: number | undefined, path: string): Scene {
  const objects = scene.objects.map((object) => {
    const { shape } = object;
    return shape.kind === 'mesh' && shape.part !== undefined && shape.path === path
      ? { ...object, shape: { ...shape, clip } }
      : object;
  });
  return { ...scene, objects };
}
