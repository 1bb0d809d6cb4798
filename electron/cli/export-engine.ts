/** `export --to kernel|lut`: the model as the separable and pre-integrated views draw with it. */
import type { Command, Option } from 'commander';
import { InputError } from '../../core/errors';
import { bssrdfOf } from '../../core/job/instances';
import { RadialProfile } from '../../core/optics/profile';
import { patched } from '../../core/session/patch';
import { ENGINE_EXPORTS, ENGINE_TARGETS, type EngineTarget } from '../../core/techniques/engine-exports';
import { type EngineSource, headerLines } from '../../core/techniques/engine-source';
import { writeAtomically } from '../services/files';
import { type Backends, withBackends } from './backends';
import { commandLineDefaults } from './defaults';
import { reportSkin, skinWarnings } from './material-flags';
import { UNIT_FLAG } from './models';
import { addWarnings, checkOutput, printResult } from './output';
import { openContext } from './picture/context';
import { flagName, type PictureFlags, typedFlags } from './picture/flags';
import { modelsPatch } from './picture/models';
import { requireReference } from './picture/resources';
import { SETTING_FLAGS, settingOptions, settingsPatch } from './setting-flags';

/** The names of a target's own flags. */
function flagsOf(target: EngineTarget): string[] {
  const { settings } = ENGINE_EXPORTS[target];
  return Object.keys(SETTING_FLAGS).filter((name) =>
    SETTING_FLAGS[name].keys.some((key) => settings.includes(key)),
  );
}

/** The options that `export` needs for these targets, besides `--model`, `--out` and the material's. */
export const ENGINE_FLAGS: Option[] = [
  ...settingOptions(...ENGINE_TARGETS.flatMap(flagsOf), 'photons'),
  UNIT_FLAG,
];

// prettier-ignore
const COMMON_FLAGS = [
  'to', 'out', 'json', 'model', 'set', 'scale', 'preset', 'skin', 'sigmaA', 'sigmaS', 'g', 'ior',
];
const MODEL_KIND_FLAGS = {
  analytic: [],
  brdf: [],
  measured: ['unit'],
  reference: ['photons', 'seed', 'threads'],
};

export async function exportForEngine(parsed: { to: EngineTarget }, command: Command): Promise<void> {
  const target = parsed.to;
  const flags = typedFlags<PictureFlags>({ ...parsed }, command);
  const [{ out, json }, spec] = [flags, ENGINE_EXPORTS[target]];
  const extensions = Object.keys(spec.formats);
  if (out === undefined && !extensions.includes('.json'))
    throw new InputError(
      `the ${spec.noun} is an image, so name a file that ends in ${extensions.join(' or ')}`,
      '--out',
    );
  const extension = out === undefined ? '.json' : await checkOutput(out, extensions);

  const { source, warnings } = await withBackends((backends) => loadSource(target, flags, backends));
  const exported = spec.make(source);
  addWarnings(warnings, exported.warnings);
  const content = await exported.encode(extension);
  if (out !== undefined) await writeAtomically(out, content);
  printResult(
    json,
    { to: target, ...exported.description, ...reportSkin(source.material, json), warnings },
    out === undefined
      ? String(content).trimEnd()
      : [`Wrote ${out}`, ...headerLines(exported.description)].join('\n'),
  );
}

/** Loads the model as `render` does, so that both have the same profile. */
async function loadSource(
  target: EngineTarget,
  flags: PictureFlags,
  backends: Backends,
): Promise<{ source: EngineSource; warnings: string[] }> {
  const context = await openContext(undefined, flags, backends);
  const { resources, warnings } = context;
  const models = await modelsPatch({ needsModel: true, takesCoat: false }, context);
  const session = patched(context.session, commandLineDefaults(), settingsPatch(flags), models);
  const [[entry], { scale, technique }] = [models.models, session];

  const used = [...COMMON_FLAGS, ...flagsOf(target), ...MODEL_KIND_FLAGS[entry.kind]];
  const idle = Object.keys(flags).filter((name) => !used.includes(name));
  addWarnings(warnings, [
    ...idle.map(
      (name) => `${flagName(name)}: it has no effect on the ${ENGINE_EXPORTS[target].noun} of ${entry.name}`,
    ),
    ...skinWarnings(flags),
  ]);

  if (entry.kind === 'reference') await requireReference(session, context);
  const bssrdf = bssrdfOf({ ...resources, session }, entry);
  if (!bssrdf) throw new Error(`The model ${entry.name} was not loaded.`);
  // A table needs no GPU.
  const tabulated =
    'table' in bssrdf
      ? { ...bssrdf, warnings: [] }
      : await (await backends.gpu()).run('tabulate', { bssrdf, scale });
  addWarnings(warnings, tabulated.warnings);
  const profile = RadialProfile.ofTable(tabulated.table);
  return { source: { model: entry.name, material: bssrdf.material, profile, scale, technique }, warnings };
}
