/** The meshes and textures that a scene's files hold. They are kept outside the session, which stores only paths. */
import type { BvhMesh, VertexLayout, Vertices } from '../geometry/bvh-mesh';
import type { ShapeName } from '../geometry/shapes';
import type { Influences } from '../geometry/skin';
import { times, type Vec3 } from '../geometry/vector';
import type { GeometrySource } from '../session/session';
import type { Rig } from './animation';
import { type MeshShape, OBJECT, type Scene, type SceneObject, type SurfaceMaterial } from './scene';

/** Every material texture is resampled to this size, so that all fit in one array texture. */
export const TEXTURE_SIDE = 1024;
export const MAX_TEXTURES = 64;

export interface TextureUse {
  texture: number;
  /** The wrap modes along u and v. */
  wraps: ('repeat' | 'mirror' | 'clamp')[];
}

export interface MaterialTextures {
  /** The base colour, metallic-roughness, normal and emissive textures, in that order. */
  uses: (TextureUse | null)[];
  normalScale: number;
}

export interface Part {
  name: string;
  mesh: number;
  material: number;
  position: Vec3;
  /** The rest pose's column-major rotation and scale of the unit-sized mesh. All parts together are unit-sized too. */
  matrix: number[];
  /** In a rigged file, the nodes that move this part, each with the bind matrix from the mesh to that node. */
  joints?: { node: number; bind: number[] }[];
  isSkinned?: boolean;
  /** Parts with the same `solid` are each open, but together they form one closed mesh. */
  solid?: number;
}

export interface Asset {
  meshes: BvhMesh[];
  /** Whether each mesh has texture coordinates. */
  hasUvs: boolean[];
  parts: Part[];
  /** The nodes and animations. `toUnit` transforms the file's coordinates to those of the parts. */
  rig?: Rig & { toUnit: number[] };
  /** The skinning data of each mesh, or null for a mesh that is not skinned. */
  skins?: ((Influences & { vertices: Vertices; layout: VertexLayout }) | null)[];
  /** A material's `medium` has its coefficients per scene unit, until `withParts` knows the scale. */
  materials: { material: SurfaceMaterial; textures: MaterialTextures }[];
  /** The textures, as 8-bit RGBA with the top row first. */
  textures: Uint8Array[];
  /** A digest of the asset's triangles, parts, rig, materials and textures. Paths and names do not count. */
  digest: string;
  /** As `SampledMesh.realSize`. Only a whole mesh has it. */
  realSize?: number;
  warnings: string[];
}

export interface FileAssetRequest {
  path: string;
  /** Whether to merge all of the file's parts into one mesh. */
  whole: boolean;
}

export type AssetRequest = FileAssetRequest | { shape: ShapeName; whole: true };

/** The loaded assets, keyed by `assetKey`. */
export type Assets = Partial<Record<string, Asset>>;

export function assetKey(request: AssetRequest): string {
  if ('shape' in request) return `shape ${request.shape}`;
  return `${request.whole ? 'whole' : 'parts'} ${request.path}`;
}

/** Requests the BVH of the same mesh that the source's `SampledMesh` has. It is the asset's `meshes[0]`. */
export function wholeAssetRequest(source: GeometrySource): AssetRequest {
  return 'shape' in source ? { shape: source.shape, whole: true } : { path: source.path, whole: true };
}

function requestFor({ path, part }: MeshShape): FileAssetRequest {
  return { path, whole: part === undefined };
}

export function assetOf(shape: MeshShape, assets: Assets): Asset | undefined {
  return assets[assetKey(requestFor(shape))];
}

/** The file of each mesh object and of each textured material, in the scene's order. A file may repeat. */
export function assetUsesOf({ objects, materials }: Scene): FileAssetRequest[] {
  return [
    ...objects.flatMap(({ shape }) => (shape.kind === 'mesh' ? [requestFor(shape)] : [])),
    ...materials.flatMap(({ textures }) => (textures ? [{ path: textures.path, whole: false }] : [])),
  ];
}

export function assetsOf(scene: Scene): FileAssetRequest[] {
  return [...new Map(assetUsesOf(scene).map((request) => [assetKey(request), request])).values()];
}

/** Gives each object of kind 'geometry' the shape or mesh file that the point cloud uses. */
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

/** Adds every part of a file, with its materials. At `scale` mm to the unit, its media have the file's optical depth. */
export function withParts(scene: Scene, path: string, { parts, materials }: Asset, scale: number): Scene {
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
    materials: [...scene.materials, ...materials.map(({ material }) => atScale(material, scale))],
  };
}

function atScale(material: SurfaceMaterial, scale: number): SurfaceMaterial {
  if (!material.medium) return material;
  const { sigmaA, sigmaS } = material.medium;
  const medium = { ...material.medium, sigmaA: times(sigmaA, 1 / scale), sigmaS: times(sigmaS, 1 / scale) };
  return { ...material, medium };
}

/** Whether the other parts of this object's solid close its holes: all are in the scene, with the same material. */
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

/** Makes all parts of the file at `path` play the animation `clip`. */
export function withClip(scene: Scene, clip: number | undefined, path: string): Scene {
  const objects = scene.objects.map((object) => {
    const { shape } = object;
    return shape.kind === 'mesh' && shape.part !== undefined && shape.path === path
      ? { ...object, shape: { ...shape, clip } }
      : object;
  });
  return { ...scene, objects };
}
