import { Command } from 'commander';
import { InputError } from '../../core/errors';
import { exportMaterial, type TargetName, TARGETS, totalReflectance } from '../../core/exports/exports';
import { MILLIMETRES_IN, parseQuantity } from '../../core/session/quantities';
import { SETTINGS } from '../../core/session/settings';
import { writeAtomically } from '../services/files';
import { withBackends } from './backends';
import { choiceFlag, flag } from './flags';
import { MATERIAL_FLAGS, type MaterialFlags, materialFrom, reportSkin, skinWarnings } from './material-flags';
import { MODEL_FLAG } from './models';
import { checkOutput, printResult, printWarnings } from './output';

interface ExportFlags extends MaterialFlags {
  to: TargetName;
  sceneUnit?: number;
  out?: string;
}

const parseUnit = (text: string): number =>
  Object.hasOwn(MILLIMETRES_IN, text) ? MILLIMETRES_IN[text] : parseQuantity(text, SETTINGS.scale);

export const exportCommand = new Command('export')
  .description("The material in another renderer's terms")
  .addOption(choiceFlag('--to <program>', 'The renderer', Object.keys(TARGETS)).makeOptionMandatory())
  .addOption(
    flag(
      '--scene-unit <length>',
      'One unit of its scene, such as cm or 25.4mm (default: --scale if given, m for blender and unity, else mm)',
      parseUnit,
    ),
  )
  .option('--out <file>', 'In place of standard output')
  .addOption(MODEL_FLAG)
  .action(async (flags: ExportFlags, command: Command) => {
    const [target, material] = [TARGETS[flags.to], materialFrom(flags)];
    const given = (key: string): boolean => command.getOptionValueSource(key) === 'cli';
    if (given('scale') && given('sceneUnit'))
      throw new InputError('it says the same as --scene-unit; give one of them', '--scale');
    if (flags.out) await checkOutput(flags.out);
    const warnings = ['model', 'set', 'theta', 'phi']
      .filter(given)
      .map((key) => `--${key}: it has no effect, since only the material is exported`)
      .concat(skinWarnings(flags));
    printWarnings(warnings);
    const unit = flags.sceneUnit ?? (given('scale') ? flags.scale : target.unit);
    const reflectance = await withBackends((backends) =>
      totalReflectance(material, backends.cpu(flags.threads), flags.seed),
    );
    const exported = exportMaterial(flags.to, { material, unit, reflectance });
    if (flags.out) await writeAtomically(flags.out, exported.text);
    printResult(
      flags.json,
      { to: flags.to, ...exported, ...reportSkin(material, flags.json), warnings },
      flags.out ? `Wrote ${flags.out}` : exported.text.trimEnd(),
    );
  });

for (const option of MATERIAL_FLAGS) exportCommand.addOption(option);
