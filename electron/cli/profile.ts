import { Command } from 'commander';
import { inFile, InputError } from '../../core/errors';
import type { Material } from '../../core/optics/material';
import { RadialProfile } from '../../core/optics/profile';
import { rgb } from '../../core/optics/rgb';
import { suggestedRadius } from '../../core/profiles/extent';
import { measuredTable } from '../../core/profiles/tables';
import { parseQuantity, QUANTITIES, type Quantity } from '../../core/session/quantities';
import { REFERENCE } from '../../core/session/session';
import { experimentOn, slabOf, topMaterial } from '../../core/transport/medium';
import { digest } from '../services/files';
import { type Backends, withBackends } from './backends';
import { EXTRA_FLAGS, type ExtraFlags, extrasFrom } from './extra-flags';
import { extraResults } from './extra-results';
import { flag, listFlag, numberFlag } from './flags';
import { MATERIAL_FLAGS, materialFrom, reportSkin, skinWarnings } from './material-flags';
import {
  checkNamesDiffer,
  MODEL_HELP,
  type ModelFlags,
  type ModelSource,
  readModels,
  UNIT_FLAG,
} from './models';
import { checkOutput, formatRgb, printResult, printWarnings, table } from './output';
import {
  PROFILE_EXTENSIONS,
  type ProfileCurve,
  type ProfileResult,
  profileTables,
  referenceCurve,
  writeProfile,
} from './profile-curves';
import { LAYER_FLAGS, mediumFrom, type ReferenceFlags, TRACE_FLAGS, traceReference } from './reference';

interface ProfileFlags extends ReferenceFlags, ModelFlags, ExtraFlags {
  model?: string[];
  reference?: boolean;
  bins: number;
  binWidth?: number;
  radii?: number[];
  out?: string;
}

const BINS: Quantity = {
  label: 'Radial bins',
  help: 'The number of radial bins, all of equal width',
  unit: '',
  limits: [1, 10_000],
  integer: true,
};
const BIN_WIDTH: Quantity = {
  ...QUANTITIES.thickness,
  help: 'The width of a radial bin (default: such that the bins hold nearly all the light)',
};
const RADIUS: Quantity = { ...QUANTITIES.thickness, limits: [0, 1e9] };

export const profile = new Command('profile')
  .description('Radial profiles of models and of the Monte Carlo reference')
  .addOption(listFlag('--model <name|file>', MODEL_HELP, String))
  .option(
    '--reference',
    'Add the Monte Carlo reference (implied by --layer, --layers, --fluence and --exit-angles)',
  )
  .addOption(numberFlag('--bins <n>', BINS).default(40))
  .addOption(numberFlag('--bin-width <mm>', BIN_WIDTH))
  .addOption(
    flag('--radii <a,b,…>', 'Radii in mm, in place of bins of equal width', (text) =>
      text.split(',').map((part) => parseQuantity(part, RADIUS)),
    ).conflicts(['bins', 'binWidth']),
  )
  .option('--out <file>', '.csv, .json or .svg')
  .action(run);

for (const option of [...EXTRA_FLAGS, ...TRACE_FLAGS, ...LAYER_FLAGS, UNIT_FLAG, ...MATERIAL_FLAGS])
  profile.addOption(option);

async function run(flags: ProfileFlags): Promise<void> {
  if (flags.out) await checkOutput(flags.out, PROFILE_EXTENSIONS);
  if (Math.abs(flags.theta) >= 90)
    throw new InputError('on a slab it is measured from the normal, and must be below 90°', '--theta');
  const medium = await mediumFrom(flags);
  const sources = await sourcesOf(flags);
  // Models use the top layer's material, with the material flags applied over it.
  const material = materialFrom(flags, topMaterial(medium));
  if (sources.some(({ kind }) => kind === 'analytic'))
    inFile('--theta', () => experimentOn(slabOf(material), 0, flags.theta));
  const width = flags.binWidth ?? suggestedRadius(medium) / flags.bins;
  const radius =
    flags.radii ??
    Array.from({ length: flags.bins }, (_, bin) => Number(((bin + 0.5) * width).toPrecision(14)));
  const multipleOnly = flags.multipleOnly ?? false;
  const extras = extrasFrom(flags, medium);
  // Without extra tallies the digest is that of earlier releases, whose results must still merge.
  const setup = [
    medium,
    flags.theta,
    radius,
    flags.radii !== undefined,
    multipleOnly,
    ...Object.values(extras),
  ];

  const result: ProfileResult = {
    radius,
    curves: {},
    seconds: 0,
    seeds: [flags.seed],
    setup: digest(JSON.stringify(setup)),
    warnings: sources.flatMap(({ warnings }) => warnings),
  };
  await withBackends(async (backends) => {
    if (sources.some(({ kind }) => kind === 'analytic')) await backends.gpu();
    const tracer = sources.some(({ kind }) => kind === 'reference')
      ? await backends.tracer(flags)
      : undefined;
    const start = performance.now();
    for (const source of sources) {
      if (source.kind !== 'reference')
        result.curves[source.name] = await modelCurve(source, material, radius, flags.theta, backends);
    }
    if (tracer) {
      const tallies = await traceReference(
        medium,
        flags.radii ? 'fine' : { width, count: flags.bins },
        flags,
        tracer,
        extras,
      );
      result.curves[REFERENCE] = {
        ...referenceCurve(tallies, radius, multipleOnly),
        ...extraResults(tallies, extras, medium, multipleOnly),
      };
    }
    result.seconds = (performance.now() - start) / 1000;
  });

  const faulty = Object.entries(result.curves).filter(
    ([, { value }]) => !value.flat().every(Number.isFinite),
  );
  const warnings = [
    ...skinWarnings(flags),
    ...faulty.map(
      ([name]) => `${name}: with this material it gives NaN or infinity at some radii, which have no value`,
    ),
  ];
  result.warnings.push(...warnings);
  printWarnings(warnings);
  Object.assign(result, reportSkin(material, flags.json));
  const written = flags.out ? await writeProfile(flags.out, result) : undefined;
  const totals = table(
    Object.entries(result.curves).map(([name, { total, absorption }]) => [
      name,
      `total reflectance ${formatRgb(total, 5)}${absorption ? `, absorbed ${formatRgb(absorption.total, 5)}` : ''}`,
    ]),
  );
  printResult(flags.json, result, written ? `${totals}\nWrote ${written.join(', ')}` : profileTables(result));
}

async function sourcesOf(flags: ProfileFlags): Promise<ModelSource[]> {
  const names = new Set(flags.model);
  if (flags.reference || flags.layer || flags.layers || flags.fluence || flags.exitAngles)
    names.add(REFERENCE);
  const sources = await readModels(names.size > 0 ? [...names] : ['dipole'], flags);
  checkNamesDiffer(sources);
  return sources;
}

async function modelCurve(
  source: Exclude<ModelSource, { kind: 'reference' }>,
  material: Material,
  radii: number[],
  theta: number,
  backends: Backends,
): Promise<ProfileCurve> {
  if (source.kind === 'measured') {
    const curve = RadialProfile.ofTable(measuredTable(source.profile));
    return { value: radii.map((radius) => rgb((c) => curve.at(radius, c))), total: curve.total() };
  }
  const page = await backends.gpu();
  const instance = { model: source.model, parameters: source.parameters, material };
  return {
    value: await page.run('evaluate', { instance, radii, theta }),
    total: await page.run('total', { instance, theta }),
  };
}
