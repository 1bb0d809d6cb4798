import type { MeshAttributes } from '../../../core/geometry/mesh';
import { GrowingArray } from '../../../core/growing-array';
import type { NumberKind } from '../byte-reader';
import { colorAttribute, uvAttribute } from './attributes';

export type VertexTarget = (vertex: number, value: number) => void;

const UV_NAMES = ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t'];
const COLOR_NAMES = ['red green blue', 'r g b', 'diffuse_red diffuse_green diffuse_blue'];
const WHITE: Partial<Record<NumberKind, number>> = { u8: 255, u16: 65_535 };

/** Collects a PLY mesh's vertex colours and its texture coordinates, whether of vertices or of faces' corners. */
export class PlyAttributes {
  /** What to do with the value of a vertex's property, by the property's name. */
  readonly targets = new Map<string, VertexTarget>();
  private vertexUvs?: Float32Array;
  private colors?: Float32Array;
  private white?: number;
  private readonly cornerUvs = new GrowingArray(Float32Array);

  declareVertices(count: number, properties: { name: string; kind: NumberKind }[]): void {
    const kinds = new Map(properties.map(({ name, kind }) => [name, kind]));
    const find = (choices: string[]): string[] | undefined =>
      choices.map((choice) => choice.split(' ')).find((names) => names.every((name) => kinds.has(name)));
    const allocate = (names: string[]): Float32Array => {
      const values = new Float32Array(names.length * count);
      for (const [component, name] of names.entries())
        this.targets.set(name, (vertex, value) => (values[names.length * vertex + component] = value));
      return values;
    };
    const [uvNames, colorNames] = [find(UV_NAMES), find(COLOR_NAMES)];
    this.vertexUvs = uvNames && allocate(uvNames);
    this.colors = colorNames && allocate(colorNames);
    this.white = colorNames && WHITE[kinds.get(colorNames[0]) ?? 'f32'];
  }

  /** Takes the next number of the faces' `texcoord` lists, which MeshLab writes. */
  addCornerUv(value: number): void {
    this.cornerUvs.push(value);
  }

  /** Whether the `texcoord` lists give one pair to each of this many corners. */
  coversCorners(count: number): boolean {
    return this.cornerUvs.length === 2 * count;
  }

  /** `corners` numbers the triangles' corners as the faces list them, and is empty unless `coversCorners`. */
  attributesFor(indices: Uint32Array, corners: Uint32Array): MeshAttributes {
    const { vertexUvs, cornerUvs, colors, white } = this;
    return {
      uvs:
        corners.length > 0
          ? uvAttribute(cornerUvs.view(), corners)
          : vertexUvs && uvAttribute(vertexUvs, indices),
      colors: colors && colorAttribute(colors, indices, white),
    };
  }
}
