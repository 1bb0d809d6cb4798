/** Stanford's polygon format, as text or binary. A file with no faces is a point cloud. */
import { InputError } from '../../../core/errors';
import { GrowingArray } from '../../../core/growing-array';
import { MAX_TRIANGLES, requireAtMost } from '../../../core/limits';
import { ByteReader, type NumberKind, sizeOf } from '../byte-reader';
import type { GeometryContent } from '../content';
import { PointAttributes } from '../points/attributes';
import { Tokenizer } from '../tokenizer';
import { PlyAttributes, type VertexTarget } from './ply-attributes';
import { PolygonList } from './polygons';

// prettier-ignore
const TYPES = new Map<string, NumberKind>(Object.entries({
  char: 'i8', int8: 'i8', uchar: 'u8', uint8: 'u8', short: 'i16', int16: 'i16', ushort: 'u16', uint16: 'u16',
  int: 'i32', int32: 'i32', uint: 'u32', uint32: 'u32', float: 'f32', float32: 'f32', double: 'f64', float64: 'f64',
} as const));

const LINE_BREAK_BYTES = 2;

interface Property {
  name: string;
  kind: NumberKind;
  /** The type of the length prefix, if the property is a list. */
  lengthKind?: NumberKind;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

interface Body {
  require(count: number, kind: NumberKind): void;
  read(kind: NumberKind): number;
  hasMore(): boolean;
}

export function readPly(bytes: Uint8Array): GeometryContent {
  const words = new Tokenizer(bytes);
  const { encoding, elements } = readHeader(words);
  const [input, body] =
    encoding === 'ascii' ? textBody(words) : binaryBody(bytes, encoding === 'binary_little_endian');

  let points: PointAttributes | undefined;
  const attributes = new PlyAttributes();
  const hasFaces = elements.some(({ name, count }) => name === 'face' && count > 0);
  let cornerCount = 0;
  // Each face is stored as its vertex count followed by its vertices.
  const faces = new GrowingArray(Float64Array);
  for (const { name, count, properties } of elements) {
    input.part = `${name} list`;
    if (properties.length === 0) continue;
    body.require(count * properties.length, 'u8');
    if (name === 'face') requireAtMost(count, MAX_TRIANGLES, 'triangles');
    const isVertex = name === 'vertex';
    if (isVertex) points = new PointAttributes(count, hasFaces);
    if (isVertex) attributes.declareVertices(count, properties);
    const targets = isVertex && points ? vertexTargets(points, attributes, properties) : [];
    const texcoords = name === 'face' ? properties.findIndex((each) => each.name === 'texcoord') : -1;
    const corners =
      name === 'face' ? properties.findIndex((each) => each.lengthKind && /vert|ind/i.test(each.name)) : -1;
    if (name === 'face' && count > 0 && corners < 0)
      throw new InputError('its faces have no list named vertex_indices');
    for (let item = 0; item < count; item++) {
      for (const [index, { kind, lengthKind }] of properties.entries()) {
        const value = body.read(lengthKind ?? kind);
        if (!lengthKind) {
          targets.at(index)?.(item, value);
          continue;
        }
        body.require(value, kind);
        if (index === corners) {
          faces.push(Math.ceil(value));
          cornerCount += Math.ceil(value);
        }
        for (let k = 0; k < value; k++) {
          const entry = body.read(kind);
          if (index === corners) faces.push(entry);
          else if (index === texcoords) attributes.addCornerUv(entry);
        }
      }
    }
  }
  if (!points) throw new InputError('it has no vertices');

  const polygons = new PolygonList(points.positions);
  const hasCornerUvs = attributes.coversCorners(cornerCount);
  for (let at = 0, corner = 0, list = faces.view(); at < list.length; at += 1 + list[at]) {
    const vertices = Array.from(list.subarray(at + 1, at + 1 + list[at]));
    polygons.add(vertices, hasCornerUvs ? vertices.map(() => corner++) : undefined);
  }
  const warnings = elements.some(({ name }) => name === 'tristrips')
    ? ['its triangle strips are left out; save it with faces']
    : [];
  if (body.hasMore())
    warnings.push(
      'it holds more data than its header declares, so what was read may be wrong or only a part',
    );
  if (polygons.isEmpty) {
    const { colors } = attributes.attributesFor(new Uint32Array(), new Uint32Array());
    if (colors) points.slotFor('color', 3)?.set(colors.values);
    return points.content(warnings);
  }
  const mesh = polygons.mesh(points.normals);
  return {
    kind: 'mesh',
    mesh: { ...mesh, ...attributes.attributesFor(mesh.indices, polygons.corners) },
    warnings,
  };
}

function readHeader(words: Tokenizer): { encoding: string; elements: Element[] } {
  words.expect('ply');
  const elements: Element[] = [];
  let encoding = '';
  const kindOf = (name: string): NumberKind => {
    const kind = TYPES.get(name);
    if (!kind) throw words.error(`'${name}' is not a type of PLY`);
    return kind;
  };
  for (let keyword = words.word(); keyword !== 'end_header'; keyword = words.word()) {
    if (!/^(format|comment|obj_info|element|property)/i.test(keyword))
      throw words.error(`'${keyword.slice(0, 40)}' is not a keyword of PLY`);
    if (keyword === 'element') elements.push({ name: words.word(), count: words.count(), properties: [] });
    const rest = words.restOfLine();
    if (keyword === 'format') encoding = rest[0];
    if (keyword !== 'property') continue;
    const isList = rest[0] === 'list';
    elements.at(-1)?.properties.push({
      name: rest[isList ? 3 : 1],
      kind: kindOf(rest[isList ? 2 : 0]),
      lengthKind: isList ? kindOf(rest[1]) : undefined,
    });
  }
  if (!/^(ascii|binary_(little|big)_endian)$/.test(encoding))
    throw new InputError('its header names no known format');
  return { encoding, elements };
}

/** For each property, what to do with its value. */
function vertexTargets(
  points: PointAttributes,
  attributes: PlyAttributes,
  properties: Property[],
): (VertexTarget | undefined)[] {
  const names = properties.map(({ name }) => name);
  const groups = [
    { role: 'position', parts: ['x', 'y', 'z'] },
    { role: 'normal', parts: ['nx', 'ny', 'nz'] },
    { role: 'normal', parts: ['normal_x', 'normal_y', 'normal_z'] },
    ...names.map((name) => ({ role: name, parts: [name] })),
  ];
  const slots = groups.map(({ role, parts }) => ({
    parts,
    slot: parts.every((part) => names.includes(part)) ? points.slotFor(role, parts.length) : undefined,
  }));
  return names.map((name) => {
    const { parts = [], slot } = slots.find((each) => each.slot && each.parts.includes(name)) ?? {};
    const component = parts.indexOf(name);
    if (!slot) return attributes.targets.get(name);
    return (vertex, value) => (slot[parts.length * vertex + component] = value);
  });
}

function textBody(words: Tokenizer): [{ part: string }, Body] {
  return [
    words,
    {
      require: (count) => words.require(count < 0 ? Infinity : count),
      read: () => words.number(),
      hasMore: () => !words.atEnd,
    },
  ];
}

function binaryBody(bytes: Uint8Array, littleEndian: boolean): [{ part: string }, Body] {
  const end =
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).indexOf('end_header') + 'end_header'.length;
  const reader = new ByteReader(
    bytes,
    littleEndian,
    end + (bytes[end] === 0x0d && bytes[end + 1] === 0x0a ? 2 : 1),
  );
  return [
    reader,
    {
      require: (count, kind) => reader.require(count * sizeOf(kind)),
      read: (kind) => reader.read(kind),
      hasMore: () => reader.remaining > LINE_BREAK_BYTES,
    },
  ];
}
