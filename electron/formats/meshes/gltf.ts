/** The triangles of a glTF 2.0 scene, in its rest pose. Materials and textures are not read. */
import { readFile } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import {
  type Document,
  type GLTF,
  type JSONDocument,
  Logger,
  type Node,
  NodeIO,
  type Primitive,
} from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  type InstancedMesh,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from '@gltf-transform/extensions';
import { createDecoderModule } from 'draco3dgltf';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { Matrix3, Matrix4, Quaternion, Vector3 } from 'three';
import { InputError, messageOf } from '../../../core/errors';
import type { RawMesh } from '../../../core/geometry/mesh';
import { GrowingArray } from '../../../core/growing-array';
import { readInput } from '../../services/files';
import { builtFile } from '../../services/paths';
import { ByteReader } from '../byte-reader';
import type { GeometryContent } from '../content';
import { decodeText } from '../text';
import { checkedMesh } from './polygons';

const EXTENSIONS = [
  KHRDracoMeshCompression,
  EXTMeshoptCompression,
  KHRMeshQuantization,
  EXTMeshGPUInstancing,
];
/** These change only how a surface looks. */
const HARMLESS = /materials|texture|lights/;
const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

export async function readGltf(bytes: Uint8Array, path: string): Promise<GeometryContent> {
  try {
    const source = await withBuffers(unpack(bytes), path);
    const io = new NodeIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS);
    await MeshoptDecoder.ready;
    const draco = source.json.extensionsUsed?.includes(KHRDracoMeshCompression.EXTENSION_NAME);
    io.registerDependencies({
      'meshopt.decoder': MeshoptDecoder,
      'draco3d.decoder':
        draco && (await createDecoderModule({ wasmBinary: await readFile(builtFile('draco.wasm')) })),
    });
    return { kind: 'mesh', mesh: checkedMesh(flatten(await io.readJSON(source))), warnings: [] };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(
          `it is cut short or damaged: ${messageOf(error).replaceAll(/\s+/g, ' ').slice(0, 120)}`,
        );
  }
}

/** A GLB is a header, a chunk of JSON, and perhaps a chunk of binary data. */
function unpack(bytes: Uint8Array): JSONDocument {
  const parse = (text: Uint8Array): GLTF.IGLTF => JSON.parse(decodeText(text)) as GLTF.IGLTF;
  const reader = new ByteReader(bytes, true);
  if (reader.text(4) !== 'glTF') return { json: parse(bytes), resources: {} };
  const [version, size] = [reader.read('u32'), reader.read('u32')];
  if (version !== 2) throw new InputError(`it is glTF version ${version}; only version 2 can be read`);
  reader.part = 'chunks';
  reader.require(size - reader.position);
  const chunk = (): Uint8Array<ArrayBuffer> =>
    new Uint8Array(reader.take(reader.read('u32') + 4).subarray(4));
  return { json: parse(chunk()), resources: reader.position < size ? { '@glb.bin': chunk() } : {} };
}

/** Reads the buffers that lie beside the file, and nothing else: no picture, no absolute path and no address. */
async function withBuffers({ json, resources }: JSONDocument, path: string): Promise<JSONDocument> {
  const known = (name: string): boolean => EXTENSIONS.some(({ EXTENSION_NAME }) => EXTENSION_NAME === name);
  const unknown = json.extensionsRequired?.find((name) => !known(name) && !HARMLESS.test(name));
  if (unknown) throw new InputError(`it needs the extension ${unknown}, which cannot be read`);
  for (const { uri } of json.buffers ?? []) {
    if (uri === undefined || uri.startsWith('data:')) continue;
    const relative = decodeURIComponent(uri);
    if (/^[a-z][\w+.-]*:|^[/\\]/i.test(relative) || isAbsolute(relative))
      throw new InputError(`its buffer ${uri} is not a file beside it`);
    resources[uri] = new Uint8Array(
      await readInput({ path: join(dirname(path), relative), name: relative }).catch((error: unknown) => {
        throw new InputError(`its buffer ${messageOf(error)}`);
      }),
    );
  }
  for (const primitive of (json.meshes ?? []).flatMap(({ primitives }) => primitives))
    delete primitive.material;
  const [extensionsUsed, extensionsRequired] = [
    json.extensionsUsed?.filter(known),
    json.extensionsRequired?.filter(known),
  ];
  return {
    json: {
      ...json,
      images: [],
      textures: [],
      materials: [],
      animations: [],
      extensionsUsed,
      extensionsRequired,
    },
    resources,
  };
}

