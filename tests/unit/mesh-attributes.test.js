import { Document, NodeIO } from '@gltf-transform/core';
import { expect, test } from 'vitest';
import { prepareSurface } from '../../core/geometry/surface';
import { srgbToLinear } from '../../core/optics/rgb';
import { loadGeometry } from '../../electron/services/geometry';
import { parseContent, scratchFile } from '../support/files';
import { pack } from '../support/geometry-files';

/**
 * A cube of side 1 with separate vertices for each face, so that welding joins them. The first face is given twice,
 * and the second is wound inwards, so that cleaning drops and rewinds triangles. Each face has its own texture
 * coordinates, with v pointing up, and a corner's sRGB colour follows from its place.
 */
const FACES = [0, 0, 1, 2, 3, 4, 5].map((face) => {
  const [axis, side] = [face % 3, Number(face < 3)];
  const corners = [0, 1, 2, 3].map((turn) => {
    const own = [side, Number(turn === 1 || turn === 2), Number(turn > 1)];
    return [0, 1, 2].map((k) => own[(k + 3 - axis) % 3]);
  });
  return side === 0 || face === 1 ? corners.toReversed() : corners;
});
const uvOn = (axis, position) => [(axis + position[(axis + 1) % 3]) / 4, position[(axis + 2) % 3] / 8];
const levelsAt = (position) => position.map((value, channel) => 51 * (1 + channel + 2 * value));
const CORNERS = FACES.flatMap((corners) => {
  const axis = [0, 1, 2].find((k) => corners.every((corner) => corner[k] === corners[0][k]));
  return corners.map((position) => ({ position, uv: uvOn(axis, position), levels: levelsAt(position) }));
});
const QUADS = FACES.map((_, face) => [0, 1, 2, 3].map((corner) => 4 * face + corner));

const lines = (items, words) => items.map((item) => `${words(item).join(' ')}\n`).join('');
const obj = (white, indexOf) =>
  lines(CORNERS, ({ position, levels }) => [
    'v',
    ...position,
    ...levels.map((level) => (white * level) / 255),
  ]) +
  lines(CORNERS.toReversed(), ({ uv }) => ['vt', ...uv, 0]) +
  lines(QUADS, (quad) => ['f', ...quad.map((k) => `${k + 1}/${indexOf(k)}`)]);
const plyHeader = (format, vertex, face = '') =>
  `ply\nformat ${format} 1.0\nelement vertex ${CORNERS.length}\n` +
  lines(['float x', 'float y', 'float z', 'uchar red', 'uchar green', 'uchar blue', ...vertex], (each) => [
    'property',
    each,
  ]) +
  `element face ${QUADS.length}\nproperty list uchar int vertex_indices\n${face}end_header\n`;

/** The cube as a GLB with one primitive per face. `hasAttributes` picks those with texture coordinates and colours. */
function glb(hasAttributes = () => true) {
  const document = new Document();
  const [buffer, mesh] = [document.createBuffer(), document.createMesh()];
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  for (const [face, quad] of QUADS.entries()) {
    const floats = (type, values) =>
      accessor(type, Float32Array.from(quad.flatMap((k) => values(CORNERS[k]))));
    const primitive = document
      .createPrimitive()
      .setAttribute(
        'POSITION',
        floats('VEC3', ({ position }) => position),
      )
      .setIndices(accessor('SCALAR', Uint16Array.of(0, 1, 2, 0, 2, 3)));
    mesh.addPrimitive(primitive);
    if (!hasAttributes(face)) continue;
    primitive
      .setAttribute(
        'TEXCOORD_0',
        floats('VEC2', ({ uv: [u, v] }) => [u, 1 - v]),
      )
      .setAttribute(
        'COLOR_0',
        floats('VEC4', ({ levels }) => [...levels.map((level) => srgbToLinear(level / 255)), 1]),
      );
  }
  document.createScene().addChild(document.createNode().setMesh(mesh));
  return new NodeIO().writeBinary(document);
}

