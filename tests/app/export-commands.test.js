import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { SLOW } from '../support/cases';
import { CLI, cli, cliJson, readPfm } from '../support/cli';
import { fixture, readJson, ROOT, scratchFile, scratchFolder } from '../support/files';
import { expectAgreement, expectRatio } from '../support/statistics';

const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;
const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));
const numbersAfter = (text, label) =>
  new RegExp(`${label}[^\\d-]*([\\d.e, -]+)`)
    .exec(text)[1]
    .match(/[\d.e-]+/g)
    .map(Number);

describe('export', () => {
  const MATERIAL = ['--sigma-a', '0.5,1,2', '--sigma-s', '1.5,3,6', '--g', 0.5, '--ior', 1.4];
  const exported = async (to, ...flags) =>
    (await cliJson(['export', '--to', to, ...MATERIAL, '--scene-unit', 'cm', ...flags])).text;

  test('gives each renderer the same extinction: 20, 40 and 80 for each cm', SLOW, async () => {
    const [pbrt, mitsuba, openpbr, blender] = await Promise.all(
      ['pbrt', 'mitsuba', 'openpbr', 'blender'].map((to) => exported(to)),
    );
    const [absorbed, scattered, [scale]] = ['"rgb sigma_a"', '"rgb sigma_s"', '"float scale"'].map((label) =>
      numbersAfter(pbrt, label),
    );
    const extinctions = [
      absorbed.map((value, c) => scale * (value + scattered[c])),
      numbersAfter(mitsuba, '"sigma_t"').map((value) => value * numbersAfter(mitsuba, '"scale"')[0]),
      numbersAfter(openpbr, 'radius_scale" type="color3"').map(
        (value) => 1 / (value * numbersAfter(openpbr, '"subsurface_radius"')[0]),
      ),
      numbersAfter(blender, 'RADIUS =').map((radius) => (4 * Math.PI) / (radius * 0.5)),
    ];
    for (const extinction of extinctions) expect(extinction).toEqual(near([20, 40, 80], 2));
    expect(Math.max(...numbersAfter(mitsuba, '"sigma_t"'))).toBe(1);
    expect(pbrt).toContain('One scene unit is 10 mm.');

    // The OpenPBR specification's own formula converts the subsurface colour back to the single-scattering albedo.
    const [color] = numbersAfter(openpbr, 'subsurface_color" type="color3"');
    const s = 4.09712 + 4.20863 * color - Math.sqrt(9.59217 + 41.6808 * color + 17.7126 * color ** 2);
    expect((1 - s * s) / (1 - 0.5 * s * s)).toBeCloseTo(0.75, 3);
  });

  test("gives Unity the d of normalized diffusion's own model, in mm", async () => {
    const { values, sceneUnit } = await cliJson(['export', '--to', 'unity', '--preset', 'marble']);
    const { sigmaA, sigmaS } = presetMaterial('marble');
    const shape = (albedo) => 1.85 - albedo + 7 * Math.abs(albedo - 0.8) ** 3;
    expect(values.scatteringDistance).toEqual(
      near(values.baseColor.map((albedo, c) => 1 / (shape(albedo) * (sigmaA[c] + sigmaS[c])))),
    );
    expect([sceneUnit, values.worldScale]).toEqual([1000, 1]);
  });

  test.skipIf(!isInstalled('blender')).each(['skin1', 'marble'])(
    'of %s, rendered in Blender, is within 5 percent of the reference',
    SLOW,
    async (preset) => {
      const script = scratchFile(
        'material.py',
        (await cliJson(['export', '--to', 'blender', '--preset', preset])).text,
      );
      const log = execFileSync(
        'blender',
        [
          '-b',
          '--factory-startup',
          '--python-exit-code',
          '1',
          '--python',
          join(ROOT, 'scripts', 'slab-in-cycles.py'),
          '--',
          script,
        ],
        { encoding: 'utf8' },
      );
      const { total } = (await cliJson(['profile', '--reference', '--preset', preset, '--seed', 2])).curves
        .reference;
      expectRatio(numbersAfter(log, 'REFLECTANCE'), total, 0.05);
    },
  );
});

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
