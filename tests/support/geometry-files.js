/** Writes small files in every geometry format, from the formats' own descriptions. */
import { Document, NodeIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { createEncoderModule } from 'draco3dgltf';
import Blosc from 'numcodecs/blosc';

/** Packs typed numbers, text and runs of zero bytes, as in `pack('BE', ['Int32', 1, 2], 'text', 4)`. */
export function pack(order, ...parts) {
  const bytesOf = (part) => {
    if (typeof part === 'number') return Buffer.alloc(part);
    if (!Array.isArray(part)) return Buffer.from(part, 'latin1');
    const [type, ...values] = part;
    const size = { Float: 4, Double: 8 }[type] ?? Number(/\d+/.exec(type)) / 8;
    const bytes = Buffer.alloc(size * values.length);
    for (const [k, value] of values.entries()) bytes[`write${type}${size > 1 ? order : ''}`](value, size * k);
    return bytes;
  };
  return Buffer.concat(parts.map(bytesOf));
}

/** A Fibonacci spiral on a sphere, with discs that add up to its area. */
export function spherePoints(count, radius = 1.5, center = [1, -2, 0.5]) {
  return Array.from({ length: count }, (_, k) => {
    const y = 1 - (2 * k + 1) / count;
    const [across, turn] = [Math.sqrt(1 - y * y), k * Math.PI * (3 - Math.sqrt(5))];
    const normal = [across * Math.cos(turn), y, across * Math.sin(turn)];
    return {
      position: normal.map((value, axis) => center[axis] + radius * value),
      normal,
      radius: (2 * radius) / Math.sqrt(count),
    };
  });
}

const rowOf = ({ position, normal, radius }) => [...position, ...normal, radius];
const lines = (rows) => `${rows.map((row) => row.join(' ')).join('\n')}\n`;

export const barePda = (positions) =>
  `ATTRIBUTES\nposition\nTYPES\nV\nNUMBER_OF_PARTICLES: ${positions.length}\nBEGIN DATA\n${lines(positions)}`;

function pdb(points, pointer, order = 'LE') {
  const channel = (name, type, values) => [
    6 + pointer,
    ['Int32', type],
    pointer === 4 ? 28 : 44,
    `${name}\0`,
    ['Int32', type, (4 * values.length) / points.length],
    pointer === 4 ? 12 : 16,
    ['Float', ...values],
  ];
  return pack(
    order,
    ['Int32', 670, 1],
    ['Float', 1, 0],
    ['Int32', points.length, 3],
    32 + pointer,
    ...channel(
      'radiusPP',
      2,
      points.map(({ radius }) => radius),
    ),
    ...channel(
      'position',
      1,
      points.flatMap(({ position }) => position),
    ),
    ...channel(
      'normal',
      1,
      points.flatMap(({ normal }) => normal),
    ),
  );
}

/** A PTC file whose radii are too large, as RenderMan's are, with the true areas in a channel. */
function ptc(points, version) {
  const record = ({ position, normal: [x, y, z], radius }) => [
    ['Float', ...position],
    [
      'UInt16',
      Math.round(65_535 * (Math.atan2(x, y) / (2 * Math.PI) + 0.5)),
      Math.round((65_535 * (z + 1)) / 2),
    ],
    ['Float', 1.2 * radius, 1, 1, 1, Math.PI * radius ** 2],
  ];
  return pack(
    'LE',
    'pptc',
    ['Int32', version],
    ['Double', points.length],
    24 + [0, 16, 148][version] + 140,
    ['Int32', 2, 4],
    'color Cd\nfloat _area\n',
    version > 0 ? 8 : 0,
    ...points.flatMap(record),
  );
}

function houdiniValue(
  { points = [], corners = points.map(({ position }) => position), faces = [] },
  isPaged,
) {
  const attribute = (name, tuples) => {
    const size = tuples[0].length;
    const values = isPaged
      ? ['pagesize', 1024, 'rawpagedata', Float32Array.from(tuples.flat())]
      : ['tuples', tuples];
    return [
      ['scope', 'public', 'type', 'numeric', 'name', name],
      ['size', size, 'values', ['size', size, ...values]],
    ];
  };
  const extras =
    points.length > 0
      ? [
          attribute(
            'N',
            points.map(({ normal }) => normal),
          ),
          attribute(
            'pscale',
            points.map(({ radius }) => [radius]),
          ),
        ]
      : [];
  const run = [
    ['type', 'Polygon_run'],
    ['startvertex', 0, 'nprimitives', faces.length, 'nvertices_rle', [4, faces.length]],
  ];
  return [
    'fileversion',
    '20.0',
    'pointcount',
    corners.length,
    'vertexcount',
    4 * faces.length,
    'topology',
    ['pointref', ['indices', faces.flatMap((face) => face.toReversed())]],
    'attributes',
    ['pointattributes', [attribute('P', corners), ...extras]],
    'primitives',
    faces.length > 0 ? [run] : [],
  ];
}

function binaryJson(root) {
  const encode = (value) => {
    if (typeof value === 'string') return pack('LE', ['UInt8', 0x27, value.length], value);
    if (typeof value === 'number') return pack('LE', ['UInt8', 0x13], ['Int32', value]);
    if (Array.isArray(value)) return pack('LE', '[', ...value.map(encode), ']');
    return pack('LE', ['UInt8', 0x40, 0x19, 0xf4], ['UInt32', value.length], ['Float', ...value]);
  };
  return pack('LE', '\x7fNSJb', encode(root));
}

async function sc(bytes) {
  const frame = await Blosc.fromConfig({
    id: 'blosc',
    cname: 'lz4',
    clevel: 5,
    shuffle: 1,
    blocksize: 0,
  }).encode(new Uint8Array(bytes));
  return pack('BE', 'scf1', 8, frame, 16, ['UInt32', 0, 16], '1fcs');
}

const PLY_POINT = ['x', 'y', 'z', 'nx', 'ny', 'nz', 'radius']
  .map((name) => `property float ${name}\n`)
  .join('');

/** Writers of point clouds, keyed by file name. */
export const POINT_WRITERS = {
  'cloud.pda': (points) =>
    `ATTRIBUTES\nid position normal radiusPP\nTYPES\nI V V R\nNUMBER_OF_PARTICLES: ${points.length}\nBEGIN DATA\n${lines(points.map((point, k) => [k, ...rowOf(point)]))}`,
  ...Object.fromEntries(
    [0, 1, 2].map((version) => [`version-${version}.ptc`, (points) => ptc(points, version)]),
  ),
  '32-bit.pdb': (points) => pdb(points, 4),
  '64-bit.pdb': (points) => pdb(points, 8),
  'big-endian.pdb': (points) => pdb(points, 4, 'BE'),
  'classic.geo': (points) =>
    `PGEOMETRY V5\nNPoints ${points.length} NPrims 0\nNPointGroups 0 NPrimGroups 0\nNPointAttrib 2 NVertexAttrib 0 NPrimAttrib 0 NAttrib 0\nPointAttrib\nN 3 vector 0 0 0\npscale 1 float 1\n${lines(points.map(({ position, normal, radius }) => [...position, 1, `(${normal.join(' ')}\t${radius})`]))}beginExtra\nendExtra\n`,
  'classic.bgeo': (points) =>
    pack(
      'BE',
      'BgeoV',
      ['Int32', 5, points.length, 0, 0, 0, 2, 0, 0, 0],
      ['Int16', 1],
      'N',
      ['Int16', 3],
      ['Int32', 5],
      12,
      ['Int16', 6],
      'pscale',
      ['Int16', 1],
      ['Int32', 0],
      4,
      ['Float', ...points.flatMap((point) => rowOf(point).toSpliced(3, 0, 1))],
      '\0\xff',
    ),
  'points.geo': (points) => JSON.stringify(houdiniValue({ points }, false), null, '\t'),
  'points.bgeo': (points) => binaryJson(houdiniValue({ points }, true)),
  'points.bgeo.sc': (points) => sc(binaryJson(houdiniValue({ points }, true))),
  'points.ply': (points) =>
    `ply\nformat ascii 1.0\nelement vertex ${points.length}\n${PLY_POINT}end_header\n${lines(points.map(rowOf))}`,
};

/** A box of six quads, counter-clockwise from outside, from (1, 1, 1) to (2, 3, 4). Its area is 22. */
export const BOX = {
  corners: [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [1 + (k & 1), 1 + (k & 2), 1 + (3 * (k & 4)) / 4]),
  faces: [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ],
};

const trianglesOf = (faces) =>
  faces.flatMap(([a, b, c, d]) => [
    [a, b, c],
    [a, c, d],
  ]);

const plyHeader = (format, { corners, faces }) =>
  `ply\nformat ${format} 1.0\ncomment a box\nelement vertex ${corners.length}\nproperty double x\nproperty double y\nproperty double z\nproperty uchar red\nelement face ${faces.length}\nproperty list uchar int vertex_indices\nend_header\n`;

const binaryPly = (order, name) => (mesh) =>
  pack(
    order,
    plyHeader(name, mesh),
    ...mesh.corners.flatMap((corner) => [['Double', ...corner], 1]),
    ...mesh.faces.flatMap((face) => [
      ['UInt8', 4],
      ['Int32', ...face],
    ]),
  );

/** A glTF document that stores the mesh mirrored and at half size, under two nodes whose transforms restore it. */
export function gltfDocument({ corners, faces }) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document
    .createPrimitive()
    .setAttribute(
      'POSITION',
      accessor('VEC3', Float32Array.from(corners.flatMap(([x, y, z]) => [-x / 2, (y - 1) / 2, z / 2]))),
    )
    .setIndices(
      accessor('SCALAR', Uint16Array.from(trianglesOf(faces).flatMap((triangle) => triangle.toReversed()))),
    );
  const child = document
    .createNode()
    .setMesh(document.createMesh().addPrimitive(primitive))
    .setScale([-2, 2, 2]);
  document.createScene().addChild(document.createNode().setTranslation([0, 1, 0]).addChild(child));
  return document;
}

