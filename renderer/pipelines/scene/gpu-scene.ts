import { Box3, DataArrayTexture, LinearFilter, RepeatWrapping, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import { buildTlas, NODE_WORDS } from '../../../core/geometry/bvh';
import { type BvhMesh, TRIANGLE_FLOATS } from '../../../core/geometry/bvh-mesh';
import { SHAPE, TEXTURE_SLOT, WRAP } from '../../../core/gpu-layout/scene';
import type { RenderJob } from '../../../core/job/job';
import { countOf } from '../../../core/numbers';
import { grey } from '../../../core/optics/rgb';
import {
  assetKey,
  assetOf,
  type Assets,
  isSealed,
  MAX_TEXTURES,
  TEXTURE_SIDE,
} from '../../../core/scene/assets';
import { sceneDuration } from '../../../core/scene/pose';
import {
  isRandomWalk,
  type SceneLight,
  type Shape,
  type SurfaceMaterial,
  usedMaterials,
} from '../../../core/scene/scene';
import { userSdfs } from '../../../core/scene/sdf';
import { usesEnvironment } from '../../../core/session/lighting';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { GpuMeshes } from '../gpu/meshes';
import { dataTexture } from '../gpu/textures';
import { boundsInWorld, placeObject, placeQuad } from './placement';
import {
  type Instance,
  isSdf,
  lightRecord,
  type MaterialContext,
  materialRecord,
  objectRecord,
} from './scene-data';

/** A scene ready for the shaders of shaders/scene. */
export interface PackedScene {
  /** The defines and the generated GLSL, which leave out the features that the scene does not use. */
  features: Pick<Shader, 'defines' | 'generated'>;
  uniforms: Uniforms;
  /** The instances, in the order of the TLAS's leaves. */
  instances: Instance[];
  lights: SceneLight[];
  /** The longest diagonal of any object with a BSSRDF material. */
  maxProbeRadius: number;
  /** The materials whose random walk has a grid in the light guide, with the bounds of their objects. */
  guided: { material: number; bounds: Box3 }[];
  warnings: string[];
  dispose(): void;
}

/**
 * Keeps a scene on the GPU. Meshes and textures are uploaded once, and a skinned mesh once for each pose. Any other
 * change rebuilds only the scene data texture and the TLAS.
 */
export class GpuScene {
  private readonly meshes = new Memo<GpuMeshes>(dispose);
  private readonly textureArray = new Memo<DataArrayTexture>(dispose);
  private readonly packed = new Memo<PackedScene>(dispose);

  constructor(private readonly gpu: Gpu) {}

  of(job: RenderJob): PackedScene {
    const { world, assets, material, scale, light, lighting } = job;
    const time = sceneDuration(world, assets) > 0 ? job.time : 0;
    return this.packed.get(
      [
        time,
        world,
        assets,
        material,
        scale,
        light.theta,
        light.phi,
        usesEnvironment(lighting),
        job.tracing.renderer === 'path',
      ],
      () => this.pack(job),
    );
  }

  dispose(): void {
    for (const resource of [this.meshes, this.textureArray, this.packed]) resource.dispose();
  }

  private pack(job: RenderJob): PackedScene {
    const { world, assets, material: medium, scale } = job;
    const objects = world.objects.flatMap((object, index) => {
      const placed = placeObject(object, assets, job.time);
      const surface = world.materials[object.material];
      const isPartOfSolid = isSealed(object, world, assets);
      const hasCaps = job.tracing.renderer === 'path' && isRandomWalk(surface) && !isPartOfSolid;
      return placed ? [{ ...placed, object, index, surface, hasCaps, isPartOfSolid }] : [];
    });
    // A part that comes and goes in an animation stays in the mesh list, so that nothing is uploaded again.
    const rigidMeshes = world.objects.flatMap(({ shape }) => rigidMesh(shape, assets) ?? []);
    const meshList = [...new Set([...rigidMeshes, ...objects.flatMap(({ slot }) => slot ?? [])])];
    const meshes = this.meshes.get(meshList, () => new GpuMeshes(this.gpu, meshList));
    for (const { slot, mesh } of objects) if (slot && mesh && slot !== mesh) meshes.replace(slot, mesh);
    const sdfs = objects
      .flatMap(({ object: { name, shape } }) => (shape.kind === 'field' ? [{ name, glsl: shape.glsl }] : []))
      .filter(({ glsl }, k, all) => all.findIndex((other) => other.glsl === glsl) === k);
    const lights = lightsOf(job);

    const instances = [
      ...objects.map(({ object: { shape, material }, index, hasCaps, ...placed }): Instance => {
        const own = shape.kind === 'field' ? sdfs.findIndex(({ glsl }) => glsl === shape.glsl) : 0;
        const [firstNode, firstTriangle] = placed.slot ? meshes.startOf(placed.slot) : [0, 0];
        const [nodeCount, triangles] = placed.mesh ? countsOf(placed.mesh, hasCaps) : [0, 0];
        return {
          ...placed,
          shape: SHAPE.indexOf(shape.kind === 'geometry' ? 'mesh' : shape.kind) + own,
          blas: { firstNode, nodeCount, firstTriangle },
          triangles,
          material,
          light: -1,
          list: 'objects',
          index,
        };
      }),
      ...lights.flatMap((light, k): Instance[] =>
        light.kind === 'square'
          ? [
              {
                ...placeQuad(light),
                shape: SHAPE.indexOf('plane'),
                blas: { firstNode: 0, nodeCount: 0, firstTriangle: 0 },
                triangles: 0,
                material: -1,
                light: k,
                list: 'lights',
                index: world.lights.indexOf(light),
              },
            ]
          : [],
      ),
    ];
    const boxes = instances.map(boundsInWorld);
    const { nodes, order } = buildTlas(
      boxes.map(({ min, max }) => ({ min: min.toArray(), max: max.toArray() })),
    );
    const bounds = new Map<number, Box3>();
    for (const [k, { material }] of instances.entries())
      bounds.set(material, (bounds.get(material) ?? new Box3()).union(boxes[k]));
    for (const box of bounds.values()) box.expandByScalar(1e-3 * box.getSize(new Vector3()).length());
    const guided = [...bounds]
      .filter(([k]) => k >= 0 && ['smooth', 'rough'].includes(world.materials[k].kind))
      .map(([material, box]) => ({ material, bounds: box }));
    const guideGrids = new Map(guided.map(({ material }, grid) => [material, grid]));

    const { textures, materialTextures } = this.texturesOf(job);
    const materialRecords = world.materials.flatMap((each, k) =>
      materialRecord(each, {
        medium,
        scale,
        bounds: bounds.get(k),
        guideGrid: guideGrids.get(k),
        ...materialTextures[k],
      }),
    );
    const lightRecords = lights.flatMap(lightRecord);
    const sceneData = dataTexture(
      Float32Array.from(
        [materialRecords, lightRecords, order.flatMap((k) => objectRecord(instances[k]))].flat(),
      ),
    );
    const tlasNodes = dataTexture(nodes);

    const used = usedMaterials(world);
    const bssrdfObjects = objects.filter(({ surface }) => surface.kind === 'model');
    const defines = {
      HAS_MESHES: meshList.length > 0,
      HAS_ONE_OBJECT: instances.length === 1,
      HAS_SDFS: instances.some(isSdf),
      HAS_TEXTURES: textures !== null && meshList.length > 0,
      HAS_MICROFACETS: used.some(({ kind }) => kind === 'disney' || kind === 'rough'),
      HAS_RANDOM_WALK: used.some(isRandomWalk),
      HAS_MODEL: bssrdfObjects.length > 0,
    };
    return {
      features: {
        defines,
        generated: { glsl: userSdfs(sdfs), name: sdfs.map(({ name }) => name).join(' or ') },
      },
      uniforms: {
        ...meshes.uniforms,
        sceneData,
        sceneDataRowHeight: 1 / sceneData.image.height,
        textures,
        tlasNodes,
        userSdfCount: sdfs.length,
        tlasNodeCount: nodes.length / NODE_WORDS,
        firstLightRecord: materialRecords.length / 4,
        firstObjectRecord: (materialRecords.length + lightRecords.length) / 4,
        lightCount: lights.length,
        quadLightCount: lights.filter(({ kind }) => kind === 'square').length,
      },
      instances: order.map((k) => instances[k]),
      lights,
      guided,
      maxProbeRadius: bssrdfObjects.reduce(
        (widest, placed) => Math.max(widest, boundsInWorld(placed).getSize(new Vector3()).length()),
        0,
      ),
      warnings: [
        ...new Set(
          objects.flatMap(({ object, surface, mesh, hasCaps }) =>
            openSurfaceWarnings(
              object.name,
              surface,
              object.shape.kind === 'plane',
              hasCaps ? mesh?.holes : 0,
            ),
          ),
        ),
      ],
      dispose() {
        sceneData.dispose();
        tlasNodes.dispose();
      },
    };
  }

  private texturesOf({ world, assets }: RenderJob): {
    textures: DataArrayTexture | null;
    materialTextures: Partial<MaterialContext>[];
  } {
    const layers: Uint8Array[] = [];
    const layerOf = (pixels: Uint8Array): number =>
      layers.includes(pixels) ? layers.indexOf(pixels) : layers.push(pixels) - 1;
    const materialTextures = world.materials.map(({ textures, kind }) => {
      const asset =
        textures && (kind === 'disney' || kind === 'matte')
          ? assets[assetKey({ path: textures.path, whole: false })]
          : undefined;
      const own = textures && asset?.materials.at(textures.material)?.textures;
      return asset && own
        ? {
            normalScale: own.normalScale,
            maps: own.uses.map((use) =>
              use
                ? TEXTURE_SLOT.pack({
                    layer: layerOf(asset.textures[use.texture]),
                    wrapU: WRAP.indexOf(use.wraps[0]),
                    wrapV: WRAP.indexOf(use.wraps[1]),
                  })
                : -1,
            ),
          }
        : {};
    });
    if (layers.length > MAX_TEXTURES)
      throw new InputError(`The scene has ${layers.length} textures, over the limit of ${MAX_TEXTURES}.`);
    if (layers.length === 0) this.textureArray.dispose();
    return {
      materialTextures,
      textures: layers.length > 0 ? this.textureArray.get(layers, () => arrayTexture(layers)) : null,
    };
  }
}

function countsOf(mesh: BvhMesh, hasCaps: boolean): [nodes: number, triangles: number] {
  return hasCaps
    ? [mesh.nodes.length / NODE_WORDS, mesh.positions.length / TRIANGLE_FLOATS]
    : [mesh.nodesWithoutCaps, mesh.trianglesWithoutCaps];
}

function rigidMesh(shape: Shape, assets: Assets): BvhMesh | undefined {
  if (shape.kind !== 'mesh') return undefined;
  const asset = assetOf(shape, assets);
  const part = asset?.parts.at(shape.part ?? 0);
  return part && !part.isSkinned ? asset?.meshes[part.mesh] : undefined;
}

/** The scene's lights and the shared directional light, with quad lights first. */
function lightsOf({ world, light, lighting }: RenderJob): SceneLight[] {
  const shared: SceneLight = {
    kind: 'directional',
    name: '',
    color: grey(1),
    intensity: 1,
    ...light,
    angle: world.sharedLightAngle,
  };
  return [...world.lights, ...(world.sharesLight && !usesEnvironment(lighting) ? [shared] : [])].toSorted(
    (a, b) => Number(b.kind === 'square') - Number(a.kind === 'square'),
  );
}

function openSurfaceWarnings(name: string, surface: SurfaceMaterial, isPlane: boolean, holes = 0): string[] {
  if (isRandomWalk(surface) && isPlane)
    return [`${name}: a plane has no inside, so light passes through it unscattered`];
  return isRandomWalk(surface) && holes > 0
    ? [`${name}: the mesh has ${countOf(holes, 'hole')}, closed with flat caps for the random walk`]
    : [];
}

function arrayTexture(layers: Uint8Array[]): DataArrayTexture {
  const data = new Uint8Array(layers.length * layers[0].length);
  for (const [layer, pixels] of layers.entries()) data.set(pixels, layer * pixels.length);
  const settings = {
    minFilter: LinearFilter,
    magFilter: LinearFilter,
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    needsUpdate: true,
  };
  return Object.assign(new DataArrayTexture(data, TEXTURE_SIDE, TEXTURE_SIDE, layers.length), settings);
}
