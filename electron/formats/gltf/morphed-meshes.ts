import type { GLTF, Mesh, Node } from '@gltf-transform/core';
import { MAX_VERTICES, requireAtMost } from '../../../core/limits';
import { MeshPrimitive } from './primitive';

/** A file's meshes at their default morph weights. Nodes that agree on the weights share the primitives. */
export class MorphedMeshes {
  readonly all: MeshPrimitive[][] = [];
  private readonly byWeights = new Map<Mesh, Map<string, MeshPrimitive[]>>();
  private copiedVertices = 0;

  constructor(private readonly materials: GLTF.IMaterial[]) {}

  /** A node's weights replace those of its mesh. */
  primitivesOf(mesh: Mesh, node?: Node): MeshPrimitive[] {
    const weights = node?.getWeights().length ? node.getWeights() : mesh.getWeights();
    const key = weights.some(Boolean) ? weights.join() : '';
    const variants = this.byWeights.get(mesh) ?? new Map<string, MeshPrimitive[]>();
    const known = variants.get(key);
    if (known) return known;

    const primitives = mesh.listPrimitives().map((each) => new MeshPrimitive(each, this.materials, weights));
    // A small file may morph one large mesh in many ways.
    if (variants.size > 0) for (const { vertexCount } of primitives) this.copiedVertices += vertexCount;
    requireAtMost(this.copiedVertices, MAX_VERTICES, 'vertices');
    this.byWeights.set(mesh, variants.set(key, primitives));
    this.all.push(primitives);
    return primitives;
  }
}
