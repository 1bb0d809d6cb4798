import { BufferAttribute, BufferGeometry, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { beforeAll, describe, expect, test } from 'vitest';
import { levelsOfDetail } from '../../core/geometry/levels-of-detail';
import { nextCorner } from '../../core/geometry/mesh';
import { shapeMesh } from '../../core/geometry/shapes';
import { prepareSurface } from '../../core/geometry/surface';
import { nonEmpty, SLOW } from '../support/cases';
import { bumpyTorus } from '../support/meshes';

describe('the levels of a mesh that is simplified in several patches', SLOW, () => {
  let mesh, levels;
  beforeAll(async () => {
    ({ mesh } = prepareSurface(bumpyTorus(256, 20)));
    levels = nonEmpty(await levelsOfDetail(mesh));
  });

  test('are ever coarser', () => {
    const counts = [mesh, ...levels].map(({ indices }) => indices.length);
    for (let k = 1; k < counts.length; k++) expect(counts[k]).toBeLessThan(0.7 * counts[k - 1]);
    expect(counts.at(-1)).toBeLessThan(counts[0] / 5);
  });

  test('have no cracks', () => {
    for (const { indices } of levels) {
      const key = (from, to) => indices[from] * mesh.positions.length + indices[to];
      const edges = new Set(Array.from(indices, (_, corner) => key(corner, nextCorner(corner))));
      expect(indices.every((_, corner) => edges.has(key(nextCorner(corner), corner)))).toBe(true);
    }
  });

  test("lie as close to the mesh's vertices as they say", () => {
    for (const { indices, error } of levels) {
      const bvh = new MeshBVH(
        new BufferGeometry()
          .setAttribute('position', new BufferAttribute(mesh.positions, 3))
          .setIndex(new BufferAttribute(indices.slice(), 1)),
      );
      const distances = [];
      for (let at = 0; at < mesh.positions.length; at += 3 * 13)
        distances.push(bvh.closestPointToPoint(new Vector3().fromArray(mesh.positions, at)).distance);
      // A quadric error is a root mean square over a vertex's planes, so single points exceed it. A finished picture
      // allows a sixteenth of a pixel, so eight times the error keeps every point within half a pixel.
      expect(Math.hypot(...distances) / Math.sqrt(distances.length)).toBeLessThan(error);
      expect(Math.max(...distances)).toBeLessThan(8 * error);
    }
  });
});

test('a mesh that cannot be simplified has no levels', async () => {
  expect(await levelsOfDetail(prepareSurface(shapeMesh('box')).mesh)).toEqual([]);
});
