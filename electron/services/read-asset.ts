import type { FileRef } from '../../core/bridge';
import { inFile, locate, named } from '../../core/errors';
import { rayMeshOf } from '../../core/geometry/ray-mesh';
import type { Asset } from '../../core/world/assets';
import { MATERIAL } from '../../core/world/world';
import { readGltfScene } from '../formats/gltf/parts';
import { gltfBytes } from '../formats/registry';
import { readGeometry } from './read-geometry';

const IDENTITY = Array.from({ length: 16 }, (_, k) => Number(k % 5 === 0));

/** Only glTF has parts. Any other file, or a glTF that is wanted whole, is one part as the point cloud shows it. */
export async function readAsset(file: FileRef, whole: boolean): Promise<Asset> {
  const gltf = whole ? undefined : await gltfBytes(file);
  if (gltf) {
    const asset = await readGltfScene(gltf, file.path).catch((error: unknown) =>
      Promise.reject(named(error, file.name)),
    );
    return { ...asset, warnings: asset.warnings.map((warning) => locate(warning, file.name)) };
  }
  const { surface, warnings } = await readGeometry(file, false, () => undefined);
  const name = file.name.slice(-200);
  return {
    meshes: [inFile(file.name, () => rayMeshOf(surface.mesh))],
    parts: [{ name, mesh: 0, material: 0, position: [0, 0, 0], matrix: IDENTITY }],
    materials: [
      { material: MATERIAL.parse({ name, kind: 'rough' }), textures: { uses: [], normalScale: 1 } },
    ],
    pictures: [],
    warnings,
  };
}
