import { Command } from 'commander';
import { InputError, withSource } from '../../core/errors';
import type { Appearance } from '../../core/optics/inversion';
import { QUANTITIES } from '../../core/session/quantities';
import { withBackends } from './backends';
import { rgbFlag } from './flags';
import { MATERIAL_FLAGS, type MaterialFlags, materialFrom } from './material-flags';
import { MODEL_FLAG, readModels } from './models';
import { formatRgb, printResult, table } from './output';

export const invert = new Command('invert')
  .description('Find the coefficients that give a reflectance and a diffuse mean free path')
  .addOption(MODEL_FLAG)
  .addOption(rgbFlag('--reflectance <r,g,b>', QUANTITIES.reflectance).makeOptionMandatory())
  .addOption(rgbFlag('--dmfp <r,g,b>', QUANTITIES.dmfp).makeOptionMandatory())
  .action(async (flags: MaterialFlags & Appearance & { model: string }) => {
    const [source] = await readModels([flags.model], flags);
    if (source.kind !== 'analytic' || !source.model.invertible) {
      throw new InputError('it has no DiffuseReflectance function, which inversion needs', flags.model);
    }
    const instance = { model: source.model, parameters: source.parameters, material: materialFrom(flags) };
    const appearance = { reflectance: flags.reflectance, dmfp: flags.dmfp };
    const material = await withBackends(async (backends) =>
      (await backends.gpu()).run('invert', { instance, appearance }),
    ).catch((error: unknown) => {
      throw withSource(error, '--reflectance');
    });
    const text = table([
      ['sigmaA', `${formatRgb(material.sigmaA)} /mm`],
      ['sigmaS', `${formatRgb(material.sigmaS)} /mm`],
      ['g', String(material.g)],
      ['ior', String(material.ior)],
    ]);
    printResult(flags.json, material, text);
  });

for (const option of MATERIAL_FLAGS) invert.addOption(option);
