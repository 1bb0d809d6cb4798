/** Makes a cloud from a file ready to render: with normals and areas, and with a surface if it has none. */
import { InputError } from '../../errors';
import { countOf, formatNumber } from '../../numbers';
import { type PointCloud, type RawCloud, totalArea } from '../cloud/cloud';
import { boundsOf, type Placement, placementOf, type RawMesh } from '../mesh';
import { prepareSurface, SHEET_OPENNESS, type Surface } from '../surface';
import { add, cross, dot, length, times, type Vec3, vectorAt } from '../vector';
import { voronoiAreas } from './areas';
import { cleanPoints, MIN_SURFACE_POINTS, withoutOutliers } from './clean';
import { anyPerpendicular, completeNormals } from './normals';
import { buildSdfGrid } from './sdf';
import { surfaceNets } from './surface-nets';

/** A file's radii are ignored if their discs' total area differs from the surface's by more than this factor. */
const MAX_COVERAGE = 1.4;
/** The SDF grid has about this many cells on the surface, unless the points are too few to fill them. */
const SURFACE_CELLS = 150_000;

export interface Completed {
  cloud: PointCloud;
  warnings: string[];
}

/** Cleans a cloud and estimates missing normals and areas, in the unit-sized coordinates of `placement`. */
export function completeCloud(raw: RawCloud, placement: Placement): Completed {
  const warnings: string[] = [];
  const { cloud, neighbours } = cleanPoints(inUnits(raw, placement), (warning) => warnings.push(warning));
  const estimated = completeNormals(cloud.positions, cloud.normals, neighbours);
  const cells = voronoiAreas(cloud.positions, cloud.normals, neighbours);

  if (raw.normals && facesInwards({ ...cloud, areas: cells })) {
    cloud.normals = cloud.normals.map((value) => -value);
    warnings.push('turned its inward-facing normals outwards');
  }
  if (estimated > 0 && raw.normals) warnings.push(`estimated ${countOf(estimated, 'normal')} that it lacks`);
  const coverage = totalArea(cloud) / totalArea({ areas: cells });
  const keepsAreas =
    raw.areas && (cells.length < MIN_SURFACE_POINTS || Math.abs(Math.log(coverage)) < Math.log(MAX_COVERAGE));
  if (raw.areas && !keepsAreas)
    warnings.push(
      `its radii cover the surface ${formatNumber(coverage, 2)} times, so areas were estimated instead`,
    );
  const areas = keepsAreas ? cloud.areas : cells.map((area) => (cells.length > 1 ? area : 1));
  return { cloud: { ...cloud, areas }, warnings };
}

/** Completes a cloud that has no mesh, taking the placement from the cloud's own bounds. */
export function completeWithoutMesh(whole: RawCloud): Completed & { placement: Placement } {
  const raw = withoutOutliers(whole);
  const placement = cloudPlacement(raw);
  const { cloud, warnings } = completeCloud(raw, placement);
  const lost = (whole.positions.length - raw.positions.length) / 3;
  if (lost > 0) warnings.unshift(`left out ${countOf(lost, 'point')} very far from the rest`);
  return { cloud, warnings, placement };
}

function cloudPlacement({ positions }: RawCloud): Placement {
  const { center, size } = placementOf(boundsOf(positions));
  if (size === Infinity) throw new InputError('its coordinates are too far apart to compute with');
  return { center, size: size || 1 };
}

function inUnits({ positions, normals, areas }: RawCloud, { center, size }: Placement): PointCloud {
  return {
    positions: new Float32Array(positions.length).map((_, at) => (positions[at] - center[at % 3]) / size),
    normals: normals ?? new Float32Array(positions.length),
    areas: new Float32Array(positions.length / 3).map((_, point) => (areas?.[point] ?? 0) / size ** 2),
  };
}

/** Whether the cloud is nearly closed and, by the divergence theorem, encloses a negative volume. */
function facesInwards({ positions, normals, areas }: PointCloud): boolean {
  let [volume, opening]: [number, Vec3] = [0, [0, 0, 0]];
  for (const [point, area] of areas.entries()) {
    volume += area * dot(vectorAt(positions, point), vectorAt(normals, point));
    opening = add(opening, times(vectorAt(normals, point), area));
  }
  return (
    areas.length >= MIN_SURFACE_POINTS &&
    length(opening) < SHEET_OPENNESS * totalArea({ areas }) &&
    volume < 0
  );
}

/** Reconstructs a surface from a cloud. Both are scaled so that the surface's longest side is 1. */
export function reconstruct(raw: RawCloud): Completed & { surface: Surface } {
  const { cloud, warnings, placement: outer } = completeWithoutMesh(raw);
  const spacing = Math.sqrt(cloud.areas.toSorted()[cloud.areas.length >> 1]);
  const cell = Math.max(0.7 * spacing, Math.sqrt(totalArea(cloud) / SURFACE_CELLS), 1e-4);
  const fitted =
    cloud.areas.length < MIN_SURFACE_POINTS ? undefined : surfaceNets(buildSdfGrid(cloud, cell), cell);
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
  const sides = areas.length < MIN_SURFACE_POINTS ? 24 : 6;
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
