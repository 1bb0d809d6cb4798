import { Command } from 'commander';
import { inFile, locate } from '../../core/errors';
import { totalArea } from '../../core/geometry/cloud/cloud';
import { boundsOf, surfaceArea } from '../../core/geometry/mesh';
import { cloudPlacement, completeCloud } from '../../core/geometry/reconstruct/complete';
import { prepareSurface } from '../../core/geometry/surface';
import type { LengthUnit } from '../../core/profiles/measured';
import type { FileContent } from '../formats/content';
import { loadFile } from '../formats/registry';
import { fileArgument, JSON_FLAG } from './flags';
import { UNIT_FLAG, withUnit } from './models';
import { printResult, printWarnings, table } from './output';
import { withTools } from './tools';

export const info = new Command('info')
  .description('Describe a file; a .bssrdf is also compiled')
  .argument('<file>')
  .addOption(UNIT_FLAG)
  .addOption(JSON_FLAG)
  .action(async (path: string, flags: { json?: boolean; unit?: LengthUnit }) => {
    const content = await loadFile(fileArgument(path));
    const { warnings = [], ...facts } = await describe(content, path, flags.unit);
    const all = [...content.warnings, ...warnings];
    const rows = Object.entries(facts)
      .map(([key, value]): [string, string] => [key, JSON.stringify(value)])
      .filter(([, text]) => text);
    printWarnings(all);
    printResult(
      flags.json,
      { kind: content.kind, ...facts, warnings: all },
      table([['kind', content.kind], ...rows]),
    );
  });

async function describe(
  content: FileContent,
  name: string,
  unit?: LengthUnit,
): Promise<{ warnings?: string[]; [key: string]: unknown }> {
  switch (content.kind) {
    case 'mesh': {
      const { mesh } = content;
      const surface = inFile(name, () => prepareSurface(mesh));
      return {
        triangles: mesh.indices.length / 3,
        bounds: boundsOf(mesh.positions, mesh.indices),
        area: surfaceArea(mesh),
        pieces: new Set(surface.pieces).size,
        closed: !surface.twins.includes(-1),
        warnings: surface.warnings.map((warning) => locate(warning, name)),
      };
    }
    case 'points': {
      const { positions, normals, areas } = content.cloud;
      const estimate = (): number => {
        const placement = cloudPlacement(content.cloud);
        return positions.length > 3
          ? totalArea(completeCloud(content.cloud, placement).cloud) * placement.size ** 2
          : 0;
      };
      const area = areas?.reduce((sum, each) => sum + each) ?? inFile(name, estimate);
      return {
        points: positions.length / 3,
        bounds: boundsOf(positions),
        area,
        hasNormals: normals?.some(Boolean) ?? false,
        hasAreas: areas !== undefined,
      };
    }
    case 'image':
      return { ...content.image.original, isRadiance: content.image.isRadiance };
    case 'profile': {
      const { profile, warnings } = withUnit(content.profile, unit);
      const { radius, value, edges, total, madeWith } = profile;
      return { radius, value, edges, total, ...madeWith, warnings };
    }
    case 'session': {
      const { objects, materials, lights } = content.session.world;
      return { objects: objects.length, materials: materials.length, lights: lights.length };
    }
    case 'layers':
      return { ...content.medium };
    case 'bssrdf': {
      const { model } = content;
      await withTools(async (tools) => (await tools.gpu()).run('compile', { model }));
      const { attributes, parameters, invertible, tabulated } = model;
      return { attributes, parameters, invertible, tabulated };
    }
  }
}
