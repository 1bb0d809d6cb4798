import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { displayedOf } from '../../core/tone';
import { SLOW } from '../support/cases';
import { CLI, cli, cliJson, isInstalled, readPfm } from '../support/cli';
import { fixture, readJson, ROOT, scratchFolder } from '../support/files';
import { expectAgreement } from '../support/statistics';

const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));

describe('merge', () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const profile = (name, seed, photons, ...flags) =>
    cliJson([
      'profile',
      '--reference',
      '--preset',
      'skin1',
      '--seed',
      seed,
      '--photons',
      photons,
      '--out',
      at(name),
      ...flags,
    ]);

  test('weighs profiles by their photons, and refuses a repeated seed or other settings', async () => {
    const [few, many] = [await profile('a.json', 1, 10_000), await profile('b.json', 2, 90_000)].map(
      ({ curves }) => curves.reference,
    );
    const { reference } = (await cliJson(['merge', at('a.json'), at('b.json'), '--out', at('ab.json')]))
      .curves;
    expect(reference.photons).toBe(100_000);
    expect(reference.single.value[3][0]).toBeCloseTo(
      0.1 * few.single.value[3][0] + 0.9 * many.single.value[3][0],
      12,
    );
    expect(reference.totalError[0] / many.totalError[0]).toBeCloseTo(Math.sqrt(0.9), 1);
    const truth = readJson(fixture('pencil-mcml.json')).cases.find(({ name }) => name === 'skin1-red');
    expectAgreement(
      { value: reference.total[0], error: reference.totalError[0] },
      truth.totalReflectance,
      truth.totalReflectanceError,
    );

    await profile('c.json', 3, 1000, '--g', 0.5);
    for (const [name, cause] of [
      ['a.json', 'the seed 1'],
      ['c.json', 'other settings'],
    ])
      expect(await cli(['merge', at('ab.json'), at(name), '--out', at('no.json')])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(cause),
      });
  });

  test('weighs pictures by their samples, from EXR and from PFM', SLOW, async () => {
    const render = (name, seed, spp) =>
      cliJson([
        'render',
        '--view',
        'sphere-model',
        '--size',
        '8x40',
        '--seed',
        seed,
        '--spp',
        spp,
        '--out',
        at(name),
      ]);
    await Promise.all([render('a.exr', 1, 1), render('b.pfm', 2, 3)]);
    await cliJson(['merge', at('a.exr'), '--out', at('a.pfm')]);
    expect(await cliJson(['merge', at('a.exr'), at('b.pfm'), '--out', at('ab.pfm')])).toMatchObject({
      samples: 4,
      seeds: [1, 2],
      warnings: [],
    });
    const [a, b, both] = ['a.pfm', 'b.pfm', 'ab.pfm'].map((name) => readPfm(at(name)).linear);
    expect(a).not.toEqual(b);
    expect([...both]).toEqual(
      near(
        [...a].map((value, k) => 0.25 * value + 0.75 * b[k]),
        6,
      ),
    );
  });

  test("gives a release's picture a view transform, and warns of a flag without effect", async () => {
    const run = fixture('release-899aaa2/runs/cloud-2.pfm');
    const flags = ['--exposure', 3, '--view-transform', 'aces', '--gamma', 1];
    const { warnings } = await cliJson(['merge', run, ...flags, '--out', at('aces.png')]);
    expect(warnings).toEqual([expect.stringMatching(/^--gamma: .* --view-transform gamma/)]);
    const expected = displayedOf(readPfm(run).linear, { exposure: 3, transform: 'aces' });
    const sorted = (bytes) => [...bytes].toSorted((a, b) => a - b);
    expect(new Set(expected).size).toBeGreaterThan(5);
    expect(sorted(decode(readFileSync(at('aces.png'))).data)).toEqual(
      sorted(expected.filter((_, k) => k % 4 < 3)),
    );
  });

  test.skipIf(!isInstalled('parallel'))("the manual's sweep runs with GNU parallel", SLOW, () => {
    const [, script] = /```sh\n(parallel [^`]*)```/.exec(
      readFileSync(join(ROOT, 'docs', 'command-line.md'), 'utf8'),
    );
    execFileSync(
      'bash',
      ['-ec', script.replaceAll('bssrdf-explorer', `${process.execPath} ${CLI}`).replace('1M', '1k')],
      { cwd: folder },
    );
    expect(readJson(at('marble.json'))).toMatchObject({
      seeds: [1, 2, 3, 4],
      curves: { reference: { photons: 4000 } },
    });
  });
});
