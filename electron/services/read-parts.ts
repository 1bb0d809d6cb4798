import type { FileRef } from '../../core/bridge';
import { InputError, locate, withSource } from '../../core/errors';
import type { Asset } from '../../core/scene/assets';
import { LATER_MATERIAL_KEYS } from '../../core/scene/settings';
import { type PartsObserver, partsOf } from '../formats/gltf/parts';
import { readGltf } from '../formats/gltf/reader';
import { gltfBytes } from '../formats/registry';
import { DependencyRecorder, type ReadResult } from './dependencies';
import { digestOfValue } from './files';

/** A glTF file's parts, each mesh with a BVH of its own. */
export async function readParts(
  file: FileRef,
  observer?: PartsObserver,
): Promise<ReadResult<Omit<Asset, 'warnings'>>> {
  const { read, dependencies } = new DependencyRecorder(file);
  try {
    const bytes = await gltfBytes(file, read);
    if (!bytes) throw new InputError('it was replaced while it was being read');
    const {
      asset: { warnings, ...asset },
      sources,
    } = await readGltf(bytes, file.path, read, (model) => partsOf(model, file.path, observer));
    // The source meshes determine the BVH meshes, and have a quarter of the bytes to hash.
    // A material's later settings reach a picture only through the scene, whose digest has them.
    const digest = digestOfValue({ ...asset, meshes: sources }, ['name', 'path', ...LATER_MATERIAL_KEYS]);
    return {
      value: { ...asset, hasUvs: sources.map(({ uvs }) => uvs !== undefined), digest },
      warnings: warnings.map((warning) => locate(warning, file.name)),
      dependencies,
    };
  } catch (error) {
    throw withSource(error, file.name);
  }
}
