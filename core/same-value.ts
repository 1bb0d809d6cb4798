/** Compares JSON-like values deeply, and typed arrays by identity. A key that holds undefined counts as absent. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || ArrayBuffer.isView(a)) return false;
  const [first, second] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...a, ...b }).every((key) => sameValue(first[key], second[key]));
}

/** `next`, with each part that equals that of `previous` replaced by it. If all do, `previous` itself. */
export function reusingParts<Value extends object>(previous: Value | undefined, next: Value): Value {
  if (!previous) return next;
  const keys = Object.keys({ ...previous, ...next }) as (keyof Value)[];
  const changed = keys.filter((key) => !sameValue(previous[key], next[key]));
  if (changed.length === 0) return previous;
  return { ...previous, ...Object.fromEntries(changed.map((key) => [key, next[key]])) };
}
