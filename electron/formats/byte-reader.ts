import { InputError } from '../../core/errors';

const KINDS = {
  i8: [1, 'getInt8'],
  u8: [1, 'getUint8'],
  i16: [2, 'getInt16'],
  u16: [2, 'getUint16'],
  i32: [4, 'getInt32'],
  u32: [4, 'getUint32'],
  i64: [8, 'getBigInt64'],
  f32: [4, 'getFloat32'],
  f64: [8, 'getFloat64'],
} as const;

export type NumberKind = keyof typeof KINDS;

export function sizeOf(kind: NumberKind): number {
  return KINDS[kind][0];
}

/** Reads a binary file from front to back, and refuses to go past its end. */
export class ByteReader {
  /** What is being read, for the message about a file that is cut short. */
  part = 'header';
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    public littleEndian: boolean,
    public position = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** Throws unless `length` bytes remain. Call it before allocating for a count that a header gives. */
  require(length: number): void {
    if (!(length >= 0 && length <= this.remaining))
      throw new InputError(`it is cut short or damaged inside its ${this.part}`);
  }

  take(length: number): Uint8Array {
    this.require(length);
    return this.bytes.subarray(this.position, (this.position += length));
  }

  read(kind: NumberKind): number {
    const [size, getter] = KINDS[kind];
    this.require(size);
    this.position += size;
    return Number(this.view[getter](this.position - size, this.littleEndian));
  }

  text(length: number): string {
    return new TextDecoder().decode(this.take(length));
  }

  /** Reads text up to a terminating byte, and skips that byte. */
  textUntil(terminator: number): string {
    return this.text((this.bytes.indexOf(terminator, this.position) + 1 || Infinity) - this.position).slice(
      0,
      -1,
    );
  }
}
