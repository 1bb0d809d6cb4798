type Numbers = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

/** A typed array that can be appended to. */
export class GrowingArray<T extends Numbers> {
  length = 0;
  private data: T;

  constructor(
    private readonly ArrayType: new (length: number | ArrayBuffer, offset?: number, count?: number) => T,
  ) {
    this.data = new ArrayType(1024);
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new this.ArrayType(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  increase(index: number, amount: number): void {
    this.data[index] += amount;
  }

  /** The values so far, without a copy. */
  view(): T {
    return new this.ArrayType(this.data.buffer, 0, this.length);
  }
}
