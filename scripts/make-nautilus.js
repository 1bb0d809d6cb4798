// Writes models/nautilus.glb, the test object for translucency. docs/workspaces.md gives its measurements.
import { fileURLToPath } from 'node:url';
import { Document, NodeIO } from '@gltf-transform/core';
import { MeshoptSimplifier } from 'meshoptimizer';
import { Box3, Triangle, Vector3 } from 'three';
import { dualContour, normalAt } from './nautilus/dual-contouring.js';
import { column } from './nautilus/shape.js';

/** In mm. The thinnest wall is over two cells thick. */
const CELL = 0.2;
/** In mm. The mesh is within 0.03% of this, and is scaled to it exactly. */
const LENGTH = 50;
const TRIANGLES = 34_000;
/** The simplifier counts a unit of the normal as this fraction of the object's size. */
const NORMAL_WEIGHT = 0.04;
/** A corner keeps its vertex's normal unless its own face of a sharp edge points further away than this cosine. */
const CREASE_COSINE = 0.75;

const { points, indices: fine } = dualContour(column, [-22, -26, -15.5], [31, 27, 15.5], CELL);
const normals = points.map((point) => normalAt(column, point));
const flat = (vectors) => new Float32Array(vectors.flatMap((vector) => [...vector]));

await MeshoptSimplifier.ready;
const [simplified] = MeshoptSimplifier.simplifyWithAttributes(
  new Uint32Array(fine),
  flat(points),
  3,
  flat(normals),
  3,
  Array(3).fill(NORMAL_WEIGHT),
  null,
  3 * TRIANGLES,
  1,
  ['RegularizeLight'],
);

// A collapse in a narrow groove can leave two triangles back to back, which enclose nothing.
const triangles = Array.from({ length: simplified.length / 3 }, (_, k) => simplified.slice(3 * k, 3 * k + 3));
const keyOf = (triangle) => String(triangle.toSorted());
const counts = new Map();
for (const key of triangles.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
const coarse = triangles.flatMap((triangle) => (counts.get(keyOf(triangle)) === 1 ? [...triangle] : []));

const [vertices, known] = [[], new Map()];
const indices = coarse.map((index, corner) => {
  const first = corner - (corner % 3);
  const face = new Triangle(...[0, 1, 2].map((k) => points[coarse[first + k]])).getNormal(new Vector3());
  const isSmooth = face.dot(normals[index]) > CREASE_COSINE || face.lengthSq() === 0;
  const key = isSmooth ? index : `corner ${corner}`;
  if (!known.has(key))
    known.set(key, vertices.push({ point: points[index], normal: isSmooth ? normals[index] : face }) - 1);
  return known.get(key);
});

const bounds = new Box3().setFromPoints(vertices.map(({ point }) => point));
const size = bounds.getSize(new Vector3());
const side = Math.max(...size);
// The texture coordinates project a square image from the front.
const uvs = vertices.map(({ point }) => [(point.x - bounds.min.x) / side, (bounds.max.y - point.y) / side]);

const document = new Document();
const buffer = document.createBuffer();
const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
const primitive = document
  .createPrimitive()
  .setAttribute(
    'POSITION',
    accessor('VEC3', flat(vertices.map(({ point }) => point.clone().multiplyScalar(LENGTH / side / 1000)))),
  )
  .setAttribute('NORMAL', accessor('VEC3', flat(vertices.map(({ normal }) => normal))))
  .setAttribute('TEXCOORD_0', accessor('VEC2', flat(uvs)))
  .setIndices(accessor('SCALAR', new Uint16Array(indices)));
const node = document.createNode('Nautilus').setMesh(document.createMesh().addPrimitive(primitive));
document.getRoot().setDefaultScene(document.createScene().addChild(node));
await new NodeIO().write(fileURLToPath(new URL('../models/nautilus.glb', import.meta.url)), document);
console.log(`${indices.length / 3} triangles, ${[...size].map((each) => each.toFixed(2)).join(' × ')} mm`);
