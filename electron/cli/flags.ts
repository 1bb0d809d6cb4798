import { resolve } from 'node:path';
import { Option } from 'commander';
import type { FileRef } from '../../core/bridge';
import { inFile, InputError } from '../../core/errors';
import { type Material, PRESETS } from '../../core/optics/material';
import { type Rgb, rgb } from '../../core/optics/rgb';
import { parseQuantity, QUANTITIES, type Quantity } from '../../core/session/quantities';
import { DEFAULT_SESSION } from '../../core/session/session';
import { ownPresets } from '../services/presets';

export const ANY_NUMBER: Quantity = { label: '', help: '', unit: '', limits: [-1e30, 1e30] };

/** A flag whose errors name it. */
export function flag<T>(usage: string, help: string, parse: (text: string, previous?: T) => T): Option {
  return new Option(usage, help).argParser<T>((text, previous) =>
    inFile(usage.split(' ')[0], () => parse(text, previous)),
  );
}

export function numberFlag(usage: string, quantity: Quantity): Option {
  return flag(usage, quantity.help, (text) => parseQuantity(text, quantity));
}

export function rgbFlag(usage: string, quantity: Quantity): Option {
  return flag(usage, `${quantity.help} (one number or R,G,B)`, (text) => parseRgb(text, quantity));
}

export function choiceFlag(usage: string, help: string, choices: readonly string[]): Option {
  return flag(usage, `${help}: ${choices.join(', ')}`, (text) => parseChoice(text, choices));
}

export function parseChoice(text: string, choices: readonly string[]): string {
  if (choices.includes(text.toLowerCase())) return text.toLowerCase();
  throw new InputError(`'${text}' is not one of ${choices.join(', ')}`);
}

export function parseRgb(text: string, quantity: Quantity): Rgb {
  const parts = text.split(',');
  if (parts.length !== 1 && parts.length !== 3)
    throw new InputError(`'${text}' must be one number or three, as R,G,B`);
  return rgb((c) => parseQuantity(parts[c % parts.length], quantity));
}

/** Messages name a file as the user did. */
export function fileArgument(path: string): FileRef {
  return { path: resolve(path), name: path };
}

export const JSON_FLAG = new Option('--json', 'Print one JSON object and nothing else');

export interface WorkFlags {
  json?: boolean;
  seed: number;
  threads?: number;
}

export const WORK_FLAGS = [
  numberFlag('--seed <n>', QUANTITIES.seed).default(DEFAULT_SESSION.cloud.seed),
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
  const preset = PRESETS.find(isNamed) ?? ownPresets().find(isNamed);
  if (preset) return preset.material;
  throw new InputError(
    `'${text}' is not one of ${[...PRESETS, ...ownPresets()].map(({ name }) => name).join(', ')}`,
  );
}

export const MATERIAL_FLAGS = [
  flag('--preset <name>', `One of your own, or ${PRESETS.map(({ name }) => name).join(', ')}`, parsePreset),
  rgbFlag('--sigma-a <per-mm>', QUANTITIES.sigmaA),
  rgbFlag('--sigma-s <per-mm>', QUANTITIES.sigmaS),
  numberFlag('--g <g>', QUANTITIES.g),
  numberFlag('--ior <ratio>', QUANTITIES.ior),
  numberFlag('--scale <mm>', QUANTITIES.scale).default(DEFAULT_SESSION.scale),
  listFlag('--set <name=value>', "One of the model's own parameters", String),
  numberFlag('--theta <deg>', QUANTITIES.theta).default(0),
  numberFlag('--phi <deg>', QUANTITIES.phi).default(0),
  ...WORK_FLAGS,
];

/** `base` fills in what neither a preset nor a flag gives. */
export function materialFrom(flags: MaterialFlags, base = DEFAULT_SESSION.material): Material {
  const preset = flags.preset ?? base;
  const { sigmaA = preset.sigmaA, sigmaS = preset.sigmaS, g = preset.g, ior = preset.ior } = flags;
  return { sigmaA, sigmaS, g, ior };
}

/** For a flag that may repeat. */
export function listFlag<T>(usage: string, help: string, parse: (text: string) => T): Option {
  return flag<T[]>(usage, `${help}; may repeat`, (text, others = []) => [...others, parse(text)]);
}
