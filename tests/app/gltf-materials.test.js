import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SLOW } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { scratchFile, scratchFolder } from '../support/files';
import { cubeFile, pngUri, scatteringMaterial } from '../support/gltf-json';
import { meanWithError } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const HEAD_ON = ['--size', '16x16', '--camera', '0,0,50', '--fov', 0.1];

async function render(path, ...flags) {
  const out = join(scratchFolder(), 'a.pfm');
  const { warnings } = await cliJson(['render', path, ...HEAD_ON, '--out', out, ...flags]);
  expect(warnings).toEqual([]);
  return readPfm(out);
}

test('a scattering cube has the same colour at any scale, and with a white texture', SLOW, async () => {
  const extensions = {
    KHR_materials_scatter: { scatterStrengthFactor: 1, multiscatterColorFactor: [0.5, 0.5, 0.5] },
    KHR_materials_volume: {
      thicknessFactor: 1,
      attenuationDistance: 0.01,
      attenuationColor: [0.5, 0.5, 0.5],
    },
    KHR_materials_ior: { ior: 1.4 },
  };
  const white = { images: [{ uri: pngUri(() => [255, 255, 255]) }] };
  const textured = scatteringMaterial(extensions, { baseColorTexture: { index: 0 } });
  for (const [file, scale] of [
    [cubeFile({ materials: [scatteringMaterial(extensions)] }), 0.01],
    [cubeFile({ materials: [textured], ...white }), 500],
  ]) {
    const picture = await render(file, '--environment', 'white', '--scale', scale, '--spp', 256);
    // A half-space of this medium reflects 0.278 of what enters, and the boundary mirrors 1/36.
    expectAgreement(meanWithError(picture), 1 / 36 + (35 / 36) * 0.278, 5e-4);
  }
});

test('runs that differ in a setting of the thin surface do not merge', SLOW, async () => {
  const runOf = async (material, seed) => {
    const world = {
      materials: [{ name: '', ...material }],
      objects: [{ name: '', shape: { kind: 'plane' } }],
    };
    const out = join(scratchFolder(), 'a.exr');
    const session = scratchFile('a.bsx', JSON.stringify({ bssrdfExplorer: 1, world }));
    await cliJson([
      'render',
      session,
      '--size',
      '4x4',
      '--renderer',
      'whitted',
      '--spp',
      1,
      '--seed',
      seed,
      '--out',
      out,
    ]);
    return out;
  };
  const runs = [await runOf({ transmission: 1 }, 1), await runOf({ transmission: 1, thin: true }, 2)];
  const { stderr } = await cli(['merge', ...runs, '--out', join(scratchFolder(), 'b.exr')]);
  expect(stderr).toMatch(/other settings|not .*the same/);
});
