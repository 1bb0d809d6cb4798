/** The flags shared by all commands that take a material. */
import { inFile, InputError } from '../../core/errors';
import {
  JENSEN_PRESETS,
  type Material,
  type Preset,
  PRESETS,
  sameMaterial,
  withoutSkin,
} from '../../core/optics/material';
import { parseQuantity, QUANTITIES } from '../../core/session/quantities';
import { DEFAULT_SESSION } from '../../core/session/session';
import { describeMisfit, fitSkin } from '../../core/skin/fit';
import { DEFAULT_SKIN, type Skin } from '../../core/skin/skin';
import { userPresets } from '../services/presets';
import { flag, JSON_FLAG, listFlag, numberFlag, rgbFlag } from './flags';
import { settingOptions } from './setting-flags';

export interface WorkFlags {
  json?: boolean;
  seed: number;
  threads?: number;
}

export const WORK_FLAGS = [
  ...settingOptions('seed'),
  numberFlag('--threads <n>', QUANTITIES.threads),
  JSON_FLAG,
];

export interface MaterialFlags extends WorkFlags, Partial<Material> {
  preset?: Material;
  scale: number;
  set?: string[];
  theta: number;
  phi: number;
}

function parsePreset(text: string): Material {
  const isNamed = ({ name }: Preset): boolean => name.toLowerCase() === text.toLowerCase();
  const letters = (words: string): string => words.toLowerCase().replaceAll(/[^\p{L}\d]/gu, '');
  const preset =
    JENSEN_PRESETS.find(isNamed) ??
    userPresets().find(isNamed) ??
    PRESETS.find(({ name }) => letters(name) === letters(text));
  if (preset) return preset.material;
  throw new InputError(
    `'${text}' is not one of ${[...PRESETS, ...userPresets()].map(({ name }) => name).join(', ')}`,
  );
}

function parseSkin(text: string): Skin {
  const parts = text.split(',');
  if (parts.length !== 2 && parts.length !== 3)
    throw new InputError(`write '${text}' as MELANIN,BLOOD or MELANIN,BLOOD,EUMELANIN`);
  const [melanin, blood, eumelanin = DEFAULT_SKIN.eumelanin] = parts.map((part, index) => {
    const quantity = [QUANTITIES.melanin, QUANTITIES.blood, QUANTITIES.eumelanin][index];
    return inFile(`--skin: ${quantity.label}`, () => parseQuantity(part, quantity));
  });
  return { melanin, blood, eumelanin };
}

export const SET_FLAG = listFlag('--set <name=value>', "One of the model's own parameters", String);

/** The flags that `materialFrom` reads. */
export const MEDIUM_FLAGS = [
  flag('--preset <name>', `One of your own, or ${PRESETS.map(({ name }) => name).join(', ')}`, parsePreset),
  flag(
    '--skin <melanin,blood[,eumelanin]>',
    `Two-layer spectral skin, by fractions from 0 to 1; eumelanin's share is ${DEFAULT_SKIN.eumelanin} by default`,
    parseSkin,
  ).conflicts('preset'),
  rgbFlag('--sigma-a <per-mm>', QUANTITIES.sigmaA),
  rgbFlag('--sigma-s <per-mm>', QUANTITIES.sigmaS),
  numberFlag('--g <g>', QUANTITIES.g),
  numberFlag('--ior <ratio>', QUANTITIES.ior),
];

export const MATERIAL_FLAGS = [
  ...MEDIUM_FLAGS,
  SET_FLAG,
  ...settingOptions('scale', 'theta', 'phi'),
  ...WORK_FLAGS,
];

/** The material that the flags describe. `base` supplies what no flag gives. Changing a skin's medium leaves only that medium. */
export function materialFrom(flags: Partial<MaterialFlags>, base = DEFAULT_SESSION.material): Material {
  const preset = flags.skin ? fitSkin(flags.skin).material : (flags.preset ?? base);
  const { sigmaA = preset.sigmaA, sigmaS = preset.sigmaS, g = preset.g, ior = preset.ior } = flags;
  const material = { sigmaA, sigmaS, g, ior };
  return preset.skin && sameMaterial(material, preset) ? { ...material, skin: preset.skin } : material;
}

/** The warning for a --skin that other flags have turned into a plain medium. */
export function skinWarnings(flags: Partial<MaterialFlags>): string[] {
  return flags.skin && !materialFrom(flags).skin
    ? [
        '--skin: the other material flags change its fitted medium, which is used in place of the spectral layers',
      ]
    : [];
}

/** Says how well a skin's medium fits it: on standard error, or with --json in the keys that this returns. */
export function reportSkin({ skin }: Material, json: boolean | undefined): { skin?: object } {
  if (!skin) return {};
  const fit = fitSkin(skin);
  if (!json) process.stderr.write(`skin: ${describeMisfit(fit)}\n`);
  const { reflectance, profileError } = fit;
  return { skin: { ...skin, reflectance, medium: withoutSkin(fit.material), profileError } };
}
