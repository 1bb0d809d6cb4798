/** Binary USD (usdc, or "crate"), by three's parser, with the values that it skips or misreads added. */
import { USDCParser, type ValueRep } from 'three/addons/loaders/usd/USDCParser.js';
import { InputError } from '../../../core/errors';
import type { ListOp, Reference, Specs } from './layer';

/** Type numbers, from OpenUSD's crateDataTypes.h. */
const [INT, HALF, DOUBLE, PATH_LIST_OP, REFERENCE_LIST_OP] = [3, 7, 9, 34, 35];
const [PAYLOAD, STRING_VECTOR, VALUE_BLOCK, PAYLOAD_LIST_OP] = [47, 50, 51, 55];
const [QUATH, VEC2D, VEC2H, VEC3D, VEC3H, VEC4D, VEC4H] = [18, 19, 21, 23, 25, 27, 29];
const DOUBLE_TUPLES = new Map([
  [VEC2D, 2],
  [VEC3D, 3],
  [VEC4D, 4],
]);
const HALF_TUPLES = new Map([
  [VEC2H, 2],
  [VEC3H, 3],
  [VEC4H, 4],
  [QUATH, 4],
]);
/** The types that the parser reads rightly. It would complain of the others, which no mesh needs, on the console. */
const READ_SCALARS = new Set([1, 2, 3, 4, 7, 8, 9, 10, 11, 12, 15, 16, 17, 20, 24, 28, 41, 45, 48]);
const READ_ARRAYS = new Set([3, 4, 7, 8, 9, 11, 15, 17, 20, 24, 28]);
/** The bits of a list op's first byte, in the order of its lists: explicit, added, prepended, appended, deleted. */
const [IS_EXPLICIT, ITEM_LISTS, DELETED_LIST] = [1, [2, 4, 32, 64], 8];
const LAYER_OFFSET_BYTES = 16;
/** An integer takes at least 2 bits, which LZ4 shrinks by at most 255 times. */
const MAX_ITEMS_PER_BYTE = 4 * 255;

export function parseCrate(bytes: Uint8Array): Specs {
  const { specsByPath } = new CrateParser().parseData(new Uint8Array(bytes).buffer);
  return new Map(Object.entries(specsByPath).map(([path, { fields }]) => [path, fields]));
}

class CrateParser extends USDCParser {
  protected override _readTOC(): void {
    const { view } = this.reader;
    const cutShort = new InputError('it is cut short or damaged inside its table of contents');
    try {
      super._readTOC();
    } catch {
      throw cutShort;
    }
    const paths = this.sections.PATHS;
    if (!paths || !this.sections.SPECS) throw cutShort;
    const isOversized = (start: number): boolean =>
      view.getBigUint64(start, true) > MAX_ITEMS_PER_BYTE * view.byteLength;
    // Each section starts with a count, for which the parser allocates unchecked.
    if (Object.values(this.sections).some((section) => section && isOversized(section.start))) throw cutShort;
    if (this.version.minor >= 4 && isOversized(paths.start + 8)) throw cutShort;
    // The parser takes the number of all paths for that of the encoded ones, which leaves out the empty path.
    if (this.version.minor >= 4) view.setBigUint64(paths.start, view.getBigUint64(paths.start + 8));
  }

  protected override _readValue(rep: ValueRep): unknown {
    const type = rep.typeEnum;
    if (type === VALUE_BLOCK) return null;
    if (!rep.isInlined) return super._readValue(rep);
    const bits = rep.getInlinedValue();
    if (type === INT) return bits | 0;
    // A vector of small whole numbers is stored as one signed byte for each.
    const size = type === VEC2H ? undefined : (DOUBLE_TUPLES.get(type) ?? HALF_TUPLES.get(type));
    return size
      ? Array.from({ length: size }, (_, k) => (bits << (24 - 8 * k)) >> 24)
      : super._readValue(rep);
  }

  protected override _readScalarValue(type: number): unknown {
    if (type === PATH_LIST_OP) return this.listOp(() => this.path());
    if (type === REFERENCE_LIST_OP) return this.listOp(() => this.reference());
    if (type === PAYLOAD_LIST_OP) return this.listOp(() => this.payload());
    if (type === PAYLOAD) return { isExplicit: true, items: [this.payload()], deleted: [] };
    if (type === STRING_VECTOR) return this.list(() => this.string());
    return READ_SCALARS.has(type) ? super._readScalarValue(type) : this.tuples(type, 1);
  }

  protected override _readArrayValue(rep: ValueRep): unknown {
    const { reader } = this;
    const type = rep.typeEnum;
    if (rep.isCompressed && (type === HALF || type === DOUBLE)) return undefined;
    // Before version 0.5, an array starts with its rank.
    if (this.version.minor < 5) reader.readUint32();
    if (reader.view.getUint32(reader.offset, true) > MAX_ITEMS_PER_BYTE * reader.view.byteLength)
      throw new InputError('it is damaged inside one of its arrays');
    if (READ_ARRAYS.has(type)) return super._readArrayValue(rep);
    return this.tuples(type, this.version.minor < 7 ? reader.readUint32() : reader.readUint64());
  }

  private tuples(type: number, count: number): Float64Array | undefined {
    const size = DOUBLE_TUPLES.get(type) ?? HALF_TUPLES.get(type);
    const read = DOUBLE_TUPLES.has(type) ? () => this.reader.readFloat64() : () => this._readHalf();
    return size ? new Float64Array(size * count).map(read) : undefined;
  }

  private list<T>(item: () => T): T[] {
    const items = [];
    for (let count = this.reader.readUint64(); count > 0; count--) items.push(item());
    return items;
  }

  private listOp<T>(item: () => T): ListOp<T> {
    const bits = this.reader.readUint8();
    const listAt = (bit: number): T[] => (bits & bit ? this.list(item) : []);
    const items = ITEM_LISTS.flatMap(listAt);
    return { isExplicit: (bits & IS_EXPLICIT) !== 0, items, deleted: listAt(DELETED_LIST) };
  }

  private string(): string {
    return this.tokens[this.strings[this.reader.readUint32()]];
  }

  private path(): string {
    return this.paths[this.reader.readUint32()] ?? '';
  }

  private payload(): Reference {
    const payload = { asset: this.string(), path: this.path() };
    if (this.version.minor >= 8) this.reader.offset += LAYER_OFFSET_BYTES;
    return payload;
  }

  private reference(): Reference {
    const { reader } = this;
    const reference = { asset: this.string(), path: this.path() };
    reader.offset += LAYER_OFFSET_BYTES;
    // Its custom data is skipped. Each entry is a key, and the distance to a value of 8 bytes.
    this.list(() => {
      this.string();
      reader.offset = reader.offset + reader.readUint64() + 8;
    });
    return reference;
  }
}
