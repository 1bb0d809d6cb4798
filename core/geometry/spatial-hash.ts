import { type Vec3, vectorAt } from './vector';

export function hashTriple(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca77) + Math.imul(c, 0xc2b2ae3d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 4;
}

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(value, 1)));
}

/** Indexes distinct integer triples in order of insertion. A `Map` of strings is too slow, and stops at 2²⁴ keys. */
export class SpatialHash {
  size = 0;
  private slots = new Int32Array(0);
  private keys = new Int32Array(0);

  /** `capacity` is only the initial size: the table grows as needed. */
  constructor(capacity: number) {
    this.reserve(capacity);
  }

  /** Inserts the triple if it is new, and returns its index. */
  insert(a: number, b: number, c: number): number {
    if (3 * this.size === this.keys.length) this.reserve(2 * this.size + 1);
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot] >= 0) return this.slots[slot];
    this.keys[3 * this.size] = a;
    this.keys[3 * this.size + 1] = b;
    this.keys[3 * this.size + 2] = c;
    return (this.slots[slot] = this.size++);
  }

  /** The triple's index, or −1 if it is absent. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)];
  }

  keyOf(id: number): Vec3 {
    return vectorAt(this.keys, id);
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    let slot = hashTriple(a, b, c) & mask;
    for (let id = slots[slot]; id >= 0; id = slots[slot]) {
      if (keys[3 * id] === a && keys[3 * id + 1] === b && keys[3 * id + 2] === c) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private reserve(capacity: number): void {
    const keys = new Int32Array(3 * capacity);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(nextPowerOfTwo(1.5 * capacity + 1)).fill(-1);
    for (let id = 0; id < this.size; id++)
      this.slots[this.slotOf(keys[3 * id], keys[3 * id + 1], keys[3 * id + 2])] = id;
  }
}
