/** The flags shared by all commands that take a material. */
import { InputError } from '../../core/errors';
import { type Material, PRESETS } from '../../core/optics/material';
import { QUANTITIES } from '../../core/session/quantities';
import { DEFAULT_SESSION } from '../../core/session/session';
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
  const isNamed = ({ name }: { name: string }): boolean => name.toLowerCase() === text.toLowerCase();
  const preset = PRESETS.find(isNamed) ?? userPresets().find(isNamed);
  if (preset) return preset.material;
  throw new InputError(
    `'${text}' is not one of ${[...PRESETS, ...userPresets()].map(({ name }) => name).join(', ')}`,
  );
}

export const MATERIAL_FLAGS = [
  flag('--preset <name>', `One of your own, or ${PRESETS.map(({ name }) => name).join(', ')}`, parsePreset),
  rgbFlag('--sigma-a <per-mm>', QUANTITIES.sigmaA),
  rgbFlag('--sigma-s <per-mm>', QUANTITIES.sigmaS),
  numberFlag('--g <g>', QUANTITIES.g),
  numberFlag('--ior <ratio>', QUANTITIES.ior),
  listFlag('--set <name=value>', "One of the model's own parameters", String),
  ...settingOptions('scale', 'theta', 'phi'),
  ...WORK_FLAGS,
];

/** The material that the flags describe. `base` supplies what neither a preset nor a flag gives. */
export function materialFrom(flags: Partial<MaterialFlags>, base = DEFAULT_SESSION.material): Material {
  const preset = flags.preset ?? base;
  const { sigmaA = preset.sigmaA, sigmaS = preset.sigmaS, g = preset.g, ior = preset.ior } = flags;
  return { sigmaA, sigmaS, g, ior };
}