const FILES = {
  'plain.obj': obj(1, (k) => CORNERS.length - k),
  'relative-indices-and-bytes.obj': obj(255, (k) => -1 - k),
  'of-vertices.ply':
    plyHeader('ascii', ['float s', 'float t']) +
    lines(CORNERS, ({ position, levels, uv }) => [...position, ...levels, ...uv]) +
    lines(QUADS, (quad) => [4, ...quad]),
  'of-corners.ply': pack(
    'LE',
    plyHeader('binary_little_endian', [], 'property list uchar float texcoord\n'),
    ...CORNERS.flatMap(({ position, levels }) => [
      ['Float', ...position],
      ['UInt8', ...levels],
    ]),
    ...QUADS.flatMap((quad) => [
      ['UInt8', 4],
      ['Int32', ...quad],
      ['UInt8', 8],
      ['Float', ...quad.flatMap((k) => CORNERS[k].uv)],
    ]),
  ),
  'a.glb': await glb(),
};

const tuple = (values, size, index) => Array.from(values.subarray(size * index, size * (index + 1)));
const atCorners = ({ values, indices }, size) => Array.from(indices, (index) => tuple(values, size, index));
const surfaceOf = async (content, name) => prepareSurface((await parseContent(content, name)).mesh);

function expectCube({ mesh, attributes: { uvs, colors } }) {
  const positions = atCorners(
    { values: mesh.positions.map((value) => value + 0.5), indices: mesh.indices },
    3,
  );
  const axes = Array.from(mesh.indices, (vertex) =>
    tuple(mesh.normals, 3, vertex).findIndex((value) => Math.abs(value) > 0.9),
  );
  expect([mesh.indices.length, mesh.closed]).toEqual([36, true]);
  expect(atCorners(uvs, 2).map(([u, v]) => [u, 1 - v])).toEqual(
    positions.map((position, k) => uvOn(axes[k], position)),
  );
  expect(atCorners(colors, 3)).toEqual(
    positions.map((position) =>
      levelsAt(position).map((level) => expect.closeTo(srgbToLinear(level / 255), 5)),
    ),
  );
}

test.each(Object.keys(FILES))(
  '%s keeps its texture coordinates and colours through cleaning',
  async (name) => {
    const surface = await surfaceOf(FILES[name], name);
    expect(surface.warnings).toEqual([
      expect.stringMatching(/^left out 2/),
      expect.stringMatching(/^turned 2/),
    ]);
    expectCube(surface);
  },
);

test('attributes reach a geometry from its process and from the cache, and split none of its vertices', async () => {
  const load = (text) =>
    loadGeometry({ path: scratchFile('a.obj', text), name: 'a.obj' }, { points: 100, seed: 1 });
  const [made, cached] = [await load(FILES['plain.obj']), await load(FILES['plain.obj'])];
  expect([made.origin, cached.origin]).toEqual(['generated', 'cache']);
  expectCube(made);
  expectCube(cached);
  const bare = await surfaceOf(FILES['plain.obj'].replaceAll(/\/\d+|(?<=^v( \S+){3}) .*/gm, ''), 'a.obj');
  expect([bare.mesh, bare.attributes]).toEqual([made.mesh, {}]);
});

test('missing or invalid attributes in an OBJ become (0, 0) and white', async () => {
  const text =
    'v 0 0 0\nv 1 0 0 1 0 nan\nv 1 1 0 0.5\nv 0 1 0\nvt 0.25 0.25\nvt x\nf 1 2/1 3/9\nf 1/2 3/-7 4\n';
  const { mesh, warnings } = await parseContent(text, 'a.obj');
  expect([warnings, atCorners(mesh.uvs, 2).join(' ')]).toEqual([[], '0,0 0.25,0.75 0,0 0,1 0,0 0,0']);
  expect(atCorners(mesh.colors, 3).join(' ')).toBe('1,1,1 1,0,1 1,1,1 1,1,1 1,1,1 1,1,1');
});

test('the primitives of a glTF that have no attributes get (0, 0) and white', async () => {
  const { uvs, colors } = (await parseContent(await glb((face) => face > 0), 'a.glb')).mesh;
  expect([tuple(uvs.values, 2, 0), tuple(colors.values, 3, 0)]).toEqual([
    [0, 0],
    [1, 1, 1],
  ]);
  expect(tuple(uvs.values, 2, 4)).toEqual([0, 1]);
});
