import { InputError } from '../errors';
import { countOf } from '../numbers';
import {
  areaVector,
  boundsOf,
  type Mesh,
  nextCorner,
  type Placement,
  placementOf,
  type RawMesh,
  surfaceArea,
} from './mesh';
import { type ShadedMesh, shade } from './normals';
import { orient, type Topology } from './topology';
import { add, dot, length, subtract, type Vec3, vectorAt } from './vector';
import { weld } from './weld';

/** A cleaned mesh, with all that point generation needs. */
export interface Surface extends Topology {
  mesh: Mesh;
  placement: Placement;
  /** Of the unit-sized mesh. */
  area: number;
  warnings: string[];
}

/** A closed surface's area vectors cancel; a hemisphere's sum to half its area, and a plane's to all of it. */
export const SHEET_OPENNESS = 0.25;

export function prepareSurface(raw: RawMesh): Surface {
  const placement = placementOf(boundsOf(raw.positions, raw.indices));
  if (placement.size === Infinity) throw new InputError('its coordinates are too far apart to compute with');
  const { mesh: welded, dropped } = weld(raw, { ...placement, size: placement.size || 1 });
  if (welded.indices.length === 0) throw new InputError('none of its faces has any area');

  const { twins, pieces, rewound } = orient(welded);
  const shaded = shade(welded, twins);
  const area = surfaceArea(shaded);
  const openings = new Map<number, Vec3>();
  for (const [triangle, piece] of pieces.entries())
    openings.set(piece, add(openings.get(piece) ?? [0, 0, 0], areaVector(shaded, triangle)));
  const opening = [...openings.values()].reduce((sum, each) => sum + length(each), 0);

  const warnings = [];
  if (dropped > 0) warnings.push(`left out ${countOf(dropped, 'triangle')} with no area or given twice`);
  if (rewound > 0) warnings.push(`turned ${countOf(rewound, 'inward-facing triangle')} outwards`);
  const mesh = {
    ...shaded,
    sheet: opening > SHEET_OPENNESS * area,
    facetDepth: facetDepth(shaded, area),
  };
  return { mesh, twins, pieces, placement, area, warnings };
}

/** The area-weighted mean height of the arcs that span each triangle's edges and meet their normals. */
function facetDepth(mesh: ShadedMesh, area: number): number {
  const { positions, normals, indices } = mesh;
  let sum = 0;
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    let deepest = 0;
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const [from, to] = [indices[corner], indices[nextCorner(corner)]];
      const chord = subtract(vectorAt(positions, to), vectorAt(positions, from));
      deepest = Math.max(deepest, dot(chord, subtract(vectorAt(normals, to), vectorAt(normals, from))) / 8);
    }
    sum += deepest * length(areaVector(mesh, triangle));
  }
  return sum / area;
}
