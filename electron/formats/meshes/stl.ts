/** STL, as text or binary. Its normals are only those of its faces, so they are left out. */
import { GrowingArray } from '../../../core/growing-array';
import { MAX_TRIANGLES, requireAtMost } from '../../../core/limits';
import { ByteReader } from '../byte-reader';
import type { GeometryContent } from '../content';
import { textHead } from '../text';
import { Tokenizer } from '../tokenizer';
import { checkedMesh } from './polygons';

const [HEADER_BYTES, TRIANGLE_BYTES] = [80, 50];

/** A binary STL has no magic number, and may even start with "solid". Only its size identifies it. */
export function looksLikeStl(head: Uint8Array, text: string | undefined, size: number): boolean {
  if (text !== undefined) return /^\s*solid\b[^]*\bfacet\b/i.test(text);
  return (
    head.length >= HEADER_BYTES + 4 &&
    size === HEADER_BYTES + 4 + TRIANGLE_BYTES * new ByteReader(head, true, HEADER_BYTES).read('u32')
  );
}

export function readStl(bytes: Uint8Array): GeometryContent {
  const isBinary = textHead(bytes) === undefined;
  const positions = isBinary ? binaryCorners(bytes) : textCorners(bytes);
  const hasMore = isBinary && bytes.length >= HEADER_BYTES + 4 + TRIANGLE_BYTES * (positions.length / 9 + 1);
  const indices = Uint32Array.from({ length: positions.length / 3 }, (_, corner) => corner);
  return {
    kind: 'mesh',
    mesh: checkedMesh({ positions, indices }),
    warnings: hasMore ? ['it holds more triangles than its header counts, which are left out'] : [],
  };
}

function binaryCorners(bytes: Uint8Array): Float64Array {
  const reader = new ByteReader(bytes, true);
  reader.take(HEADER_BYTES);
  const count = reader.read('u32');
  reader.part = 'triangles';
  reader.require(count * TRIANGLE_BYTES);
  requireAtMost(count, MAX_TRIANGLES, 'triangles');
  const positions = new Float64Array(9 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    reader.position += 12;
    for (let k = 0; k < 9; k++) positions[9 * triangle + k] = reader.read('f32');
    reader.position += 2;
  }
  return positions;
}

function textCorners(bytes: Uint8Array): Float64Array {
  const words = new Tokenizer(bytes);
  words.part = 'triangles';
  const positions = new GrowingArray(Float64Array);
  // A file may hold several solids, and must end with one of them.
  for (let keyword = ''; keyword !== 'endsolid' || !words.atEnd;) {
    keyword = words.word().toLowerCase();
    if (keyword === 'solid' || keyword === 'endsolid') words.restOfLine();
    if (keyword !== 'loop') continue;
    for (let corner = 0; corner < 3; corner++) {
      words.expect('vertex');
      for (let axis = 0; axis < 3; axis++) positions.push(words.number());
    }
    words.expect('endloop');
    requireAtMost(positions.length / 9, MAX_TRIANGLES, 'triangles');
  }
  return positions.view();
}
