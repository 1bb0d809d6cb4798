import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SLOW } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { quickSession, scratchFolder } from '../support/files';
import { boxWithMaterial, flatPng, folderOf } from '../support/map-files';
import { boxObj } from '../support/meshes';
import { channelOf, mean } from '../support/pictures';

const BLUE = flatPng([40, 40, 220]);
const at = folderOf({
  ...boxWithMaterial('map_Kd green.png'),
  'bare.obj': boxObj([1, 1, 1]),
  'green.png': flatPng([40, 220, 40]),
  'blue.png': BLUE,
  'copy.png': BLUE,
});
const WALK = ['--view', 'random-walk', '--spp', 4];

async function render(...flags) {
  const out = join(scratchFolder(), 'a.pfm');
  const { warnings } = await cliJson(['render', '--size', '16x16', '--out', out, ...flags]);
  const color = [0, 1, 2].map((c) => mean(channelOf(readPfm(out), c)));
  return { out, warnings, hue: ['red', 'green', 'blue'][color.indexOf(Math.max(...color))] };
}

test('a colour map that cannot be read is an error that names it', async () => {
  const out = join(scratchFolder(), 'a.pfm');
  const { code, stderr } = await cli([
    'render',
    '--out',
    out,
    ...WALK,
    '--geometry',
    'box',
    '--color-map',
    'nowhere.png',
  ]);
  expect(stderr).toContain('nowhere.png: it cannot be read: there is no such file or folder');
  expect(code).toBe(2);
});

test("a command uses a mesh's own map only when asked", SLOW, async () => {
  const hueWith = (...flags) => render(...WALK, '--geometry', at('box.obj'), ...flags);
  expect(await hueWith()).toMatchObject({ hue: 'red', warnings: [] });
  expect(await hueWith('--color-map', 'auto')).toMatchObject({ hue: 'green', warnings: [] });
});

test('a map that cannot be shown gives a warning, and the picture without it', SLOW, async () => {
  const session = quickSession({
    geometry: { path: at('bare.obj'), name: 'bare.obj' },
    maps: { normal: { path: at('gone.png'), name: 'gone.png' }, roughness: 'auto' },
  });
  const { hue, warnings } = await render(session, ...WALK, '--color-map', at('blue.png'));
  expect(hue).toBe('red');
  expect(warnings).toEqual([
    expect.stringMatching(/gone\.png: it cannot be read: there is no such file.*normal map is left out/),
    'bare.obj: it has no roughness map of its own',
    'bare.obj: it has no texture coordinates, so the colour map blue.png is left out',
  ]);
  expect((await render('--view', 'sphere-reference', '--spp', 1, '--color-map', 'auto')).warnings).toEqual([
    expect.stringMatching(/^--color-map: it has no effect without --view cloud/),
  ]);
});

test('merge tells colour maps apart by their content', SLOW, async () => {
  const run = async (name, seed) =>
    (await render(...WALK, '--geometry', at('box.obj'), '--color-map', at(name), '--seed', seed)).out;
  const [first, copy, other] = [
    await run('blue.png', 1),
    await run('copy.png', 2),
    await run('green.png', 3),
  ];
  const out = join(scratchFolder(), 'merged.exr');
  expect((await cliJson(['merge', first, copy, '--out', out])).seeds).toEqual([1, 2]);
  expect(await cli(['merge', first, other, '--out', out])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/it was made from other meshes/),
  });
});
