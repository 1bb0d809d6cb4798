export function hashTriple(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca77) + Math.imul(c, 0xc2b2ae3d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 4;
}

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(value, 1)));
}

/** Numbers distinct integer triples in order of arrival. A `Map` of strings is too slow, and stops at 2²⁴ keys. */
export class TripleIndex {
  size = 0;
  private readonly slots: Int32Array;
  private readonly keys: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(nextPowerOfTwo(1.5 * capacity + 1)).fill(-1);
    this.keys = new Int32Array(3 * capacity);
  }

  numberOf(a: number, b: number, c: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    let slot = hashTriple(a, b, c) & mask;
    for (let id = slots[slot]; id >= 0; id = slots[slot]) {
      if (keys[3 * id] === a && keys[3 * id + 1] === b && keys[3 * id + 2] === c) return id;
      slot = (slot + 1) & mask;
    }
    keys[3 * this.size] = a;
    keys[3 * this.size + 1] = b;
    keys[3 * this.size + 2] = c;
    slots[slot] = this.size;
    return this.size++;
  }
}