export const MESH_WRITERS = {
  'text.ply': (mesh) =>
    plyHeader('ascii', mesh) +
    lines(mesh.corners.map((corner) => [...corner, 255])) +
    lines(mesh.faces.map((face) => [4, ...face])),
  'little.ply': binaryPly('LE', 'binary_little_endian'),
  'big.ply': binaryPly('BE', 'binary_big_endian'),
  'text.stl': ({ corners, faces }) =>
    `solid a box\n${trianglesOf(faces)
      .map(
        (triangle) =>
          `facet normal 0 0 0\n outer loop\n${lines(triangle.map((k) => ['  vertex', ...corners[k]]))} endloop\nendfacet\n`,
      )
      .join('')}endsolid a box\n`,
  'binary.stl': ({ corners, faces }) =>
    pack(
      'LE',
      'solid, though binary'.padEnd(80),
      ['UInt32', 2 * faces.length],
      ...trianglesOf(faces).flatMap((triangle) => [12, ['Float', ...triangle.flatMap((k) => corners[k])], 2]),
    ),
  'plain.glb': (mesh) => new NodeIO().writeBinary(gltfDocument(mesh)),
  async 'draco.glb'(mesh) {
    const document = gltfDocument(mesh);
    document.createExtension(KHRDracoMeshCompression).setRequired(true);
    return new NodeIO()
      .registerExtensions([KHRDracoMeshCompression])
      .registerDependencies({ 'draco3d.encoder': await createEncoderModule() })
      .writeBinary(document);
  },
  async 'embedded.gltf'(mesh) {
    const { json, resources } = await new NodeIO().writeJSON(gltfDocument(mesh));
    json.buffers[0].uri = `data:application/octet-stream;base64,${Buffer.from(Object.values(resources)[0]).toString('base64')}`;
    return JSON.stringify(json);
  },
  'polygons.geo': (mesh) => JSON.stringify(houdiniValue(mesh, false), null, '\t'),
  'polygons.bgeo': (mesh) => binaryJson(houdiniValue(mesh, true)),
};
