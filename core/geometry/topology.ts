import { areaVector, cornersOf, nextCorner, triangleOf } from './mesh';
import { TripleIndex } from './triple-index';
import { add, dot, length, subtract, times, type Vec3, vectorAt } from './vector';
import type { WeldedMesh } from './weld';

export interface Topology {
  /** For each edge, the same edge in the neighbouring triangle, or −1 on a boundary. */
  twins: Int32Array;
  /** For each triangle, the connected piece that it is in. */
  pieces: Int32Array;
}

interface Piece {
  triangles: Int32Array;
  area: number;
  /** Positive if wound outwards. */
  volume: number;
  boundaryLength: number;
}

/** A hemisphere has 6.3 for its boundary squared over its area. Below this, a piece is a solid with holes. */
const NEARLY_CLOSED = 2.5;

/** Rewinds the triangles in place so that each piece is consistent and faces outwards. */
export function orient(mesh: WeldedMesh): Topology & { rewound: number } {
  const twins = findTwins(mesh.indices);
  const count = mesh.indices.length / 3;
  const pieces = new Int32Array(count).fill(-1);
  const reversed = new Uint8Array(count);
  const queue = new Int32Array(count);
  const open: Piece[] = [];
  const reverse = ({ triangles }: Piece): void => triangles.forEach((triangle) => (reversed[triangle] ^= 1));

  for (let seed = 0, visited = 0; seed < count; seed++) {
    if (pieces[seed] >= 0) continue;
    const triangles = floodFill(mesh.indices, twins, seed, pieces, reversed, queue.subarray(visited));
    visited += triangles.length;
    followMajority(mesh, triangles, reversed);
    const piece = measure(mesh, twins, triangles, reversed);
    if (piece.boundaryLength ** 2 >= NEARLY_CLOSED * piece.area) open.push(piece);
    else if (piece.volume < 0) reverse(piece);
  }
  // An open piece may rightly be concave, like the inside of a bowl, so the open pieces turn together or not at all.
  const total = (of: (piece: Piece) => number): number => open.reduce((sum, piece) => sum + of(piece), 0);
  if (total(({ volume }) => volume) < -1e-3 * total(({ area }) => area ** 1.5)) open.forEach(reverse);

  let rewound = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    if (!reversed[triangle]) continue;
    mesh.indices.subarray(3 * triangle, 3 * triangle + 3).reverse();
    mesh.normals?.indices.subarray(3 * triangle, 3 * triangle + 3).reverse();
    rewound++;
  }
  return { twins: rewound > 0 ? findTwins(mesh.indices) : twins, pieces, rewound };
}

/** An edge of three or more triangles counts as a boundary of each. */
function findTwins(indices: Uint32Array): Int32Array {
  const edges = new TripleIndex(indices.length);
  const firstUse = new Int32Array(indices.length);
  const twins = new Int32Array(indices.length).fill(-1);
  for (let edge = 0; edge < indices.length; edge++) {
    const [from, to] = [indices[edge], indices[nextCorner(edge)]];
    const known = edges.size;
    const id = edges.numberOf(Math.min(from, to), Math.max(from, to), 0);
    const first = firstUse[id];
    if (id === known) {
      firstUse[id] = edge;
    } else if (first >= 0 && twins[first] < 0) {
      twins[first] = edge;
      twins[edge] = first;
    } else if (first >= 0) {
      twins[twins[first]] = -1;
      twins[first] = -1;
      firstUse[id] = -1;
    }
  }
  return twins;
}

/** Collects a piece into `queue`, and marks the triangles that are wound against its first. */
function floodFill(
  indices: Uint32Array,
  twins: Int32Array,
  seed: number,
  pieces: Int32Array,
  reversed: Uint8Array,
  queue: Int32Array,
): Int32Array {
  let size = 0;
  queue[size++] = pieces[seed] = seed;
  for (let head = 0; head < size; head++) {
    const triangle = queue[head];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const neighbour = triangleOf(twins[edge]);
      if (twins[edge] < 0 || pieces[neighbour] >= 0) continue;
      pieces[neighbour] = seed;
      reversed[neighbour] = reversed[triangle] ^ Number(indices[edge] === indices[twins[edge]]);
      queue[size++] = neighbour;
    }
  }
  return queue.subarray(0, size);
}

function followMajority(mesh: WeldedMesh, triangles: Int32Array, reversed: Uint8Array): void {
  let vote = 0;
  for (const triangle of triangles)
    vote += length(areaVector(mesh, triangle)) * (reversed[triangle] ? -1 : 1);
  if (vote < 0) for (const triangle of triangles) reversed[triangle] ^= 1;
}

function measure(mesh: WeldedMesh, twins: Int32Array, triangles: Int32Array, reversed: Uint8Array): Piece {
  let [area, flux, boundaryLength] = [0, 0, 0];
  let moment: Vec3 = [0, 0, 0];
  let opening: Vec3 = [0, 0, 0];
  for (const triangle of triangles) {
    const [a, b, c] = cornersOf(mesh, triangle);
    const centroid = times(add(add(a, b), c), 1 / 3);
    const outward = times(areaVector(mesh, triangle), reversed[triangle] ? -1 : 1);
    area += length(outward);
    flux += dot(centroid, outward);
    moment = add(moment, times(centroid, length(outward)));
    opening = add(opening, outward);
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (twins[edge] >= 0) continue;
      const [from, to] = [mesh.indices[edge], mesh.indices[nextCorner(edge)]];
      boundaryLength += length(subtract(vectorAt(mesh.positions, from), vectorAt(mesh.positions, to)));
    }
  }
  // Measured from the piece's own centroid, so that its holes matter as little as they can.
  return { triangles, area, boundaryLength, volume: (flux - dot(moment, opening) / area) / 3 };
}
