/** glTF splits a mesh at each change of material, so whether it is closed shows only in all its primitives together. */
import type { Document, Primitive } from '@gltf-transform/core';
import { rimsOf } from '../../../core/geometry/lids';
import {
  areaVector,
  boundsOf,
  cornersOf,
  type Placement,
  placementOf,
  type RawMesh,
} from '../../../core/geometry/mesh';
import { dot } from '../../../core/geometry/vector';
import { GrowingArray } from '../../../core/growing-array';
import { checkedMesh } from '../meshes/polygons';
import { trianglesOf, valuesOf } from './instances';

interface Solid {
  isInsideOut: boolean;
  /** With other primitives, among which it has this place. */
  isShared: boolean;
  place: number;
}

export function meshOf(...primitives: Primitive[]): RawMesh {
  const lists = primitives.map((primitive) => valuesOf(primitive.getAttribute('POSITION')) ?? []);
  const positions = new Float64Array(lists.reduce((sum, list) => sum + list.length, 0));
  const corners = new GrowingArray(Uint32Array);
  let first = 0;
  for (const [k, primitive] of primitives.entries()) {
    positions.set(lists[k], 3 * first);
    for (const triangle of trianglesOf(primitive))
      for (const vertex of triangle) corners.push(first + vertex);
    first += lists[k].length / 3;
  }
  return checkedMesh({ positions, indices: corners.view() });
}

/** Centred, with a longest side of 1. */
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

/** For those of `used` that are closed, and either wound inwards or closed only together. */
export function solidsOf(document: Document, used: Primitive[]): Map<Primitive, Solid> {
  const [solids, isUsed] = [new Map<Primitive, Solid>(), new Set(used)];
  for (const mesh of document.getRoot().listMeshes()) {
    const primitives = mesh.listPrimitives().filter((primitive) => isUsed.has(primitive));
    if (primitives.length === 0) continue;
    const whole = unitSized(meshOf(...primitives));
    let volume = 0;
    for (let triangle = 0; 3 * triangle < whole.indices.length; triangle++)
      volume += dot(cornersOf(whole, triangle)[0], areaVector(whole, triangle));
    const [isInsideOut, isShared] = [volume < 0, primitives.length > 1];
    if (!(isInsideOut || isShared) || rimsOf(whole.positions, whole.indices).length > 0) continue;
    for (const [place, primitive] of primitives.entries())
      solids.set(primitive, { isInsideOut, isShared, place });
  }
  return solids;
}
