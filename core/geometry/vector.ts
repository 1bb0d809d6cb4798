export type Vec3 = [number, number, number];

/** Reads element `index` of an array of triples. */
export function vectorAt(array: ArrayLike<number>, index: number): Vec3 {
  return [array[3 * index], array[3 * index + 1], array[3 * index + 2]];
}

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function times(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

/** Scales a vector to unit length. A zero vector stays zero. */
export function normalize(a: Vec3): Vec3 {
  return times(a, 1 / (length(a) || 1));
}

/** The unit vector at `cosine` to the unit vector `axis`, turned about it by `azimuth` radians. */
export function directionAbout(axis: Vec3, cosine: number, azimuth: number): Vec3 {
  const tangent = normalize(cross(axis, Math.abs(axis[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  const sideways = add(times(tangent, Math.cos(azimuth)), times(cross(axis, tangent), Math.sin(azimuth)));
  return add(times(axis, cosine), times(sideways, Math.sqrt(1 - cosine * cosine)));
}
