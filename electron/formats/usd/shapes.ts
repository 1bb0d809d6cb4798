/** USD's simple shapes as triangles, with the schemas' default sizes. */
import {
  BoxGeometry,
  type BufferGeometry,
  CapsuleGeometry,
  ConeGeometry,
  CylinderGeometry,
  PlaneGeometry,
  SphereGeometry,
} from 'three';
import type { PolygonMesh } from '../meshes/merger';
import type { Prim } from './prim';

const SEGMENTS = 64;

/** Undefined for a prim that is no such shape. */
export function shapeOf(prim: Prim): Omit<PolygonMesh, 'materialAt'> | undefined {
  const geometry = geometryOf(prim);
  if (!geometry?.index) return undefined;
  const vertices = geometry.index.array;
  return {
    positions: geometry.attributes.position.array,
    faceSizes: new Uint8Array(vertices.length / 3).fill(3),
    vertices,
    normals: { values: geometry.attributes.normal.array, indexAt: (corner) => vertices[corner] },
  };
}

function geometryOf(prim: Prim): BufferGeometry | undefined {
  const size = (name: string, fallback: number): number => prim.numbers(name)?.[0] ?? fallback;
  /** Turns a shape from three's axis, which is Y, to the prim's. */
  const aligned = (geometry: BufferGeometry): BufferGeometry => {
    const axis = prim.text('axis') ?? 'Z';
    if (axis === 'Y') return geometry;
    return axis === 'X' ? geometry.rotateZ(-Math.PI / 2) : geometry.rotateX(Math.PI / 2);
  };
  switch (prim.type) {
    case 'Cube':
      return new BoxGeometry(size('size', 2), size('size', 2), size('size', 2));
    case 'Sphere':
      return new SphereGeometry(size('radius', 1), SEGMENTS, SEGMENTS / 2);
    case 'Cylinder':
      return aligned(new CylinderGeometry(size('radius', 1), size('radius', 1), size('height', 2), SEGMENTS));
    case 'Cone':
      return aligned(new ConeGeometry(size('radius', 1), size('height', 2), SEGMENTS));
    case 'Capsule':
      return aligned(new CapsuleGeometry(size('radius', 0.5), size('height', 1), SEGMENTS / 4, SEGMENTS));
    case 'Plane': {
      const plane = new PlaneGeometry(size('width', 2), size('length', 2));
      const axis = prim.text('axis') ?? 'Z';
      if (axis === 'Z') return plane;
      return axis === 'X' ? plane.rotateY(Math.PI / 2) : plane.rotateX(-Math.PI / 2);
    }
    default:
      return undefined;
  }
}
