import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option } from 'commander';
import type { BoundModel, FileRef } from '../../core/bridge';
import { inFile, InputError } from '../../core/errors';
import { type Model, modelName } from '../../core/language/model';
import { parseBoolean, type ParameterValues } from '../../core/language/parameters';
import { type Material, PRESETS } from '../../core/optics/material';
import { type Rgb, rgb } from '../../core/optics/rgb';
import { parseQuantity, QUANTITIES, type Quantity } from '../../core/session/quantities';
import { DEFAULT_SESSION } from '../../core/session/session';
import { parseAs } from '../formats/registry';
import { readInput } from '../services/files';
import { bundledModels } from '../services/paths';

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
  return flag(usage, `${help}: ${choices.join(', ')}`, (text) => {
    if (choices.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InputError(`'${text}' is not one of ${choices.join(', ')}`);
  });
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
  preset?: string;
  scale: number;
  set?: string[];
  theta: number;
  phi: number;
}

export const MATERIAL_FLAGS = [
  choiceFlag(
    '--preset <name>',
    'A measured material',
    PRESETS.map(({ name }) => name),
  ),
  rgbFlag('--sigma-a <per-mm>', QUANTITIES.sigmaA),
  rgbFlag('--sigma-s <per-mm>', QUANTITIES.sigmaS),
  numberFlag('--g <g>', QUANTITIES.g),
  numberFlag('--ior <ratio>', QUANTITIES.ior),
  numberFlag('--scale <mm>', QUANTITIES.scale).default(DEFAULT_SESSION.scale),
  flag<string[]>(
    '--set <name=value>',
    "One of the model's own parameters; may repeat",
    (text, others = []) => [...others, text],
  ),
  numberFlag('--theta <deg>', QUANTITIES.theta).default(0),
  numberFlag('--phi <deg>', QUANTITIES.phi).default(0),
  ...WORK_FLAGS,
];

export const MODEL_FLAG = new Option('--model <name|file>', 'A bundled model or a .bssrdf file').default(
  'dipole',
);

export function materialFrom(flags: MaterialFlags): Material {
  const base = PRESETS.find(({ name }) => name === flags.preset)?.material ?? DEFAULT_SESSION.material;
  const { sigmaA = base.sigmaA, sigmaS = base.sigmaS, g = base.g, ior = base.ior } = flags;
  return { sigmaA, sigmaS, g, ior };
}

export async function readModel(nameOrPath: string): Promise<Model> {
  const bundled = bundledModels();
  const file = bundled.find(({ name }) => modelName(name) === nameOrPath) ?? fileArgument(nameOrPath);
  if (!/[./\\]/.test(nameOrPath) && !existsSync(file.path)) {
    const names = bundled.map(({ name }) => modelName(name)).join(', ');
    throw new InputError(`'${nameOrPath}' is neither a file nor one of ${names}`, '--model');
  }
  return parseAs('bssrdf', await readInput(file), file.name).model;
}

export async function bindModel(flags: MaterialFlags & { model: string }): Promise<BoundModel> {
  const model = await readModel(flags.model);
  const parameters = Object.fromEntries(
    (flags.set ?? []).map((text) => inFile('--set', () => parseSetting(text, model))),
  );
  return { model, material: materialFrom(flags), parameters };
}

function parseSetting(text: string, model: Model): [string, ParameterValues[string]] {
  const [, name, value] = /^\s*(\w+)\s*=(.*)$/.exec(text) ?? [];
  if (!name) throw new InputError(`write '${text}' as Name=VALUE`);
  const parameter = model.parameters.find((each) => each.name === name);
  if (!parameter) {
    const known = model.parameters.map((each) => each.name).join(', ') || 'none';
    throw new InputError(`${model.file} has no parameter '${name}'; it has ${known}`);
  }
  return inFile(`--set ${name}`, () => {
    if (parameter.type === 'color') return [name, parseRgb(value, ANY_NUMBER)];
    if (parameter.type === 'float')
      return [name, parseQuantity(value, { ...ANY_NUMBER, limits: [parameter.min, parameter.max] })];
    const truth = parseBoolean(value.trim());
    if (truth === undefined) throw new InputError(`'${value}' is not 0, 1, true or false`);
    return [name, truth];
  });
}
