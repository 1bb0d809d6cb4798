import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { TYPED_BLENDER } from '../../core/exports/blender-typed';
import { srgbToLinear } from '../../core/optics/rgb';
import { SLOW } from '../support/cases';
import { cli, cliJson, isInstalled } from '../support/cli';
import { GLOWS } from '../support/exports';
import { ROOT, scratchFile } from '../support/files';
import { flatPng, folderOf } from '../support/map-files';
import { expectRatio } from '../support/statistics';

const numbersAfter = (text, label) =>
  new RegExp(`${label}[^\\d-]*([\\d.e, -]+)`)
    .exec(text)[1]
    .match(/[\d.e-]+/g)
    .map(Number);

test('the targets that take a mean free path get the same one: 1/20, 1/40 and 1/80 cm', SLOW, async () => {
  const flags = ['--sigma-a', '0.5,1,2', '--sigma-s', '1.5,3,6', '--g', 0.5, '--scene-unit', 'cm'];
  const [pbrt, mitsuba, openpbr] = await Promise.all(
    ['pbrt', 'mitsuba', 'openpbr'].map(async (to) => (await cliJson(['export', '--to', to, ...flags])).text),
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
  ];
  for (const extinction of extinctions) expectRatio(extinction, [20, 40, 80], 1e-5);
  expect(Math.max(...numbersAfter(mitsuba, '"sigma_t"'))).toBe(1);
  expect(pbrt).toContain('One scene unit is 10 mm.');
});

test('--color-map names the image, or says why it cannot', SLOW, async () => {
  const at = folderOf({ 'skin.png': flatPng([200, 150, 120]), 'broken.png': 'no picture' });
  const run = (to, map, ...flags) => cli(['export', '--to', to, '--color-map', map, ...flags]);
  const { stdout } = await run('unreal', at('skin.png'), '--out', at('skin.txt'));
  expect(stdout).toMatch(/^Wrote .*\n.*unconfirmed.* will show the reference's total and width, but/);
  expect(readFileSync(at('skin.txt'), 'utf8')).toContain(`Base Color: ${at('skin.png')}`);
  expect((await run('mitsuba', at('skin.png'))).stderr).toContain('warning: The colour map is left out');
  for (const [map, cause] of [
    [at('broken.png'), 'broken.png'],
    ['auto', 'no mesh'],
  ])
    expect(await run('unity', map)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

describe.skipIf(!isInstalled('blender'))('rendered in Blender', () => {
  async function drawn({ text, reference }, samples = 128) {
    const measure = join(ROOT, 'scripts', 'shadow-edge-in-cycles.py');
    const args = ['-b', '--factory-startup', '--python-exit-code', '1', '--python', measure];
    const { stdout } = await promisify(execFile)('blender', [
      ...args,
      '--',
      scratchFile('material.py', text),
      reference.width.join(),
      String(samples),
    ]);
    return JSON.parse(/^MEASURED (.*)/m.exec(stdout)[1]);
  }
  const exported = (...flags) => cliJson(['export', '--to', 'blender', ...flags]);

  // Cycles' noise is about 0.4% in a total and 1% in a width.
  function expectAsPredicted(shown, { reference, predicted }) {
    for (const key of ['total', 'width'])
      expectRatio(
        shown[key],
        reference[key].map((value, c) => value * predicted[key][c]),
        key === 'total' ? 0.03 : 0.05,
      );
  }

  const OTHER_INDICES = [{ flags: '--preset skin2 --ior 1.1' }, { flags: '--preset skin2 --ior 1.6' }];
  test.each([...GLOWS, ...OTHER_INDICES])(
    "$flags has the reference's total and width",
    SLOW,
    async (glow) => {
      const result = await exported(...glow.flags.split(' '));
      const shown = await drawn(result);
      const { total = result.reference.total, width = result.reference.width } = glow;
      expectRatio(shown.total, total, 0.03);
      expectRatio(shown.width, width, 0.1);
      expectAsPredicted(shown, result);
    },
  );

  test('a white that Cycles cannot reach is as dark as predicted', SLOW, async () => {
    const result = await exported('--preset', 'spectralon');
    expect(result.predicted.total[0]).toBeLessThan(0.95);
    expectAsPredicted(await drawn(result), result);
  });

  test.each([
    ['RANDOM_WALK', 1],
    ['BURLEY', 2],
  ])('typed values of the method %s show what Cycles draws', SLOW, async (name, method) => {
    const fields = { Color: [0.8, 0.4, 0.1], Radius: [1, 0.3, 0.6], Scale: 0.005, Anisotropy: 0.4, IOR: 1.5 };
    const { edges } = await TYPED_BLENDER.read(fields, {
      version: 0,
      method,
      unit: 1000,
      sampling: { seed: 1 },
    });
    const reference = { total: edges.map(({ total }) => total), width: edges.map(({ width }) => width) };
    const text = `import bpy
material = bpy.context.object.active_material
walk = material.node_tree.nodes.new("ShaderNodeSubsurfaceScattering")
material.node_tree.links.new(walk.outputs[0], material.node_tree.nodes["Material Output"].inputs[0])
walk.falloff = "${name}"
for name, value in ${JSON.stringify({ ...fields, Color: [...fields.Color, 1] })}.items():
    walk.inputs[name].default_value = value`;
    // The far glow of a dark channel is rare in Cycles, so it needs more samples.
    expectAsPredicted(await drawn({ text, reference }, 512), {
      reference,
      predicted: { total: [1, 1, 1], width: [1, 1, 1] },
    });
  });

  // The script measures on the top of Blender's default cube, which lies in the first tile.
  test('a set of UDIM tiles gives its colour and its width', SLOW, async () => {
    const color = [230, 150, 70];
    const at = folderOf({ 'a.1001.png': flatPng(color), 'a.1002.png': flatPng(color, 2) });
    const result = await exported('--color-map', at('a.1002.png'));
    expectRatio(
      result.reference.total,
      color.map((byte) => srgbToLinear(byte / 255)),
      0.005,
    );
    // Without its constant colour, the material can only take it from the map.
    const text = result.text.replace('(*COLOR, 1)', '(0, 0, 0, 1)');
    expectAsPredicted(await drawn({ ...result, text }), result);
  });
});
