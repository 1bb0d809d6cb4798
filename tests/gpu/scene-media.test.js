import { describe } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';
import { distantCamera } from '../support/pictures';
import { renderScene } from '../support/render';
import { meanWithError, sceneOf } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
const MEDIA = [
  { ...presetMaterial('skin1'), ior: 1.6 },
  { sigmaA: [0.3, 0.05, 0.02], sigmaS: [2, 2, 3], g: 0.6, ior: 1.2 },
];

describe('two objects with their own media each match a scene of that medium alone', () => {
  // Flat boxes in one plane cannot see each other's faces, so neither lights the other.
  const objects = [-1, 1].map((side, material) => ({
    shape: 'box',
    material,
    position: [2 * side, 0, 0],
    size: [2, 4, 1],
  }));
  const lights = [{ kind: 'directional', theta: 20, angle: 30 }];
  const CASES = [
    { kind: 'smooth', renderer: 'path' },
    { kind: 'rough', renderer: 'path' },
    { kind: 'diffuse', renderer: 'path' },
    { kind: 'model', renderer: 'path', model: 'dipole' },
    { kind: 'model', renderer: 'path', model: 'directional-dipole' },
    { kind: 'smooth', renderer: 'whitted' },
  ];
  testCases(CASES, ({ renderer }) => renderer === 'whitted')(
    'as $kind materials, by $renderer',
    async ({ kind, renderer, model }) => {
      const render = async (materials, shown, material) => {
        const settings = { scale: 10, camera: distantCamera(5), size: 40, showsSurface: false };
        const { picture } = await renderScene(gpu, {
          ...settings,
          world: sceneOf({ objects: shown, materials, lights }),
          material,
          model: model && bundledModel(model),
          tracing: { renderer, samples: 128 },
        });
        return picture;
      };
      const both = await render(
        MEDIA.map((medium) => ({ kind, medium })),
        objects,
        presetMaterial('ketchup'),
      );
      for (const [k, medium] of MEDIA.entries()) {
        const alone = await render([{ kind }], [{ ...objects[k], material: 0 }], medium);
        const isOnIt = (x, y) => Math.abs(x - (k ? 0.8 : -0.8)) < 0.2 && Math.abs(y) < 0.6;
        for (const c of [0, 1, 2]) {
          const { value, error } = meanWithError(alone, c, isOnIt);
          expectAgreement(meanWithError(both, c, isOnIt), value, Math.max(error, 1e-6), {
            maxRelativeError: 0.03,
          });
        }
      }
    },
  );
});
