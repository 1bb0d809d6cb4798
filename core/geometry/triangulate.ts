import earcut from 'earcut';
import { add, cross, dot, subtract, type Vec3 } from './vector';

/** Cuts a polygon, convex or not, into triangles wound as it is. Returns indices into `corners`. */
export function triangulate(corners: Vec3[]): number[] {
  // Starting from the lowest corner gives a face and its reversed copy the same diagonals.
  const isLower = (a: Vec3, b: Vec3): boolean => (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;
  const first = corners.reduce((lowest, corner, k) => (isLower(corner, corners[lowest]) ? k : lowest), 0);
  const from = (k: number): number => (first + k) % corners.length;
  return triangulateFromFirst(corners.map((_, k) => corners[from(k)])).map(from);
}

function triangulateFromFirst(corners: Vec3[]): number[] {
  const spokes = corners.map((corner) => subtract(corner, corners[0]));
  const fan = spokes.slice(2).map((spoke, k) => cross(spokes[k + 1], spoke));
  const normal = fan.reduce(add);
  if (fan.every((area) => dot(area, normal) >= 0)) return fan.flatMap((_, k) => [0, k + 1, k + 2]);

  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const triangles = earcut(spokes.flatMap((spoke) => [spoke[(axis + 1) % 3], spoke[(axis + 2) % 3]]));
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = triangles.slice(t, t + 3);
    if (dot(cross(subtract(spokes[b], spokes[a]), subtract(spokes[c], spokes[a])), normal) < 0)
      triangles.splice(t, 3, c, b, a);
  }
  return triangles;
}
