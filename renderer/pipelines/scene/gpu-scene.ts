import { Box3, Vector3 } from 'three';
import { buildTlas, NODE_WORDS, pruneTlas } from '../../../core/geometry/bvh';
import { type BvhMesh, TRIANGLE_FLOATS } from '../../../core/geometry/bvh-mesh';
import { MATERIAL_RECORD, SHAPE } from '../../../core/gpu-layout/scene';
import type { RenderJob } from '../../../core/job/job';
import { hasUdims } from '../../../core/maps/map';
import { inversionTexels, typicalMedium } from '../../../core/maps/walk-medium';
import { countOf } from '../../../core/numbers';
import type { Material } from '../../../core/optics/material';
import { grey } from '../../../core/optics/rgb';
import { assetOf, type Assets, isSealed } from '../../../core/scene/assets';
import { sceneDuration } from '../../../core/scene/pose';
import {
  interiorOf,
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
import { bsdfDefines } from './bsdf-parameters';
import { boundsInWorld, placeObject, placeQuad } from './placement';
import { type Instance, isSdf, lightRecord, materialRecord, objectRecord } from './scene-data';
import { NO_OBJECT_MAPS, SceneMaps } from './scene-maps';
import { SceneTextures } from './scene-textures';
import { castsShadows } from './shadow-casters';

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
  /** Each material's interior medium. Where it has maps, this is the medium of their mean. */
  typicalMedia: Material[];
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
  private readonly textures = new SceneTextures();
  private readonly maps = new SceneMaps();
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
        job.objectMaps,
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
    for (const resource of [this.meshes, this.textures, this.maps, this.packed]) resource.dispose();
  }

  private pack(job: RenderJob): PackedScene {
    const { world, assets, objectMaps, scale } = job;
    const maps = this.maps.of(job);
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
          maps: maps.objects[index],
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
                maps: NO_OBJECT_MAPS,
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

    const { textures, materialTextures } = this.textures.of(job);
    const mapped = objects.filter(({ index }) => maps.objects[index].mapSet > 0);
    const media = world.materials.map((each) => interiorOf(each, job.material));
    const mappedWalks =
      job.tracing.renderer === 'path' ? mapped.filter(({ surface }) => isRandomWalk(surface)) : [];
    const walkMaps = new Map(mappedWalks.map(({ object, index }) => [object.material, objectMaps[index]]));
    const inversions = world.materials.map(({ kind }, k) =>
      mappedWalks.some(({ object, index }) => object.material === k && objectMaps[index].color)
        ? inversionTexels(media[k], kind === 'diffuse')
        : [],
    );
    // The inversion tables follow the materials' records.
    let nextTexel = MATERIAL_RECORD.texels * world.materials.length;
    const materialRecords = world.materials.flatMap((each, k) => {
      const inversion = nextTexel;
      nextTexel += inversions[k].length / 4;
      return materialRecord(each, {
        medium: media[k],
        scale,
        inversion,
        bounds: bounds.get(k),
        guideGrid: guideGrids.get(k),
        ...materialTextures[k],
      });
    });
    materialRecords.push(...inversions.flat());
    const lightRecords = lights.flatMap(lightRecord);
    const sceneData = dataTexture(
      Float32Array.from(
        [materialRecords, lightRecords, order.flatMap((k) => objectRecord(instances[k]))].flat(),
      ),
    );
    const isCaster = (leaf: number): boolean => castsShadows(instances[order[leaf]], instances, lights);
    const casterNodes = pruneTlas(nodes, isCaster, nodes.length / NODE_WORDS);
    const tlasNodes = dataTexture(Uint32Array.from([...nodes, ...casterNodes]));

    const used = usedMaterials(world);
    const bssrdfObjects = objects.filter(({ surface }) => surface.kind === 'model');
    const defines = {
      HAS_MESHES: meshList.length > 0,
      HAS_ONE_OBJECT: instances.length === 1,
      HAS_SDFS: instances.some(isSdf),
      HAS_TEXTURES: textures !== null && meshList.length > 0,
      HAS_MAPS: mapped.length > 0,
      HAS_COAT_NORMALS: mapped.some(({ index }) => objectMaps[index].normal),
      HAS_UDIMS: mapped.some(({ index }) => Object.values(objectMaps[index]).some(hasUdims)),
      HAS_MAPPED_WALK: mappedWalks.length > 0,
      HAS_CORNER_RECORDS: maps.objects.some(({ corners }) => corners > 0),
      ...bsdfDefines(used),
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
        maps: maps.texture?.texture ?? null,
        tlasNodes,
        userSdfCount: sdfs.length,
        tlasNodeCount: nodes.length / NODE_WORDS,
        casterNodeCount: casterNodes.length / NODE_WORDS,
        firstLightRecord: materialRecords.length / 4,
        firstObjectRecord: (materialRecords.length + lightRecords.length) / 4,
        lightCount: lights.length,
        quadLightCount: lights.filter(({ kind }) => kind === 'square').length,
      },
      instances: order.map((k) => instances[k]),
      lights,
      typicalMedia: media.map((medium, k) => typicalMedium(medium, walkMaps.get(k) ?? {})),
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
