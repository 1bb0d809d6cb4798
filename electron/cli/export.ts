import { Command } from 'commander';
import { InputError } from '../../core/errors';
import { type ExportedMap, exportedLayerOf, namedMap } from '../../core/exports/color-map';
import { fitExport, type TargetName, TARGETS, traceOriginal, writeExport } from '../../core/exports/exports';
import { ENGINE_TARGETS, type EngineTarget } from '../../core/techniques/engine-exports';
import { writeAtomically } from '../services/files';
import { loadImageMap } from '../services/maps/load-map';
import { withBackends } from './backends';
import { ENGINE_FLAGS, exportForEngine } from './export-engine';
import { choiceFlag, fileArgument, flag } from './flags';
import { MATERIAL_FLAGS, type MaterialFlags, materialFrom, reportSkin, skinWarnings } from './material-flags';
import { MODEL_FLAG } from './models';
import { addWarnings, checkOutput, printResult, withProgress } from './output';
import { flagName } from './picture/flags';
import { parseSceneUnit } from './scene-unit';

interface ExportFlags extends MaterialFlags {
  to: TargetName;
  sceneUnit?: number;
  colorMap?: string;
  out?: string;
}

async function loadColorMap(typed: string, warnings: string[]): Promise<ExportedMap | undefined> {
  if (typed === 'auto')
    throw new InputError("export has no mesh to take a map from; name the image's file", '--color-map');
  const image = fileArgument(typed);
  const map = await withProgress((onProgress) => loadImageMap('color', image, { onProgress }));
  addWarnings(warnings, map.warnings);
  const layer = exportedLayerOf(map);
  return layer && namedMap(layer, image.path);
}

const isForEngine = (flags: { to: string }): flags is { to: EngineTarget } =>
  ENGINE_TARGETS.some((name) => name === flags.to);

async function exportMaterial(flags: ExportFlags, command: Command): Promise<void> {
  const [target, material] = [TARGETS[flags.to], materialFrom(flags)];
  const given = (key: string): boolean => command.getOptionValueSource(key) === 'cli';
  if (given('scale') && given('sceneUnit'))
    throw new InputError('it says the same as --scene-unit; give one of them', '--scale');
  if (flags.out) await checkOutput(flags.out);
  const warnings: string[] = [];
  const idle = [
    'model',
    'set',
    'theta',
    'phi',
    ...ENGINE_FLAGS.map((option) => option.attributeName()),
  ].filter(given);
  addWarnings(
    warnings,
    idle.map((key) => `${flagName(key)}: it has no effect, since only the material is exported`),
  );
  addWarnings(warnings, skinWarnings(flags));
  const colorMap = flags.colorMap === undefined ? undefined : await loadColorMap(flags.colorMap, warnings);
  const fitted = await withBackends(async (backends) => {
    const tracing = { tracer: backends.cpu(flags.threads), seed: flags.seed };
    return fitExport(flags.to, await traceOriginal(material, colorMap, tracing), tracing);
  });
  if (colorMap && !fitted.colorMap) addWarnings(warnings, fitted.mapNotes);
  const exported = writeExport(fitted, flags.sceneUnit ?? (given('scale') ? flags.scale : target.unit));
  if (flags.out) await writeAtomically(flags.out, exported.text);
  printResult(
    flags.json,
    { to: flags.to, ...exported, ...reportSkin(material, flags.json), warnings },
    flags.out ? [`Wrote ${flags.out}`, ...fitted.remarks].join('\n') : exported.text.trimEnd(),
  );
}

export const exportCommand = new Command('export')
  .description("The material in another renderer's terms, or the model as a game engine's kernel or table")
  .addOption(
    choiceFlag('--to <program>', 'The renderer, or the table for a game engine', [
      ...Object.keys(TARGETS),
      ...ENGINE_TARGETS,
    ]).makeOptionMandatory(),
  )
  .addOption(
    flag(
      '--scene-unit <length>',
      'One unit of its scene, such as cm or 25.4mm (default: --scale if given, m for blender, unity and gltf, cm for unreal, else mm)',
      parseSceneUnit,
    ),
  )
  .option('--color-map <file>', 'An image of the total reflectance, for the renderers that take one')
  .option('--out <file>', 'In place of standard output')
  .addOption(MODEL_FLAG)
  .action((flags: ExportFlags | { to: EngineTarget }, command: Command) =>
    isForEngine(flags) ? exportForEngine(flags, command) : exportMaterial(flags, command),
  );

for (const option of [...MATERIAL_FLAGS, ...ENGINE_FLAGS]) exportCommand.addOption(option);
