import { Command } from 'commander';
import { InputError } from '../../core/errors';
import { sweepToSvg } from '../../core/sweep/heat-map-svg';
import { materialOfMedium } from '../../core/sweep/media';
import type { ModelBins } from '../../core/sweep/bins';
import {
  cellOf,
  describeNoise,
  faultWarnings,
  summaryRows,
  type Sweep,
  sweepToCsv,
} from '../../core/sweep/sweep';
import { writeAtomically } from '../services/files';
import { withBackends } from './backends';
import { DEFAULT_MODEL } from './defaults';
import { listFlag } from './flags';
import { SET_FLAG, WORK_FLAGS } from './material-flags';
import { checkNamesDiffer, type ModelFlags, type ModelSource, readModels } from './models';
import { addWarnings, alignColumns, checkOutput, printResult } from './output';
import {
  MEDIA_FLAGS,
  type MediaFlags,
  mediaFrom,
  PRECISION_FLAGS,
  type PrecisionFlags,
  referencesOf,
} from './sweep-media';

interface SweepFlags extends MediaFlags, PrecisionFlags, ModelFlags {
  model?: string[];
  out?: string;
}

interface SweepResult {
  models: Sweep;
  seconds: number;
  warnings: string[];
}

const WRITERS: Record<string, (result: SweepResult) => string> = {
  '.csv': ({ models }) => sweepToCsv(Object.entries(models)),
  '.svg': ({ models }) => sweepToSvg(models),
  '.json': (result) => `${JSON.stringify(result)}\n`,
};

export const sweep = new Command('sweep')
  .description("Models' errors against the reference, over reduced albedo, g and the index")
  .addOption(
    listFlag('--model <name|file>', `A bundled model or a .bssrdf file (default: ${DEFAULT_MODEL})`, String),
  )
  .option('--out <file>', '.csv, .json or .svg')
  .action(run);

for (const option of [...MEDIA_FLAGS, ...PRECISION_FLAGS, SET_FLAG, ...WORK_FLAGS]) sweep.addOption(option);

async function run(flags: SweepFlags): Promise<void> {
  const extension = flags.out && (await checkOutput(flags.out, Object.keys(WRITERS)));
  const sources = analyticOnly(await readModels([...new Set(flags.model ?? [DEFAULT_MODEL])], flags));
  const media = mediaFrom(flags);
  const materials = media.map((medium) => materialOfMedium(medium));
  const result: SweepResult = {
    models: {},
    seconds: 0,
    warnings: sources.flatMap(({ warnings }) => warnings),
  };

  await withBackends(async (backends) => {
    const page = await backends.gpu();
    const start = performance.now();
    // The models run first, so that one that does not compile fails before the long tracing.
    const evaluated: ModelBins[][] = [];
    for (const { model, parameters } of sources)
      evaluated.push(await page.run('binPowers', { instance: { model, parameters }, materials }));
    const { references, warnings } = await referencesOf(materials, flags, backends);
    addWarnings(result.warnings, warnings);
    result.models = Object.fromEntries(
      sources.map(({ name }, index) => [
        name,
        media.map((medium, k) => cellOf(medium, evaluated[index][k], references[k])),
      ]),
    );
    for (const [index, { model }] of sources.entries())
      addWarnings(result.warnings, faultWarnings(evaluated[index], model.file));
    result.seconds = (performance.now() - start) / 1000;
  });

  if (flags.out && extension) await writeAtomically(flags.out, WRITERS[extension](result));
  const summary = `${alignColumns(summaryRows(result.models))}\n${describeNoise(Object.values(result.models)[0])}`;
  printResult(flags.json, result, flags.out ? `${summary}\nWrote ${flags.out}` : summary);
}

function analyticOnly(sources: ModelSource[]): Extract<ModelSource, { kind: 'analytic' }>[] {
  checkNamesDiffer(sources);
  return sources.map((source) => {
    if (source.kind !== 'analytic')
      throw new InputError(`'${source.name}' is not a .bssrdf model, so it cannot be swept`, '--model');
    return source;
  });
}
