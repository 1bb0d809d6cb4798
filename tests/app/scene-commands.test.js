import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { SLOW } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { scratchFile, scratchFolder } from '../support/files';
import { gltfScene } from '../support/gltf-scene';
import { boxObj } from '../support/meshes';
import { channelOf, mean } from '../support/pictures';
import { ANEMONE } from '../support/rigs';
import { regionsOf } from '../support/scenes';

async function render(...flags) {
  const out = join(scratchFolder(), 'a.pfm');
  const { warnings } = await cliJson(['render', '--size', '32x32', '--out', out, ...flags]);
  return { ...readPfm(out), warnings };
}

test(
  'an object alone shows its surface unless told not to, and the same seed gives the same picture',
  SLOW,
  async () => {
    const flags = [
      '--view',
      'scene',
      '--geometry',
      scratchFile('a.obj', boxObj([3, 3, 3])),
      '--environment',
      'white',
      '--sigma-a',
      0.1,
      '--sigma-s',
      1,
      '--ior',
      1.4,
      '--scale',
      4,
      '--camera',
      '0,0,3',
      '--fov',
      10,
      '--spp',
      64,
    ];
    const [shown, again, hidden] = [
      await render(...flags),
      await render(...flags, '--renderer', 'path', '--surface', 'smooth'),
      await render(...flags, '--surface', 'none'),
    ];
    expect(Math.abs(mean(channelOf(shown, 0)) / 0.5917 - 1)).toBeLessThan(0.01);
    expect(again.linear).toEqual(shown.linear);
    // The difference is the specular reflection plus the light that passes through unscattered.
    expect(mean(channelOf(shown, 0)) - mean(channelOf(hidden, 0))).toBeCloseTo(
      1 / 36 + (35 / 36) ** 2 * Math.exp(-4.4),
      2,
    );
  },
);

test('a glTF scene has its textures the right way up: colour, emission and normals', SLOW, async () => {
  const path = scratchFile('a.glb', await gltfScene());
  const regions = regionsOf(
    await render(
      path,
      '--renderer',
      'whitted',
      '--camera',
      '0,0,50',
      '--fov',
      1.146,
      '--theta',
      60,
      '--phi',
      90,
    ),
    4,
  );
  const at = (column, rowFromTop) => regions[4 * (3 - rowFromTop) + column];
  const lit = 0.5 / Math.PI;
  expect([at(0, 0)[0] / lit, at(1, 1)[2] / lit, at(1, 1)[0] / lit]).toEqual(
    [1, 0.5, 0].map((value) => expect.closeTo(value, 0.7)),
  );
  expect(at(3, 0)[1]).toBeCloseTo(0.25, 2);
  // The normal map tilts the square's left half towards the light above, and its right half away from it.
  expect(at(0, 3)[0]).toBeGreaterThan(1.8 * lit);
  expect(at(1, 3)[0]).toBeLessThan(0.2 * lit);
});

test('flags override a session, and one that does nothing says so', async () => {
  const [own, zoomed] = [
    await render('cornell-box', '--spp', 4),
    await render('cornell-box', '--spp', 4, '--camera', '0.4,0,0', '--fov', 10, '--sampling', 'uniform'),
  ];
  const [left, , right] = regionsOf(own, 3).slice(3);
  expect([left[0] > 2 * left[1], right[1] > right[0]]).toEqual([true, true]);
  expect(mean(channelOf(zoomed, 1))).toBeGreaterThan(0);
  expect(zoomed.linear).not.toEqual(own.linear);
  expect(zoomed.warnings).toEqual(['--sampling: it has no effect without --view sphere-model']);
});

test("the error for a session's missing mesh names the file", async () => {
  const world = {
    materials: [{ name: 'a' }],
    objects: [{ name: 'b', shape: { kind: 'mesh', path: 'gone.obj' } }],
  };
  const path = scratchFile('a.bsx', JSON.stringify({ bssrdfExplorer: 1, world }));
  expect(await cliJson(['info', path])).toMatchObject({ kind: 'session', objects: 1 });
  expect(await cli(['render', path, '--out', `${path}.png`])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/gone\.obj: .*no such file/),
  });
});

test(
  '--time poses an animated file for the hybrid renderer, and --denoise filters only a PNG',
  SLOW,
  async () => {
    const posed = (time) => render(ANEMONE, '--renderer', 'hybrid', '--buffer', 'depth', '--time', time);
    const [early, later] = [await posed(1), await posed(2)];
    for (const depths of [early, later]) expect(mean(channelOf(depths, 0))).toBeGreaterThan(0);
    expect(later.linear).not.toEqual(early.linear);

    const written = async (name, ...flags) => {
      const out = join(scratchFolder(), name);
      const { warnings } = await cliJson([
        'render',
        'cornell-box',
        '--size',
        '32x32',
        '--spp',
        1,
        '--out',
        out,
        ...flags,
      ]);
      return { bytes: readFileSync(out), warnings };
    };
    const [noisy, filtered] = [await written('a.png'), await written('a.png', '--denoise')];
    const grain = ({ bytes }) =>
      mean([...decode(bytes).data].map((value, at, all) => Math.abs(value - (all[at - 3] ?? value))));
    expect(grain(filtered)).toBeLessThan(0.5 * grain(noisy));
    // A black picture has no grain either, so the mean is checked too. The tone curve is concave, so less noise gives a
    // brighter mean.
    const level = ({ bytes }) => mean(decode(bytes).data);
    expect(level(filtered)).toBeGreaterThan(0.9 * level(noisy));
    expect((await written('a.pfm', '--denoise')).warnings).toEqual([
      expect.stringMatching(/^--denoise: .* PNG/),
    ]);
  },
);
