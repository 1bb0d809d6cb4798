import { Command } from 'commander';
import { precisionWarnings, totalArea } from '../../core/geometry/cloud/cloud';
import type { SampledMesh } from '../../core/geometry/sampled-mesh';
import { SHAPE_NAMES } from '../../core/geometry/shapes';
import { countOf } from '../../core/numbers';
import type { GeometrySource } from '../../core/session/session';
import { writePtc } from '../formats/points/ptc';
import { writeAtomically } from '../services/files';
import { loadGeometry, type LoadOptions } from '../services/geometry';
import { fileArgument } from './flags';
import { WORK_FLAGS, type WorkFlags } from './material-flags';
import { checkOutput, printResult, printWarnings, withProgress } from './output';
import { settingOptions } from './setting-flags';

/** Parses a geometry argument, which is the name of a built-in shape or the path of a file. */
export function geometryArgument(name: string): GeometrySource {
  const shape = SHAPE_NAMES.find((each) => each === name);
  return shape ? { shape } : fileArgument(name);
}

export async function geometryFrom(
  source: GeometrySource,
  { points, seed, threads }: WorkFlags & { points: number },
  options: Pick<LoadOptions, 'usesFileCloud' | 'skipsLevels'>,
): Promise<SampledMesh> {
  const geometry = await withProgress((onProgress) =>
    loadGeometry(source, { points, seed, threads, ...options, onProgress }),
  );
  printWarnings(geometry.warnings);
  return geometry;
}

export const cloud = new Command('cloud')
  .description("Generate a point cloud, in the mesh's own coordinates")
  .argument('<mesh>', `A mesh file, ${SHAPE_NAMES.join(' or ')}`)
  .requiredOption('--out <file.ptc>', 'Where to write it')
  .action(async (mesh: string, flags: WorkFlags & { points: number; out: string }) => {
    await checkOutput(flags.out, ['.ptc']);
    const start = performance.now();
    const {
      cloud: points,
      placement,
      origin,
      warnings,
    } = await geometryFrom(geometryArgument(mesh), flags, { skipsLevels: true });
    await writeAtomically(flags.out, writePtc(points, placement));
    const lost = precisionWarnings(points, placement);
    printWarnings(lost);
    const result = {
      points: flags.points,
      area: totalArea(points) * placement.size ** 2,
      cached: origin === 'cache',
      seconds: (performance.now() - start) / 1000,
      warnings: [...warnings, ...lost],
    };
    printResult(flags.json, result, `Wrote ${countOf(flags.points, 'point')} to ${flags.out}`);
  });

for (const option of [...settingOptions('points'), ...WORK_FLAGS]) cloud.addOption(option);
