/** Fits bssrdfs/fitted-exponentials.bssrdf to the reference. scripts/fit-exponentials.js runs this. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { messageOf } from '../../core/errors';
import { sumOf } from '../../core/numbers';
import { COUNT, QUANTITIES } from '../../core/session/quantities';
import { formatPercent } from '../../core/sweep/sweep';
import { numberFlag } from '../../electron/cli/flags';
import { checkOutput, withProgress } from '../../electron/cli/output';
import { writeAtomically } from '../../electron/services/files';
import { APP_ROOT } from '../../electron/services/paths';
import { fitLobes, OUTPUT_NAMES, shapeError } from './lobes';
import { fitTotal, totalError } from './total';
import { type TrainingMedium, trainingSet } from './training-set';

const MODEL = join(APP_ROOT, 'bssrdfs', 'fitted-exponentials.bssrdf');
const TABLE = /(?<=float\[\]\(\r?\n)[^;]*(?=\);)/;
const PER_LINE = 10;

function tableOf(rows: number[][]): string {
  const names = ['the total', ...OUTPUT_NAMES];
  const blocks = rows.map((row, index) => {
    const cells = row.map((value) => value.toFixed(4).padStart(8));
    const lines = Array.from({ length: Math.ceil(cells.length / PER_LINE) }, (_, line) =>
      cells.slice(line * PER_LINE, (line + 1) * PER_LINE).join(','),
    );
    return `    // ${names[index]}\n   ${lines.join(',\n   ')}`;
  });
  return `${blocks.join(',\n')}\n`;
}

function report(name: string, media: TrainingMedium[], errorOf: (medium: TrainingMedium) => number): string {
  const errors = media.filter(({ isInner }) => isInner).map(errorOf);
  const [mean, worst] = [sumOf(errors) / errors.length, Math.max(...errors)];
  return `${name}: mean ${formatPercent(mean)}, worst ${formatPercent(worst)}, with the reference's noise\n`;
}

async function run({ seed, media: count, out }: { seed: number; media: number; out: string }): Promise<void> {
  await checkOutput(out, ['.bssrdf']);
  const media = await withProgress((show) =>
    trainingSet(seed, count, (fraction) => show({ stage: 'Tracing the reference', fraction })),
  );
  const [total, lobes] = [fitTotal(media), fitLobes(media, seed)];
  await writeAtomically(out, readFileSync(MODEL, 'utf8').replace(TABLE, tableOf([...total, ...lobes])));
  process.stdout.write(
    report('Error of the total', media, (medium) => totalError(total, medium)) +
      report('Error of the shape', media, (medium) => shapeError(lobes, medium)) +
      `Wrote ${out}\n`,
  );
}

new Command('fit-exponentials')
  .addOption(numberFlag('--seed <n>', QUANTITIES.seed).default(1))
  .addOption(
    numberFlag('--media <n>', {
      ...COUNT,
      label: 'Media',
      help: 'How many media are fitted',
      limits: [150, 1e5],
    }).default(600),
  )
  .option('--out <file>', 'The model to write', MODEL)
  .action(run)
  .parseAsync()
  .catch((error: unknown) => {
    process.stderr.write(`error: ${messageOf(error)}\n`);
    process.exitCode = 1;
  });
