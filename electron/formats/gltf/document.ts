/** Opens a glTF 2.0 file, with its buffers decoded. */
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type Document, type JSONDocument, Logger, NodeIO } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
  KHRNodeVisibility,
} from '@gltf-transform/extensions';
import { createDecoderModule } from 'draco3dgltf';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { InputError, messageOf } from '../../../core/errors';
import type { ReadFile } from '../../services/files';
import { builtFile } from '../../services/paths';
import { isAbsolutePath } from '../meshes/file-maps';
import { unpack } from './container';
import { checkStructure } from './structure';

const EXTENSIONS = [
  KHRDracoMeshCompression,
  EXTMeshoptCompression,
  KHRMeshQuantization,
  KHRNodeVisibility,
  EXTMeshGPUInstancing,
];
/** Extensions that affect only appearance, so that a file which requires them can still be opened. */
const HARMLESS = /materials|texture|lights|animation_pointer/;

/** Gives the bytes at a URI of the file. */
export type ReadResource = (uri: string) => Promise<Uint8Array<ArrayBuffer>>;

/**
 * `document` has only geometry and animations, with material indices in the primitives' extras. `source` has the rest.
 */
export async function openDocument(
  bytes: Uint8Array,
  readResource: ReadResource,
): Promise<{ document: Document; source: JSONDocument }> {
  const source = await withBuffers(unpack(bytes), readResource);
  const io = new NodeIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS);
  await MeshoptDecoder.ready;
  const draco = source.json.extensionsUsed?.includes(KHRDracoMeshCompression.EXTENSION_NAME);
  io.registerDependencies({
    'meshopt.decoder': MeshoptDecoder,
    'draco3d.decoder':
      draco && (await createDecoderModule({ wasmBinary: await readFile(builtFile('draco.wasm')) })),
  });
  return { document: await io.readJSON(geometryOf(source)), source };
}

/** Reads a data URI or a path relative to the glTF. */
export async function resourceAt(
  uri: string,
  path: string,
  read: ReadFile,
): Promise<Uint8Array<ArrayBuffer>> {
  if (uri.startsWith('data:')) return dataOf(uri);
  const relative = relativePathOf(uri);
  return new Uint8Array(await read({ path: join(dirname(path), relative), name: relative }));
}

export function dataOf(uri: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(Buffer.from(uri.slice(uri.indexOf(',') + 1), 'base64'));
}

/** Absolute paths and network URLs are refused. */
export function relativePathOf(uri: string): string {
  const relative = decodeURIComponent(uri);
  if (isAbsolutePath(relative)) throw new InputError(`${uri} is not a file beside it`);
  return relative;
}

function isKnown(extension: string): boolean {
  return EXTENSIONS.some(({ EXTENSION_NAME }) => EXTENSION_NAME === extension);
}

export async function withBuffers(
  { json, resources }: JSONDocument,
  readResource: ReadResource,
): Promise<JSONDocument> {
  checkStructure(json);
  const unknown = json.extensionsRequired?.find((name) => !isKnown(name) && !HARMLESS.test(name));
  if (unknown) throw new InputError(`it needs the extension ${unknown}, which cannot be read`);
  for (const [index, buffer] of (json.buffers ?? []).entries()) {
    const { uri, byteLength } = buffer;
    if (uri !== undefined) {
      buffer.uri = `buffer ${index}`;
      resources[buffer.uri] = await readResource(uri).catch((error: unknown) => {
        throw new InputError(`its buffer ${messageOf(error)}`);
      });
    }
    const found =
      (uri !== undefined || index === 0 ? resources[buffer.uri ?? '@glb.bin'] : undefined)?.length ??
      byteLength;
    if (found < byteLength)
      throw new InputError(
        `its buffer ${uri?.startsWith('data:') === false ? uri : index} is cut short, at ${found} of ${byteLength} bytes`,
      );
  }
  return { json, resources };
}

function geometryOf({ json, resources }: JSONDocument): JSONDocument {
  const meshes = json.meshes?.map((mesh) => ({
    ...mesh,
    primitives: mesh.primitives.map(({ material, ...primitive }) => ({ ...primitive, extras: { material } })),
  }));
  const [extensionsUsed, extensionsRequired] = [
    json.extensionsUsed?.filter(isKnown),
    json.extensionsRequired?.filter(isKnown),
  ];
  return {
    json: {
      ...json,
      // A later minor version may be read as 2.0, but the library takes no other number.
      asset: { version: '2.0' },
      meshes,
      images: [],
      textures: [],
      materials: [],
      extensionsUsed,
      extensionsRequired,
    },
    resources,
  };
}