function flatten(document: Document): RawMesh {
  const [positions, normals, indices] = [
    new GrowingArray(Float64Array),
    new GrowingArray(Float32Array),
    new GrowingArray(Uint32Array),
  ];
  const add = (primitive: Primitive, matrix: Matrix4): void => {
    const [position, normal] = [primitive.getAttribute('POSITION'), primitive.getAttribute('NORMAL')];
    if (!position) return;
    const [first, turn, vector] = [
      positions.length / 3,
      new Matrix3().getNormalMatrix(matrix),
      new Vector3(),
    ];
    for (let vertex = 0; vertex < position.getCount(); vertex++) {
      for (const value of vector.fromArray(position.getElement(vertex, [])).applyMatrix4(matrix))
        positions.push(value);
      // A zero normal is computed later.
      for (const value of vector.fromArray(normal?.getElement(vertex, []) ?? [0, 0, 0]).applyMatrix3(turn))
        normals.push(value);
    }
    const isMirrored = matrix.determinant() < 0;
    for (const triangle of trianglesOf(primitive, position.getCount())) {
      if (triangle.some((vertex) => vertex >= position.getCount()))
        throw new InputError('a triangle uses a vertex that is not there');
      for (const vertex of isMirrored ? triangle.toReversed() : triangle) indices.push(first + vertex);
    }
  };

  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  scene?.traverse((node) => {
    for (const matrix of placementsOf(node))
      for (const primitive of node.getMesh()?.listPrimitives() ?? []) add(primitive, matrix);
  });
  if (!scene)
    for (const primitive of root.listMeshes().flatMap((mesh) => mesh.listPrimitives()))
      add(primitive, new Matrix4());
  return {
    positions: positions.view(),
    indices: indices.view(),
    normals: { values: normals.view(), indices: indices.view() },
  };
}

/** A skinned mesh is placed by its joints, which at rest all agree; the first stands for them. */
function placementsOf(node: Node): Matrix4[] {
  const skin = node.getSkin();
  const joint = skin?.listJoints().at(0);
  const world = new Matrix4().fromArray((joint ?? node).getWorldMatrix());
  const bind = skin?.getInverseBindMatrices();
  if (bind) world.multiply(new Matrix4().fromArray(bind.getElement(0, [])));

  const instances = node.getExtension<InstancedMesh>(EXTMeshGPUInstancing.EXTENSION_NAME);
  if (!instances) return [world];
  return Array.from({ length: instances.listAttributes().at(0)?.getCount() ?? 0 }, (_, index) => {
    const part = (name: string, otherwise: number[]): number[] =>
      instances.getAttribute(name)?.getElement(index, []) ?? otherwise;
    const [move, scale] = [
      new Vector3().fromArray(part('TRANSLATION', [0, 0, 0])),
      new Vector3().fromArray(part('SCALE', [1, 1, 1])),
    ];
    return new Matrix4()
      .compose(move, new Quaternion().fromArray(part('ROTATION', [0, 0, 0, 1])), scale)
      .premultiply(world);
  });
}

function* trianglesOf(primitive: Primitive, vertexCount: number): Generator<number[]> {
  const list = primitive.getIndices()?.getArray();
  const [mode, count] = [primitive.getMode(), list?.length ?? vertexCount];
  for (let k = 0; k + 2 < count && mode >= TRIANGLES; k += mode === TRIANGLES ? 3 : 1) {
    const corners =
      mode === FAN
        ? [0, k + 1, k + 2]
        : mode === STRIP && k % 2 === 1
          ? [k + 1, k, k + 2]
          : [k, k + 1, k + 2];
    yield corners.map((corner) => list?.[corner] ?? corner);
  }
}
