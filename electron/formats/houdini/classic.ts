/** The points of Houdini's files before version 12, as text (.geo) or binary (.bgeo). */
import { InputError } from '../../../core/errors';
import { ByteReader } from '../byte-reader';
import type { GeometryContent } from '../content';
import { PointAttributes } from '../points/attributes';
import { asciiCompatible } from '../text';
import { Tokenizer } from '../tokenizer';

const [FLOAT, INTEGER, INDEX, VECTOR] = [0, 1, 4, 5];
const PARTICLE_SYSTEM = 0x8000;
const ONLY_POINTS = 'only its points are read; save it as a present-day .bgeo to keep its polygons';

interface Attribute {
  size: number;
  slot?: Float64Array;
}

/** A point is x, y, z, a weight, and then its attributes. */
function readPoints(
  points: PointAttributes,
  attributes: Attribute[],
  positions: Float64Array | undefined,
  next: () => number,
): void {
  const fields = [{ size: 3, slot: positions }, { size: 1 }, ...attributes];
  for (let point = 0; point < points.count; point++) {
    for (const { size, slot } of fields) {
      for (let k = 0; k < size; k++) {
        const value = next();
        if (slot) slot[size * point + k] = value;
      }
    }
  }
}

export function readClassicBgeo(bytes: Uint8Array): GeometryContent {
  const reader = new ByteReader(bytes, false);
  reader.take(5);
  const [version, count, primitives, , , attributeCount, vertexAttributes, primitiveAttributes] = Array.from(
    { length: 9 },
    () => reader.read('i32'),
  );
  if (version !== 5)
    throw new InputError(`it is classic BGEO version ${version}; only version 5 can be read`);
  reader.part = 'points';
  reader.require(16 * count);
  const points = new PointAttributes(count);
  const positions = points.slotFor('P', 3);

  const define = (): { name: string; size: number; isFloat: boolean } => {
    const name = reader.text(reader.read('u16'));
    // The upper half of the type holds hints, such as that a vector is a normal.
    const [size, type] = [reader.read('u16'), reader.read('i32') & 0xffff];
    if (type === INDEX)
      for (let strings = reader.read('i32'); strings > 0; strings--) reader.take(reader.read('u16'));
    else if (type === FLOAT || type === INTEGER || type === VECTOR) reader.take(4 * size);
    else throw new InputError(`its attribute '${name}' has a type (${type}) that cannot be read`);
    return { name, size, isFloat: type === FLOAT || type === VECTOR };
  };
  const attributes: Attribute[] = [];
  while (attributes.length < attributeCount) {
    const { name, size, isFloat } = define();
    if (size > 0) attributes.push({ size, slot: isFloat ? points.slotFor(name, size) : undefined });
    else throw new InputError(`its attribute '${name}' is damaged`);
  }
  readPoints(points, attributes, positions, () => reader.read('f32'));

  if (primitives <= 0) return points.content();
  reader.part = 'primitives';
  for (let left = vertexAttributes + primitiveAttributes; left > 0; left--) define();
  return points.content(reader.read('i32') === PARTICLE_SYSTEM ? [] : [ONLY_POINTS]);
}

export function readClassicGeo(bytes: Uint8Array): GeometryContent {
  const words = new Tokenizer(withoutBrackets(bytes));
  words.expect('PGEOMETRY');
  words.word();
  const header = new Map<string, number>();
  for (let pair = 0; pair < 8; pair++) header.set(words.word(), words.count());
  const [count = 0, attributeCount = 0] = [header.get('NPoints'), header.get('NPointAttrib')];
  words.part = 'points';
  words.require(4 * count);
  const points = new PointAttributes(count);
  const positions = points.slotFor('P', 3);

  if (attributeCount > 0) words.expect('PointAttrib');
  const attributes: Attribute[] = [];
  while (attributes.length < attributeCount) {
    const [name, size, type] = [words.word(), words.count(), words.word()];
    words.restOfLine();
    attributes.push({ size, slot: /^(float|vector)/.test(type) ? points.slotFor(name, size) : undefined });
  }
  readPoints(points, attributes, positions, () => words.number());

  let hasPolygons = false;
  while (!words.atEnd && !hasPolygons) hasPolygons = words.word() === 'Poly';
  return points.content(hasPolygons ? [ONLY_POINTS] : []);
}

/** Replaces the brackets around each point's attributes by spaces, since they carry no information. */
function withoutBrackets(bytes: Uint8Array): Uint8Array {
  const [open, close, space] = Buffer.from('() ');
  return asciiCompatible(bytes).map((byte) => (byte === open || byte === close ? space : byte));
}
