/** Random numbers: SplitMix64 for scalars, and four xoshiro128+ streams for SIMD (Blackman and Vigna 2021). */

const VECTOR_STATE: usize = memory.data(64, 16);
let counter: u64 = 0;

function packU64(high: u32, low: u32): u64 {
  return (u64(high) << 32) | u64(low);
}

function nextBits(): u64 {
  counter += packU64(0x9e3779b9, 0x7f4a7c15);
  let bits = (counter ^ (counter >> 30)) * packU64(0xbf58476d, 0x1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * packU64(0x94d049bb, 0x133111eb);
  return bits ^ (bits >> 31);
}

export function seedRandom(seed: u32, stream: u32, batch: u32): void {
  counter = packU64(seed, stream);
  counter = nextBits() ^ u64(batch);
  counter = nextBits();
  for (let at: usize = 0; at < 64; at += 8) store<u64>(VECTOR_STATE + at, nextBits());
}

/** A uniform random number in the open interval (0, 1). */
export function uniform(): f64 {
  return (f64(i64(nextBits() >> 12)) + 0.5) * 2.220446049250313e-16;
}

export function fillRandom(start: usize, bytes: usize): void {
  let a = v128.load(VECTOR_STATE);
  let b = v128.load(VECTOR_STATE + 16);
  let c = v128.load(VECTOR_STATE + 32);
  let d = v128.load(VECTOR_STATE + 48);
  for (let at = start; at < start + bytes; at += 16) {
    v128.store(at, i32x4.add(a, d));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = v128.or(i32x4.shl(d, 11), i32x4.shr_u(d, 21));
  }
  v128.store(VECTOR_STATE, a);
  v128.store(VECTOR_STATE + 16, b);
  v128.store(VECTOR_STATE + 32, c);
  v128.store(VECTOR_STATE + 48, d);
}
