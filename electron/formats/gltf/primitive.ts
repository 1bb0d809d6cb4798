import type { Accessor, GLTF, Primitive, Skin } from '@gltf-transform/core';
import { Vector2 } from 'three';
import { InputError } from '../../../core/errors';
import type { Influences } from '../../../core/geometry/skin';
import { withoutAlpha } from '../meshes/attributes';
import { uvMappingOf } from './uv-mapping';

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

/** A glTF primitive as triangles and vertex arrays, decoded lazily so that limits can be checked first. */
export class MeshPrimitive {
  /** The index of the primitive's material in the file. */
  readonly material: number | undefined;
  readonly vertexCount: number;
  readonly indexCount: number;
  private readonly attributes = new Map<string, Float32Array | undefined>();
  private triangles?: Uint32Array;

  constructor(
    private readonly primitive: Primitive,
    private readonly materials: GLTF.IMaterial[],
    private readonly morphWeights: number[],
  ) {
    this.material = primitive.getExtras().material as number | undefined;
    this.vertexCount = primitive.getAttribute('POSITION')?.getCount() ?? 0;
    this.indexCount = primitive.getIndices()?.getCount() ?? this.vertexCount;
  }

  get positions(): Float32Array {
    return this.attribute('POSITION') ?? new Float32Array(0);
  }

  get normals(): Float32Array | undefined {
    return this.attribute('NORMAL');
  }

  /** Three vertices for each triangle. Points and lines have none. */
  get indices(): Uint32Array {
    return (this.triangles ??= trianglesOf(this.primitive, this.vertexCount));
  }

  get hasJoints(): boolean {
    return this.primitive.getAttribute('JOINTS_0') !== null;
  }

  /** Exporters write white for a mesh that has no colours. */
  get hasColors(): boolean {
    return this.colors()?.some((value) => value < 1) ?? false;
  }

  /** The UV set that the material's textures use, with their transform applied. */
  uvs(): Float32Array | undefined {
    const { set, transform } = uvMappingOf(this.materials[this.material ?? -1] ?? {});
    const uvs = this.attribute(`TEXCOORD_${set}`)?.slice();
    for (let at = 0, uv = new Vector2(); uvs && at < uvs.length; at += 2)
      uv.fromArray(uvs, at).applyMatrix3(transform).toArray(uvs, at);
    return uvs;
  }

  /** Vertex colours in linear RGB, without the alpha that the file may have. */
  colors(): Float32Array | undefined {
    const stored = this.attribute('COLOR_0');
    const values = stored?.length === 4 * this.vertexCount ? withoutAlpha(stored) : stored;
    return values?.length === 3 * this.vertexCount ? values : undefined;
  }

  /** The tangents, where a normal texture needs them. glTF ignores those of a primitive without normals. */
  tangents(): Float32Array | undefined {
    const isNeeded = this.normals && this.materials[this.material ?? -1]?.normalTexture;
    const values = isNeeded && this.attribute('TANGENT');
    return values?.length === 4 * this.vertexCount ? values : undefined;
  }

  influences(skins: Skin[]): Influences {
    return influencesOf(this.primitive, skins);
  }

  private attribute(name: string): Float32Array | undefined {
    if (!this.attributes.has(name)) this.attributes.set(name, this.morphed(name));
    return this.attributes.get(name);
  }

  /** An attribute plus the weighted displacements of its morph targets. A tangent's has no fourth component. */
  private morphed(name: string): Float32Array | undefined {
    const accessor = this.primitive.getAttribute(name);
    let values = valuesOf(accessor);
    for (const [k, target] of this.primitive.listTargets().entries()) {
      const [weight, displacement] = [this.morphWeights.at(k), target.getAttribute(name)];
      if (!accessor || !weight || !displacement) continue;
      if (displacement.getCount() !== accessor.getCount())
        throw new InputError('a morph target does not have one value for each vertex');
      const [size, own, offsets] = [
        accessor.getElementSize(),
        displacement.getElementSize(),
        valuesOf(displacement) ?? [],
      ];
      values = values?.map((value, at) =>
        at % size < own ? value + weight * offsets[own * Math.floor(at / size) + (at % size)] : value,
      );
    }
    return values;
  }
}

/** An accessor's values, dequantized. Floats come back as the accessor's own array, which must not be changed. */
export function valuesOf(accessor: Accessor | null): Float32Array | undefined {
  if (!accessor) return undefined;
  const stored = accessor.getArray();
  if (stored instanceof Float32Array) return stored;
  const values = new Float32Array(accessor.getCount() * accessor.getElementSize());
  for (let k = 0, element: number[] = []; k < accessor.getCount(); k++)
    values.set(accessor.getElement(k, element), k * accessor.getElementSize());
  return values;
}

function trianglesOf(primitive: Primitive, vertexCount: number): Uint32Array {
  const list = primitive.getIndices()?.getArray();
  const [mode, count] = [primitive.getMode(), list?.length ?? vertexCount];
  const indices = new Uint32Array(3 * triangleCountOf(mode, count));
  for (let at = 0, k = 0; at < indices.length; k += mode === TRIANGLES ? 3 : 1) {
    const corners =
      mode === FAN
        ? [0, k + 1, k + 2]
        : mode === STRIP && k % 2 === 1
          ? [k + 1, k, k + 2]
          : [k, k + 1, k + 2];
    for (const corner of corners) {
      const vertex = list?.[corner] ?? corner;
      if (vertex >= vertexCount) throw new InputError('a triangle uses a vertex that is not there');
      indices[at++] = vertex;
    }
  }
  return indices;
}

function triangleCountOf(mode: number, indexCount: number): number {
  if (mode === TRIANGLES) return Math.floor(indexCount / 3);
  return mode > TRIANGLES ? Math.max(indexCount - 2, 0) : 0;
}

/** Joins all JOINTS_n and WEIGHTS_n sets. Weights are normalized, and a vertex with none follows its first joint. */
function influencesOf(primitive: Primitive, skins: Skin[]): Influences {
  const count = primitive.getAttribute('POSITION')?.getCount() ?? 0;
  const sets = [];
  for (let k = 0; primitive.getAttribute(`JOINTS_${k}`); k++) {
    const [joints, weights] = ['JOINTS', 'WEIGHTS'].map((name) =>
      valuesOf(primitive.getAttribute(`${name}_${k}`)),
    );
    if (joints?.length !== 4 * count || weights?.length !== 4 * count)
      throw new InputError('a skinned mesh does not have four joints and weights for each vertex');
    sets.push({ joints, weights });
  }
  const perVertex = 4 * sets.length;
  const [joints, weights] = [new Uint32Array(perVertex * count), new Float32Array(perVertex * count)];
  for (let vertex = 0; vertex < count; vertex++) {
    const own = weights.subarray(perVertex * vertex, perVertex * (vertex + 1));
    for (const [k, set] of sets.entries()) {
      joints.set(set.joints.subarray(4 * vertex, 4 * vertex + 4), perVertex * vertex + 4 * k);
      own.set(set.weights.subarray(4 * vertex, 4 * vertex + 4), 4 * k);
    }
    const sum = own.reduce((a, b) => a + b);
    own.set(own.map((weight, k) => (sum > 0 && sum < Infinity ? weight / sum : Number(k === 0))));
  }
  const fewest = Math.min(...skins.map((skin) => skin.listJoints().length));
  if (joints.some((joint, k) => joint >= fewest && weights[k] !== 0))
    throw new InputError('a vertex uses a joint that its skin does not have');
  return { joints, weights };
}
