/** Where the image of a glTF texture is stored, and how it is sampled. */
import type { JSONDocument } from '@gltf-transform/core';
import { InputError } from '../../../core/errors';
import type { ImageReference } from '../../../core/maps/file-material';
import type { Wrap } from '../../../core/maps/map';
import { dataOf, relativePathOf } from './document';
import { extensionsOf } from './extensions';

const NEAREST = 9728;
const WRAPS: Partial<Record<number, Wrap>> = { 33071: 'clamp', 33648: 'mirror' };

export interface TextureSource {
  /** The index of the image, or −1 if the texture has none in a format that can be read. */
  image: number;
  wraps: [Wrap, Wrap];
  isNearest: boolean;
}

export function textureSourceOf({ json }: JSONDocument, index: number): TextureSource {
  const { textures = [], samplers = [] } = json;
  const texture = textures[index] ?? {};
  const { magFilter, wrapS = 0, wrapT = 0 } = samplers[texture.sampler ?? -1] ?? {};
  return {
    image: texture.source ?? extensionsOf(texture).EXT_texture_webp?.source ?? -1,
    wraps: [WRAPS[wrapS] ?? 'repeat', WRAPS[wrapT] ?? 'repeat'],
    isNearest: magFilter === NEAREST,
  };
}

export function imageReferenceOf({ json, resources }: JSONDocument, index: number): ImageReference {
  const { images = [], bufferViews = [], buffers = [] } = json;
  if (!(index in images)) throw new InputError('it has no PNG, JPEG or WebP image');
  const { uri, bufferView = -1, name = `image ${index}` } = images[index];
  if (uri !== undefined)
    return uri.startsWith('data:') ? { name, bytes: dataOf(uri) } : { path: relativePathOf(uri) };
  const { buffer, byteOffset = 0, byteLength } = bufferViews[bufferView] ?? { buffer: -1, byteLength: 0 };
  const stored = resources[buffers[buffer]?.uri ?? '@glb.bin'] as Uint8Array | undefined;
  return { name, bytes: stored?.slice(byteOffset, byteOffset + byteLength) ?? new Uint8Array() };
}
