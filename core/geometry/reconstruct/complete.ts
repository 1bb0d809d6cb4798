/** Makes a cloud from a file ready to render: with normals and areas, and with a surface if it has none. */
import { InputError } from '../../errors';
import { countOf, formatNumber } from '../../numbers';
import { type PointCloud, type RawCloud, totalArea } from '../cloud/cloud';
import { boundsOf, type Placement, placementOf, type RawMesh } from '../mesh';
import { prepareSurface, type Surface } from '../surface';
import { TripleIndex } from '../triple-index';
import { add, cross, times, type Vec3, vectorAt } from '../vector';
import { voronoiAreas } from './areas';
import { distanceField } from './field';
import { nearestNeighbours } from './neighbours';
import { anyPerpendicular, completeNormals } from './normals';
import { surfaceNets } from './surface-nets';

const NEIGHBOURS = 16;
/** Points this close, in units of the cloud's size, are one point. */
const SAME_PLACE = 2 ** -20;
/** Radii whose discs cover the surface less or more often than this were meant for something else. */
const MOST_COVERAGE = 1.4;
/** With fewer points than this there is no surface to find, and each is drawn as a disc. */
const FEWEST_FOR_SURFACE = 30;
/** The grid has about this many cells on the surface, unless the points are too few to fill them. */
const SURFACE_CELLS = 150_000;

export interface Completed {
  cloud: PointCloud;
  warnings: string[];
}

/** In the unit-sized coordinates of `placement`. */
export function completeCloud(raw: RawCloud, placement: Placement): Completed {
  const { cloud, merged } = withoutDuplicates(raw, placement);
  const neighbours = nearestNeighbours(cloud.positions, NEIGHBOURS);
  const estimated = completeNormals(cloud.positions, cloud.normals, neighbours);
  const cells = voronoiAreas(cloud.positions, cloud.normals, neighbours);

  const warnings = [];
  if (merged > 0) warnings.push(`joined ${countOf(merged, 'point')} with others at the same place`);
  if (estimated > 0 && raw.normals) warnings.push(`estimated ${countOf(estimated, 'normal')} that it lacks`);
  const coverage = totalArea(cloud) / totalArea({ areas: cells });
  const keepsAreas =
    raw.areas &&
    (cells.length < FEWEST_FOR_SURFACE || Math.abs(Math.log(coverage)) < Math.log(MOST_COVERAGE));
  if (raw.areas && !keepsAreas)
    warnings.push(
      `its radii cover the surface ${formatNumber(coverage, 2)} times, so areas were estimated instead`,
    );
  const areas = keepsAreas ? cloud.areas : cells.map((area) => (cells.length > 1 ? area : 1));
  return { cloud: { ...cloud, areas }, warnings };
}

export function cloudPlacement({ positions }: RawCloud): Placement {
  const { center, size } = placementOf(boundsOf(positions));
  if (size === Infinity) throw new InputError('its coordinates are too far apart to compute with');
  return { center, size: size || 1 };
}

function withoutDuplicates(
  raw: RawCloud,
  { center, size }: Placement,
): { cloud: PointCloud; merged: number } {
  const total = raw.positions.length / 3;
  const places = new TripleIndex(total);
  const [positions, normals, areas] = [
    new Float32Array(3 * total),
    new Float32Array(3 * total),
    new Float32Array(total),
  ];
  for (let point = 0; point < total; point++) {
    const [x, y, z] = center.map((middle, axis) => (raw.positions[3 * point + axis] - middle) / size);
    const kept = places.numberOf(
      Math.round(x / SAME_PLACE),
      Math.round(y / SAME_PLACE),
      Math.round(z / SAME_PLACE),
    );
    positions.set([x, y, z], 3 * kept);
    if (raw.normals) normals.set(vectorAt(raw.normals, point), 3 * kept);
    areas[kept] += (raw.areas?.[point] ?? 0) / size ** 2;
  }
  const count = places.size;
  return {
    cloud: {
      positions: positions.slice(0, 3 * count),
      normals: normals.slice(0, 3 * count),
      areas: areas.slice(0, count),
    },
    merged: total - count,
  };
}

/** The surface and the cloud share the surface's placement, so its longest side is 1. */
export function reconstruct(raw: RawCloud): Completed & { surface: Surface } {
  const outer = cloudPlacement(raw);
  const { cloud, warnings } = completeCloud(raw, outer);
  const spacing = Math.sqrt(cloud.areas.toSorted()[cloud.areas.length >> 1]);
  const cell = Math.max(0.7 * spacing, Math.sqrt(totalArea(cloud) / SURFACE_CELLS), 1e-4);
  const fitted =
    cloud.areas.length < FEWEST_FOR_SURFACE ? undefined : surfaceNets(distanceField(cloud, cell), cell);
  const isFound = fitted !== undefined && fitted.indices.length > cloud.areas.length / 100 + 30;
  if (!isFound) warnings.push('its points describe no surface, so each is drawn as a disc');

  const surface = prepareSurface(isFound ? fitted : discs(cloud));
  const { center, size } = surface.placement;
  const placement = { center: add(outer.center, times(center, outer.size)), size: size * outer.size };
  // Points that the surface does not reach must still lie within the octree's range.
  const positions = cloud.positions.map((value, index) =>
    Math.min(Math.max((value - center[index % 3]) / size, -1), 1),
  );
  // The surface is smoother than the points, so they lie a little to either side of it.
  const mesh = {
    ...surface.mesh,
    facetDepth: Math.max(surface.mesh.facetDepth, isFound ? (0.1 * cell) / size : 0),
  };
  return {
    surface: { ...surface, mesh, placement, warnings: [] },
    cloud: { ...cloud, positions, areas: cloud.areas.map((area) => area / size ** 2) },
    warnings,
  };
}

function discs({ positions, normals, areas }: PointCloud): RawMesh {
  const sides = areas.length < FEWEST_FOR_SURFACE ? 24 : 6;
  const corners = Array.from(areas).flatMap((area, point) => {
    const normal = vectorAt(normals, point);
    const u = times(anyPerpendicular(normal), Math.sqrt(area / Math.PI));
    const rim = (k: number): Vec3 =>
      add(
        times(u, Math.cos((2 * Math.PI * k) / sides)),
        times(cross(normal, u), Math.sin((2 * Math.PI * k) / sides)),
      );
    const fan = Array.from({ length: sides }, (_, k): Vec3[] => [[0, 0, 0], rim(k), rim((k + 1) % sides)]);
    return fan.flat().flatMap((offset) => add(vectorAt(positions, point), offset));
  });
  return {
    positions: Float64Array.from(corners),
    indices: Uint32Array.from({ length: corners.length / 3 }, (_, corner) => corner),
  };
}
