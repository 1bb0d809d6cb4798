/** glTF splits a mesh at each change of material, so whether it is closed shows only in all its primitives together. */
import { boundaryLoopsOf } from '../../../core/geometry/hole-caps';
import {
  areaVector,
  boundsOf,
  cornersOf,
  type Placement,
  placementOf,
  type RawMesh,
} from '../../../core/geometry/mesh';
import { dot } from '../../../core/geometry/vector';
import { checkedMesh } from '../meshes/polygons';
import type { MeshPrimitive } from './primitive';

interface Solid {
  isInsideOut: boolean;
  /** Whether several primitives form the solid together. `place` is this one's index among them. */
  isShared: boolean;
  place: number;
}

export function meshOf(...primitives: MeshPrimitive[]): RawMesh {
  const positions = new Float64Array(primitives.reduce((sum, each) => sum + each.positions.length, 0));
  const indices = new Uint32Array(primitives.reduce((sum, each) => sum + each.indices.length, 0));
  let [first, corner] = [0, 0];
  for (const primitive of primitives) {
    positions.set(primitive.positions, 3 * first);
    for (const vertex of primitive.indices) indices[corner++] = first + vertex;
    first += primitive.positions.length / 3;
  }
  return checkedMesh({ positions, indices });
}

/** Centres a mesh and scales its longest side to 1. */
export function unitSized({
  positions,
  indices,
}: RawMesh): Placement & { positions: Float32Array; indices: Uint32Array } {
  const { center, size: longest } = placementOf(boundsOf(positions, indices));
  const size = longest || 1;
  return {
    center,
    size,
    indices,
    positions: Float32Array.from(positions, (value, k) => (value - center[k % 3]) / size),
  };
}

/** Finds the primitives of `used` that form closed meshes which are wound inwards or span several primitives. */
export function solidsOf(meshes: MeshPrimitive[][], used: MeshPrimitive[]): Map<MeshPrimitive, Solid> {
  const [solids, isUsed] = [new Map<MeshPrimitive, Solid>(), new Set(used)];
  for (const mesh of meshes) {
    const primitives = mesh.filter((primitive) => isUsed.has(primitive));
    if (primitives.length === 0) continue;
    const whole = unitSized(meshOf(...primitives));
    let volume = 0;
    for (let triangle = 0; 3 * triangle < whole.indices.length; triangle++)
      volume += dot(cornersOf(whole, triangle)[0], areaVector(whole, triangle));
    const [isInsideOut, isShared] = [volume < 0, primitives.length > 1];
    if (!(isInsideOut || isShared) || boundaryLoopsOf(whole.positions, whole.indices).length > 0) continue;
    for (const [place, primitive] of primitives.entries())
      solids.set(primitive, { isInsideOut, isShared, place });
  }
  return solids;
}
