import { DataArrayTexture, RGBAIntegerFormat, UnsignedIntType } from 'three';
import { InputError } from '../../../core/errors';
import {
  MAP_LAYER,
  MAP_PAGE_SIDE,
  MAP_RECORD,
  MAP_SET,
  MAP_TILE,
  MAX_MAP_PAGES,
} from '../../../core/gpu-layout/maps';
import { WRAP } from '../../../core/gpu-layout/scene';
import {
  BLANK_LAYER,
  FIRST_UDIM,
  hasMaps,
  type LoadedMap,
  MAP_ROLES,
  type MapLayer,
  type MapRole,
  type Maps,
} from '../../../core/maps/map';

const PAGE_WORDS = 4 * MAP_PAGE_SIDE ** 2;

/** What a `MapTexture` of these maps depends on, as the inputs of a `Memo`. */
export function mapInputs(sets: Maps[]): unknown[] {
  return sets.flatMap((maps) => MAP_ROLES.map((role) => maps[role]));
}

/** The maps of one or more meshes, each at its own size, in the one texture that shaders/maps/maps.glsl reads. */
export class MapTexture {
  readonly texture: DataArrayTexture;
  /** The address of each mesh's MAP_SET, or 0 if it has no maps. */
  readonly sets: number[];
  private readonly blocks = new Map<object, { address: number; words: ArrayLike<number> }>();
  /** The first texel stays 0, so that it is the record of a mesh without maps. */
  private end = 1;

  /** `extras` are further words to store, whose place `addressOf` gives. */
  constructor(sets: Maps[], extras: Uint32Array[] = []) {
    // The images come last, so that the addresses that shaders get as floats are small enough to be exact.
    const records = sets.map(() => new Uint32Array(MAP_SET.stride));
    this.sets = sets.map((maps, k) => (hasMaps(maps) ? this.add(records[k]) : 0));
    for (const words of extras) this.add(words);
    for (const [k, maps] of sets.entries()) records[k].set(this.setRecord(maps));
    const pages = Math.ceil((4 * this.end) / PAGE_WORDS);
    if (pages > MAX_MAP_PAGES)
      throw new InputError(
        `The maps have ${pages} million texels in all, over the limit of ${MAX_MAP_PAGES} million. Use smaller images.`,
      );
    const data = new Uint32Array(pages * PAGE_WORDS);
    for (const { address, words } of this.blocks.values()) data.set(words, 4 * address);
    this.texture = Object.assign(new DataArrayTexture(data, MAP_PAGE_SIDE, MAP_PAGE_SIDE, pages), {
      format: RGBAIntegerFormat,
      type: UnsignedIntType,
      needsUpdate: true,
    });
  }

  addressOf(words: Uint32Array): number {
    return this.blocks.get(words)?.address ?? 0;
  }

  dispose(): void {
    this.texture.dispose();
  }

  /** Stores a block of words once, however often it is added. */
  private add(words: ArrayLike<number>): number {
    const block = this.blocks.get(words) ?? { address: this.end, words };
    if (block.address === this.end) this.end += Math.ceil(words.length / 4);
    this.blocks.set(words, block);
    return block.address;
  }

  private setRecord(maps: Maps): number[] {
    const [color, meanFreePath, normal, roughness] = MAP_ROLES.map((role) =>
      maps[role] ? this.addMap(role, maps[role]) : 0,
    );
    return MAP_SET.pack({ color, meanFreePath, normal, roughness });
  }

  private addMap(role: MapRole, { layers, usesVertexColors }: LoadedMap): number {
    return this.add([
      ...MAP_RECORD.pack({ layerCount: layers.length, usesVertexColors, isSquared: role !== 'normal' }),
      ...layers.flatMap((layer) => this.layerRecord(layer)),
    ]);
  }

  private layerRecord(layer: MapLayer | null): number[] {
    const { tiles, wraps, transform, factor } = layer ?? BLANK_LAYER;
    const slotOf = ({ udim = FIRST_UDIM }: { udim?: number }): number => udim - FIRST_UDIM;
    const tileCount = Math.max(-1, ...tiles.map(slotOf)) + 1;
    const records = new Uint32Array(MAP_TILE.stride * tileCount);
    for (const tile of tiles)
      records.set(MAP_TILE.pack({ ...tile, texels: this.add(tile.texels) }), MAP_TILE.stride * slotOf(tile));
    return MAP_LAYER.pack({
      toU: floatBits(transform.slice(0, 3)),
      toV: floatBits(transform.slice(3)),
      wrapU: WRAP.indexOf(wraps[0]),
      wrapV: WRAP.indexOf(wraps[1]),
      factor: floatBits(factor),
      hasValue: layer !== null,
      tiles: this.add(records),
      tileCount,
      isUdim: tiles.some(({ udim }) => udim !== undefined),
    });
  }
}

function floatBits(values: number[]): Uint32Array {
  return new Uint32Array(Float32Array.from(values).buffer);
}
