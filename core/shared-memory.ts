interface ArrayKind<T> {
  new (buffer: SharedArrayBuffer): T;
  BYTES_PER_ELEMENT: number;
}

/** An array that worker threads see without copying. */
export function sharedArray<T>(Kind: ArrayKind<T>, length: number): T {
  return new Kind(new SharedArrayBuffer(length * Kind.BYTES_PER_ELEMENT));
}

export function sharedCopy<T extends { set(values: ArrayLike<number>): void }>(
  Kind: ArrayKind<T>,
  values: ArrayLike<number>,
): T {
  const copy = sharedArray(Kind, values.length);
  copy.set(values);
  return copy;
}
