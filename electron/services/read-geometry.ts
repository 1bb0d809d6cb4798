import type { FileRef } from '../../core/bridge';
import { inFile, locate } from '../../core/errors';
import { type PointCloud, type RawCloud, totalArea } from '../../core/geometry/cloud/cloud';
import { boundsOf, cornersOf, type RawMesh } from '../../core/geometry/mesh';
import { completeCloud, reconstruct } from '../../core/geometry/reconstruct/complete';
import { shapeMesh } from '../../core/geometry/shapes';
import { prepareSurface, type Surface } from '../../core/geometry/surface';
import { add, times } from '../../core/geometry/vector';
import type { GeometrySource } from '../../core/session/session';
import type { GeometryContent } from '../formats/content';
import { parseFile, readStored, requireKind } from '../formats/registry';
import { findCompanion, hasNamesakes } from './sidecars';
import { digest } from './files';

/** A cloud belongs to a mesh if their boxes agree this well, in units of the mesh's size, and their areas this well. */
const [MOST_SHIFT, MOST_AREA_RATIO] = [0.1, 1.5];
const PROBES = 50;

export interface SourceGeometry {
  surface: Surface;
  /** Points from a file, in the surface's coordinates, and that file's name. */
  given?: { cloud: PointCloud; name: string };
  warnings: string[];
  /** Stands for the surface and the warnings, if they follow from one file's content alone. */
  digest?: string;
}

/** A mesh, a cloud, or both where they lie side by side. Unless `usesCloud`, only a surface is wanted. */
export async function readGeometry(
  source: GeometrySource,
  usesCloud: boolean,
  announce: (stage: string) => void,
): Promise<SourceGeometry> {
  if ('shape' in source)
    return { surface: prepareSurface(shapeMesh(source.shape)), warnings: [], digest: source.shape };
  const { content, whole } = await readContent(source);
  const warnings = [...content.warnings];
  const warn = (warning: string): void => void warnings.push(warning);
  const surfaceOf = (mesh: RawMesh, name: string): Surface => {
    const surface = inFile(name, () => prepareSurface(mesh));
    warnings.push(...surface.warnings.map((warning) => locate(warning, name)));
    return surface;
  };
  const fitted = (raw: RawCloud, name: string, surface: Surface): SourceGeometry['given'] => {
    const completed = liesOn(raw, surface) ? completeCloud(raw, surface.placement) : undefined;
    if (
      !completed ||
      !covers(completed.cloud, surface) ||
      Math.abs(Math.log(totalArea(completed.cloud) / surface.area)) > Math.log(MOST_AREA_RATIO)
    ) {
      warn(locate('it does not cover the mesh of the same name, so they are not used together', name));
      return undefined;
    }
    warnings.push(...completed.warnings.map((warning) => locate(warning, name)));
    return { cloud: completed.cloud, name };
  };

  if (content.kind === 'mesh') {
    const surface = surfaceOf(content.mesh, source.name);
    const beside = usesCloud ? await findCompanion(source, 'points', warn) : undefined;
    const given = beside && fitted(beside.content.cloud, beside.name, surface);
    return {
      surface,
      given,
      warnings,
      digest: content.hasParts || (await hasNamesakes(source)) ? undefined : whole,
    };
  }

  const beside = await findCompanion(source, 'mesh', warn);
  const mesh = beside && surfaceOf(beside.content.mesh, beside.name);
  const given = mesh && fitted(content.cloud, source.name, mesh);
  if (given) return { surface: mesh, given: usesCloud ? given : undefined, warnings };

  announce('Reconstructing a surface');
  const { surface, cloud, warnings: more } = inFile(source.name, () => reconstruct(content.cloud));
  warnings.push(...more.map((warning) => locate(warning, source.name)));
  return { surface, given: usesCloud ? { cloud, name: source.name } : undefined, warnings };
}

async function readContent(file: FileRef): Promise<{ content: GeometryContent; whole: string }> {
  const bytes = await readStored(file);
  return {
    content: requireKind(await parseFile(bytes, file), file, ['mesh', 'points']),
    whole: digest(bytes),
  };
}

/** Nearly all of a sample of the mesh's faces have a point nearby. */
function covers({ positions, areas }: PointCloud, { mesh, area }: Surface): boolean {
  const gaps = Array.from({ length: PROBES }, (_, k) => {
    const [x, y, z] = times(
      cornersOf(mesh, Math.floor((((k * 0.618034) % 1) * mesh.indices.length) / 3)).reduce(add),
      1 / 3,
    );
    let nearest = Infinity;
    for (let at = 0; at < positions.length; at += 3)
      nearest = Math.min(
        nearest,
        (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2,
      );
    return Math.sqrt(nearest);
  });
  return (
    gaps.toSorted((a, b) => a - b)[Math.floor(0.8 * PROBES)] <
    Math.max(2 * Math.sqrt(area / areas.length), 0.005)
  );
}

function liesOn({ positions }: RawCloud, { mesh, placement: { center, size } }: Surface): boolean {
  const [points, faces] = [boundsOf(positions), boundsOf(mesh.positions)];
  const agrees = (end: 'min' | 'max'): boolean =>
    center.every(
      (middle, axis) => Math.abs((points[end][axis] - middle) / size - faces[end][axis]) < MOST_SHIFT,
    );
  return agrees('min') && agrees('max');
}
