import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { missingSamples } from '../../core/brdf/measured';
import { inFile, locate } from '../../core/errors';
import { totalArea } from '../../core/geometry/cloud/cloud';
import { boundsOf, surfaceArea } from '../../core/geometry/mesh';
import { completeWithoutMesh } from '../../core/geometry/reconstruct/complete';
import { prepareSurface } from '../../core/geometry/surface';
import { defaultSceneUnit, importMaterial } from '../../core/imports/material-file';
import type { LengthUnit } from '../../core/profiles/measured';
import { pathsOf } from '../../core/session/paths';
import { DEFAULT_SESSION } from '../../core/session/session';
import type { FileContent } from '../formats/content';
import { loadFile } from '../formats/registry';
import { withBackends } from './backends';
import { fileArgument, JSON_FLAG } from './flags';
import { UNIT_FLAG, withUnit } from './models';
import { printResult, printWarnings, table } from './output';

/** Checking a point cloud for warnings is slow, so one with more points is only described, if it has its own areas. */
const MAX_CHECKED_POINTS = 200_000;

interface InfoFlags {
  json?: boolean;
  unit?: LengthUnit;
  check?: boolean;
}

export const info = new Command('info')
  .description('Describe a file; a .bssrdf or .brdf is also compiled')
  .argument('<file>')
  .option('--check', "Run the editor's checks on a .bssrdf, a .brdf or a measured BRDF")
  .addOption(UNIT_FLAG)
  .addOption(JSON_FLAG)
  .action(async (path: string, flags: InfoFlags) => {
    const content = await loadFile(fileArgument(path));
    const { warnings = [], ...facts } = await describe(content, path, flags);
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
  { unit, check }: InfoFlags,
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
        closed: surface.mesh.closed,
        mmPerUnit: mesh.mmPerUnit,
        realSize: mesh.mmPerUnit && mesh.mmPerUnit * surface.placement.size,
        warnings: surface.warnings.map((warning) => locate(warning, name)),
      };
    }
    case 'points': {
      const { positions, normals, areas } = content.cloud;
      const completes = positions.length > 3 && (!areas || areas.length <= MAX_CHECKED_POINTS);
      const completed = completes ? inFile(name, () => completeWithoutMesh(content.cloud)) : undefined;
      const area =
        areas?.reduce((sum, each) => sum + each) ??
        (completed ? totalArea(completed.cloud) * completed.placement.size ** 2 : 0);
      return {
        points: positions.length / 3,
        bounds: boundsOf(positions),
        area,
        hasNormals: normals?.some(Boolean) ?? false,
        hasAreas: areas !== undefined,
        warnings: completed?.warnings.map((warning) => locate(warning, name)),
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
      const { objects = [], materials = [], lights = [] } = content.session.world ?? {};
      const files = pathsOf(content.session);
      const warnings = files
        .filter((path) => !existsSync(path))
        .map((path) => locate(`${path} is missing`, name));
      return { objects: objects.length, materials: materials.length, lights: lights.length, files, warnings };
    }
    case 'materials': {
      const { file } = content;
      const materials = file.materials.map((each) => {
        const { name: own, material, colorMap, notes } = importMaterial(file, each);
        return { name: own, ...material, colorMap: colorMap?.path, notes };
      });
      const warnings = materials.length > 0 ? [] : [locate('it has no subsurface material', name)];
      return { format: file.format, sceneUnit: defaultSceneUnit(file), materials, warnings };
    }
    case 'layers':
      return { ...content.medium };
    case 'bssrdf':
    case 'brdf': {
      const [{ model }, isBrdf] = [content, content.kind === 'brdf'];
      const checks = await withBackends(async (backends) => {
        const page = await backends.gpu();
        await page.run('compile', { model, isBrdf });
        const instance = { model, material: DEFAULT_SESSION.material, parameters: {} };
        return check ? page.run('check', { instance, isBrdf }) : undefined;
      });
      const { attributes, parameters, invertible, tabulated, table: samples } = model;
      const measured = samples && { size: samples.size, missing: missingSamples(samples) };
      return { attributes, parameters, ...measured, ...(!isBrdf && { invertible, tabulated }), checks };
    }
  }
}
