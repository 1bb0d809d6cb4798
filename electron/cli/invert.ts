import { Command } from 'commander';
import { InputError } from '../../core/errors';
import { formatNumber } from '../../core/numbers';
import type { Appearance } from '../../core/optics/inversion';
import { QUANTITIES } from '../../core/session/quantities';
import { bindModel, MATERIAL_FLAGS, type MaterialFlags, MODEL_FLAG, rgbFlag } from './flags';
import { printResult, printWarnings, table, withGpu } from './output';

export const invert = new Command('invert')
  .description('Find the coefficients that give an appearance')
  .addOption(MODEL_FLAG)
  .addOption(rgbFlag('--reflectance <r,g,b>', QUANTITIES.reflectance).makeOptionMandatory())
  .addOption(rgbFlag('--dmfp <r,g,b>', QUANTITIES.dmfp).makeOptionMandatory())
  .action(async (flags: MaterialFlags & Appearance & { model: string }) => {
    const bound = await bindModel(flags);
    if (!bound.model.invertible)
      throw new InputError('it has no DiffuseReflectance function, which inversion needs', bound.model.file);
    printWarnings(bound.model.warnings);
    const appearance = { reflectance: flags.reflectance, dmfp: flags.dmfp };
    const material = await withGpu((page) => page.run('invert', { bound, appearance })).catch(
      (error: unknown) => {
        throw error instanceof InputError && error.source === undefined
          ? new InputError(error.reason, '--reflectance')
          : error;
      },
    );
    const list = (values: number[]): string =>
      `${values.map((value) => formatNumber(value, 6)).join(',')} /mm`;
    const text = table([
      ['sigmaA', list(material.sigmaA)],
      ['sigmaS', list(material.sigmaS)],
      ['g', String(material.g)],
      ['ior', String(material.ior)],
    ]);
    printResult(flags.json, material, text);
  });

for (const option of MATERIAL_FLAGS) invert.addOption(option);
