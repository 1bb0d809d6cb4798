/** Checks that each release's commands and flags still work, and that the files they wrote are still read. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SLOW, slowUnless } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { readJson, scratchFolder } from '../support/files';
import { listCommands } from '../support/help';
import { channelOf, mean, relativeRms } from '../support/pictures';
import { brokenPromises, RELEASES, wordsOf, workingCopy } from '../support/releases';

/** JSON keys whose values may change: wording, paths, and facts of one run. */
const FREE_KEYS = new Set(['help', 'detail', 'notes', 'text', 'files', 'gpu', 'cached', 'setup', 'render']);
/** The relative tolerance for deterministic results, since drivers round differently. */
const ROUNDING = 2e-3;
/** The relative tolerance for the mean of a Monte Carlo run. */
const NOISE = 0.1;

const speed = ({ isSlow }) => slowUnless(!isSlow);
const scratchPath = (name) => join(scratchFolder(), name);

const VARIABLE_CHECKS = {
  async BSSRDF_EXPLORER_HOME(release) {
    const home = workingCopy(release);
    const [{ name, material }] = readJson(join(home, 'config', 'presets.json')).presets;
    const { values } = await cliJson(['export', '--to', 'pbrt', '--preset', name], {
      BSSRDF_EXPLORER_HOME: home,
    });
    const { sigmaA, sigmaS, g, ior } = material;
    expect(values).toMatchObject({ sigma_a: sigmaA, sigma_s: sigmaS, g, eta: ior });
  },
  async BSSRDF_EXPLORER_CACHE_MB() {
    const [home, cached] = [scratchFolder(), []];
    for (const megabytes of ['0', '1', '1']) {
      const env = { BSSRDF_EXPLORER_HOME: home, BSSRDF_EXPLORER_CACHE_MB: megabytes };
      const result = await cliJson(['cloud', 'box', '--points', 100, '--out', scratchPath('a.ptc')], env);
      cached.push(result.cached);
    }
    expect(cached).toEqual([false, false, true]);
  },
  async BSSRDF_EXPLORER_BROWSER() {
    const browser = scratchPath('no-browser');
    const { code, stderr } = await cli(['profile', '--model', 'dipole'], {
      BSSRDF_EXPLORER_BROWSER: browser,
    });
    expect([code, stderr]).toEqual([2, expect.stringContaining(browser)]);
  },
};

test('a promise is broken by a lost key, another value, a shorter list or a lost model, but by nothing new', () => {
  const promised = { scale: 2, color: [1, 2], models: [{ name: 'a', enabled: true }] };
  const after = (change) => brokenPromises({ ...promised, ...change }, promised, { tolerance: 0.01 });
  expect(after({ added: 1, scale: 2.01, models: [{ name: 'b' }, ...promised.models] })).toEqual([]);
  for (const change of [
    ...[undefined, null, 2.1, Number.NaN, '2'].map((scale) => ({ scale })),
    ...[[1], [2, 1], [1, 2, 3], null].map((color) => ({ color })),
    ...[[], [{ name: 'a', enabled: false }]].map((models) => ({ models })),
  ])
    expect(after(change), JSON.stringify(change)).not.toEqual([]);
});

describe.each(RELEASES)('$name', (release) => {
  const { folder, plan } = release;

  test('every command has its arguments and flags', async () => {
    const commands = await listCommands(async (args) => (await cli(args)).stdout);
    for (const [name, { arguments: promised, flags }] of Object.entries(release.commands)) {
      expect(commands[name]?.arguments, name).toEqual(promised);
      expect(
        flags.filter((flag) => !commands[name].flags.includes(flag)),
        name,
      ).toEqual([]);
    }
  });

  // Values are validated as they are parsed, before --help ends the command, so nothing needs to be rendered.
  test.each(Object.entries(plan.choices))('%s takes every choice', async (name, choices) => {
    const words = Object.entries(choices).flatMap(([flag, all]) => all.flatMap((each) => [flag, each]));
    expect(await cli([name, ...words, '--help'])).toMatchObject({ code: 0, stderr: '' });
    expect((await cli([name, words[0], 'unheard-of', '--help'])).code).toBe(2);
  });

  test.each(plan.variables)('%s has its effect', (name) => VARIABLE_CHECKS[name](release));

  for (const result of plan.results) {
    const { command, isNoisy } = result;
    test(`the keys${isNoisy ? '' : ' and values'} of ${command}`, speed(result), async () => {
      const isFree = (key, value) =>
        FREE_KEYS.has(key) || (typeof value === 'number' && (isNoisy || key === 'seconds'));
      const [actual, promised] = [await cliJson(wordsOf(command, folder)), release.results[command]];
      const warnings = promised.warnings && { warnings: promised.warnings.map((_, k) => actual.warnings[k]) };
      expect(brokenPromises(actual, { ...promised, ...warnings }, { tolerance: ROUNDING, isFree })).toEqual(
        [],
      );
    });
  }

  // An EXR holds a digest of its settings, so a changed default is caught even if it changes no pixel here.
  for (const { command, flags } of plan.defaults) {
    test(`${command} implies ${flags}`, SLOW, async () => {
      const written = [];
      for (const line of [command, `${command} ${flags}`]) {
        const words = wordsOf(line, folder);
        await cliJson(words);
        written.push(readFileSync(words[words.indexOf('--out') + 1]));
      }
      expect(Buffer.compare(...written)).toBe(0);
    });
  }

  for (const [name, run] of Object.entries(plan.runs)) {
    const isProfile = run.command.startsWith('profile');
    const extension = isProfile ? 'json' : 'pfm';
    const first = join(folder, 'runs', `${name}-1.${isProfile ? 'json' : 'exr'}`);
    const second = join(folder, 'runs', `${name}-2.${extension}`);
    const merged = (...files) => ['merge', ...files, '--out', scratchPath(`merged.${extension}`)];
    const runAgain = async (...flags) => {
      const out = scratchPath(`new.${extension}`);
      await cliJson([...wordsOf(run.command, folder), ...flags, '--seed', 2, '--out', out]);
      return out;
    };
    const meansOf = (path) =>
      isProfile
        ? readJson(path).curves.reference.total
        : [0, 1, 2].map((channel) => mean(channelOf(readPfm(path), channel)));

    test(
      `the runs of ${name} merge with each other and with a new one, which looks the same`,
      speed(run),
      async () => {
        const effort = isProfile
          ? readJson(second).curves.reference.photons
          : readJson(`${second}.run`).samples;
        const again = await runAgain();
        expect(Math.min(...meansOf(second))).toBeGreaterThan(0);
        expect(brokenPromises(meansOf(again), meansOf(second), { tolerance: NOISE })).toEqual([]);
        if (!run.isNoisy) expect(relativeRms(readPfm(again), readPfm(second))).toBeLessThan(ROUNDING);
        for (const other of [second, again]) {
          const { seeds, warnings, samples, curves } = await cliJson(merged(first, other));
          expect([seeds, warnings, samples ?? curves.reference.photons]).toEqual([[1, 2], [], 2 * effort]);
        }
      },
    );

    if (!run.otherSetting) continue;
    const title = `a run of ${name} does not merge with a new one with ${run.otherSetting}`;
    test(title, speed({ isSlow: run.isSlow || !run.isNoisy }), async () => {
      const { code, stderr } = await cli(merged(first, await runAgain(...run.otherSetting.split(' '))));
      expect([code, stderr]).toEqual([2, expect.stringContaining('other settings')]);
    });
  }
});
