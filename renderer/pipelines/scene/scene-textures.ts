import { DataArrayTexture, LinearFilter, RepeatWrapping } from 'three';
import { InputError } from '../../../core/errors';
import { TEXTURE_SLOT, WRAP } from '../../../core/gpu-layout/scene';
import type { RenderJob } from '../../../core/job/job';
import { assetKey, MAX_TEXTURES, TEXTURE_SIDE } from '../../../core/scene/assets';
import { dispose, Memo } from '../gpu/memo';
import type { MaterialContext } from './scene-data';

/** Keeps the glTF textures of a scene's opaque materials on the GPU. */
export class SceneTextures {
  private readonly textureArray = new Memo<DataArrayTexture>(dispose);

  of({ world, assets }: RenderJob): {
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

  dispose(): void {
    this.textureArray.dispose();
  }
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
