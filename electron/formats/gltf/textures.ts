import { InputError, messageOf } from '../../../core/errors';
import { clamp } from '../../../core/numbers';
import { MAX_TEXTURES, TEXTURE_SIDE, type TextureUse } from '../../../core/scene/assets';
import { imageFormatOf } from '../images/image-formats';
import { decodeLdrJpeg, decodeLdrPng, type LdrImage } from '../images/ldr';
import type { GltfModel } from './reader';
import { imageReferenceOf, textureSourceOf } from './texture-source';

/** Decodes the textures that materials use. A texture that cannot be read is left out, with a warning. */
export class GltfTextures {
  readonly decoded: Uint8Array[] = [];
  readonly warnings: string[] = [];
  private readonly indexByImage = new Map<number, number | undefined>();

  constructor(private readonly model: GltfModel) {}

  async use(texture: number): Promise<TextureUse | null> {
    const { images = [] } = this.model.source.json;
    const { image, wraps, isNearest } = textureSourceOf(this.model.source, texture);
    if (!this.indexByImage.has(image)) {
      this.indexByImage.set(image, undefined);
      try {
        if (this.decoded.length === MAX_TEXTURES) throw new InputError(`there are more than ${MAX_TEXTURES}`);
        this.indexByImage.set(image, this.decoded.push(resampled(await this.decode(image), isNearest)) - 1);
      } catch (error) {
        this.warnings.push(
          `its texture ${images[image]?.name ?? texture} is left out: ${messageOf(error).slice(0, 160)}`,
        );
      }
    }
    const index = this.indexByImage.get(image);
    return index === undefined ? null : { texture: index, wraps };
  }

  private async decode(image: number): Promise<LdrImage> {
    const reference = imageReferenceOf(this.model.source, image);
    const bytes =
      'bytes' in reference
        ? reference.bytes
        : await this.model.readResource(encodeURIComponent(reference.path));
    const format = imageFormatOf(bytes);
    if (format === 'png') return decodeLdrPng(bytes);
    if (format === 'jpeg') return decodeLdrJpeg(bytes);
    if (format === 'webp') return (await import('../images/wasm-decoders')).decodeLdrWebp(bytes);
    throw new InputError('only PNG, JPEG and WebP can be read');
  }
}

/** Resamples to TEXTURE_SIDE². Each texel is the mean of enough bilinear or nearest taps to cover its footprint. */
function resampled({ width, height, data, maxValue }: LdrImage, isNearest: boolean): Uint8Array {
  const channels = data.length / (width * height);
  /** The filter taps of each output row or column, as alternating source indices and weights. */
  const tapsAlong = (side: number): number[][] => {
    const count = Math.ceil(side / TEXTURE_SIDE);
    return Array.from({ length: TEXTURE_SIDE }, (_, k) =>
      Array.from({ length: count }, (__, tap) =>
        clamp(((k + (tap + 0.5) / count) * side) / TEXTURE_SIDE - 0.5, 0, side - 1),
      ).flatMap((position) => {
        const [first, fraction] = [Math.floor(position), position % 1];
        return isNearest || fraction === 0
          ? [Math.round(position), 1 / count]
          : [first, (1 - fraction) / count, first + 1, fraction / count];
      }),
    );
  };
  const [columns, rows] = [tapsAlong(width), tapsAlong(height)];
  const result = new Uint8Array(4 * TEXTURE_SIDE ** 2);
  for (let at = 0; at < result.length; at++) {
    const across = columns[(at >> 2) % TEXTURE_SIDE];
    const down = rows[Math.floor(at / (4 * TEXTURE_SIDE))];
    const channel = channels < 3 ? 0 : Math.min(at % 4, 2);
    let sum = 0;
    for (let j = 0; j < down.length; j += 2)
      for (let i = 0; i < across.length; i += 2)
        sum += down[j + 1] * across[i + 1] * data[channels * (down[j] * width + across[i]) + channel];
    result[at] = Math.round((255 * sum) / maxValue);
  }
  return result;
}
