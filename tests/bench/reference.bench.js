/** Set MCML to the path of that program; docs/performance.md says how to build it. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { nonEmpty } from '../support/cases';
import { cliJson } from '../support/cli';
import { fixture, parseContent, readJson, scratchFolder } from '../support/files';
import { mciText } from '../support/mcml';
import { mean } from '../support/pictures';
import { bundled, runNode } from './support/programs';
import { against, duration, machine, report } from './support/report';

const RUNS = 24;
/** The RMS relative error of the rings, above which agreement within the errors would say little. */
const MAX_RING_ERROR = 0.05;
const PHOTONS = {
  'skin1-red': [100_000, 16e6],
  'marble-green': [20_000, 4e6],
  'forward-tissue': [25_000, 4e6],
};
const cases = nonEmpty(readJson(fixture('pencil-mcml.json')).cases.filter(({ name }) => name in PHOTONS));

/** MCML reports no errors, so they come from the scatter between runs. It seeds itself from the clock's second. */
async function runMcml(run) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'in.mci'), mciText({ ...run, photons: PHOTONS[run.name][0] }));
  const profiles = [];
  let seconds = 0;
  while (profiles.length < RUNS) {
    await new Promise((done) => setTimeout(done, 1010 - (Date.now() % 1000)));
    const start = performance.now();
    execFileSync(resolve(process.env.MCML), ['in.mci'], { cwd: folder, stdio: 'ignore' });
    seconds += (performance.now() - start) / 1000;
    profiles.push((await parseContent(readFileSync(join(folder, 'out.mco')), 'out.mco')).profile.value);
  }
  const rings = profiles[0].map((_, ring) => profiles.map((profile) => profile[ring][0]));
  const error = rings.map((values) =>
    Math.sqrt(mean(values.map((each) => (each - mean(values)) ** 2)) / (RUNS - 1)),
  );
  return { seconds, value: rings.map(mean), error };
}

async function runOurs({ name, layers: [{ ior, sigmaA, sigmaS, g }], binWidth }, threads, ...extras) {
  const flags = [
    '--layer',
    [ior, sigmaA, sigmaS, g, 'inf'],
    '--bin-width',
    binWidth,
    '--photons',
    PHOTONS[name][1],
    '--threads',
    threads,
    ...extras,
  ];
  const results = [];
  for (let run = 0; run < 3; run++) results.push(await cliJson(['profile', ...flags]));
  const { seconds, curves } = results.toSorted((a, b) => a.seconds - b.seconds)[1];
  return {
    seconds,
    value: curves.reference.value.map(([red]) => red),
    error: curves.reference.error.map(([red]) => red),
  };
}

/** The time to reach an RMS relative error of 1% over the 40 rings. Errors fall as the root of the time. */
const secondsToOnePercent = ({ seconds, error }, truth) =>
  (seconds * mean(error.map((each, ring) => (each / truth[ring]) ** 2))) / 0.01 ** 2;

test.skipIf(!process.env.MCML).each(cases)(
  'the reference against MCML, with MCML set to its path: $name',
  async (run) => {
    const [mcml, one, two] = [await runMcml(run), await runOurs(run, 1), await runOurs(run, 2)];
    const [theirs, ours] = [mcml, one].map((result) => secondsToOnePercent(result, one.value));
    console.log(
      `${machine()}\n${run.name}, to 1% RMS error: MCML ${theirs.toFixed(1)} s, one thread ${ours.toFixed(2)} s: ` +
        `${against(theirs / ours, 15)}; again on two threads ${against(one.seconds / two.seconds, 1.8)}`,
    );
    const deviations = one.value.map(
      (value, ring) => (value - mcml.value[ring]) / Math.hypot(one.error[ring], mcml.error[ring]),
    );
    expect(Math.sqrt(mean(deviations.map((each) => each ** 2)))).toBeLessThan(1.6);
    const variances = one.value.map(
      (value, ring) => (one.error[ring] ** 2 + mcml.error[ring] ** 2) / value ** 2,
    );
    expect(Math.sqrt(mean(variances))).toBeLessThan(MAX_RING_ERROR);
  },
);

test.each(cases)('the cost of exit angles and of fluence: $name', async (run) => {
  const plain = await runOurs(run, 1);
  for (const flag of ['--exit-angles', '--fluence']) {
    const { seconds, value, error } = await runOurs(run, 1, flag);
    report([`${run.name}, ${flag}: ${(seconds / plain.seconds).toFixed(2)} times as long`]);
    const deviations = value.map(
      (each, ring) => (each - plain.value[ring]) / Math.hypot(error[ring], plain.error[ring]),
    );
    expect(Math.sqrt(mean(deviations.map((each) => each ** 2)))).toBeLessThan(1.6);
  }
});

test.each(cases)(
  'a new curve after a change of σa or σs, against a fresh run: $name',
  async ({ name, layers: [layer], binWidth }) => {
    const results = runNode(
      await bundled('reweighting.js', true),
      JSON.stringify({ layer, reach: 40 * binWidth }),
    );
    report(
      results.map(
        ({ change, seconds, freshSeconds }) =>
          `${name}, ${change}: ${duration(seconds)} against ${duration(freshSeconds)}, ${against(freshSeconds / seconds, 20)}`,
      ),
    );
    for (const { deviation, relativeError } of nonEmpty(results)) {
      expect(deviation).toBeLessThan(1.6);
      expect(relativeError).toBeLessThan(MAX_RING_ERROR);
    }
  },
);
