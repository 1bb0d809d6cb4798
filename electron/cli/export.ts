import { Command } from 'commander';
import { InputError } from '../../core/errors';
import { type ExportedMap, exportedLayerOf, namedMap } from '../../core/exports/color-map';
import { fitExport, type TargetName, TARGETS, traceOriginal, writeExport } from '../../core/exports/exports';
import { MILLIMETRES_IN, parseQuantity } from '../../core/session/quantities';
import { SETTINGS } from '../../core/session/settings';
import { writeAtomically } from '../services/files';
import { loadImageMap } from '../services/maps/load-map';
import { withBackends } from './backends';
import { choiceFlag, fileArgument, flag } from './flags';
import { MATERIAL_FLAGS, type MaterialFlags, materialFrom, reportSkin, skinWarnings } from './material-flags';
import { MODEL_FLAG } from './models';
import { addWarnings, checkOutput, printResult, withProgress } from './output';

interface ExportFlags extends MaterialFlags {
  to: TargetName;
  sceneUnit?: number;
  colorMap?: string;
  out?: string;
}

const parseUnit = (text: string): number =>
  Object.hasOwn(MILLIMETRES_IN, text) ? MILLIMETRES_IN[text] : parseQuantity(text, SETTINGS.scale);

async function loadColorMap(typed: string, warnings: string[]): Promise<ExportedMap | undefined> {
  if (typed === 'auto')
    throw new InputError("export has no mesh to take a map from; name the image's file", '--color-map');
  const image = fileArgument(typed);
  const map = await withProgress((onProgress) => loadImageMap('color', image, { onProgress }));
  addWarnings(warnings, map.warnings);
  const layer = exportedLayerOf(map);
  return layer && namedMap(layer, image.path);
}

export const exportCommand = new Command('export')
  .description("The material in another renderer's terms")
  .addOption(choiceFlag('--to <program>', 'The renderer', Object.keys(TARGETS)).makeOptionMandatory())
  .addOption(
    flag(
      '--scene-unit <length>',
      'One unit of its scene, such as cm or 25.4mm (default: --scale if given, m for blender, unity and gltf, cm for unreal, else mm)',
      parseUnit,
    ),
  )
  .option('--color-map <file>', 'An image of the total reflectance, for the renderers that take one')
  .option('--out <file>', 'In place of standard output')
  .addOption(MODEL_FLAG)
  .action(async (flags: ExportFlags, command: Command) => {
    const [target, material] = [TARGETS[flags.to], materialFrom(flags)];
    const given = (key: string): boolean => command.getOptionValueSource(key) === 'cli';
    if (given('scale') && given('sceneUnit'))
      throw new InputError('it says the same as --scene-unit; give one of them', '--scale');
    if (flags.out) await checkOutput(flags.out);
    const warnings: string[] = [];
    const idle = ['model', 'set', 'theta', 'phi'].filter(given);
    addWarnings(
      warnings,
      idle.map((key) => `--${key}: it has no effect, since only the material is exported`),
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
  });

for (const option of MATERIAL_FLAGS) exportCommand.addOption(option);
