/**
 * WebGL2 guarantees 16 samplers, and software drivers allow more. `Gpu` counts those of every program and logs an error
 * over the limit, which fails any test. These pictures turn on everything that takes a sampler.
 */
import { describe, expect, test } from 'vitest';
import { measuredBrdf } from '../../core/brdf/measured';
import { WHITE_ENVIRONMENT } from '../../core/lighting/image';
import { MAP_ROLES } from '../../core/maps/map';
import { assetKey, withParts } from '../../core/scene/assets';
import { DEFAULT_SESSION } from '../../core/session/session';
import { SLOW } from '../support/cases';
import { checkConsole, expectConsoleError } from '../support/console';
import { scratchFile } from '../support/files';
import { gltfScene } from '../support/gltf-scene';
import { setUpGpu } from '../support/gpu';
import { imageMap } from '../support/maps';
import { geometryOfObj, partsAt } from '../support/meshes';
import { bundledBrdf, bundledModel, modelOf } from '../support/models';
import { channelOf, mean } from '../support/pictures';
import { environment, renderCloud, renderScene } from '../support/render';
import { boxWith, MESH, sceneOf } from '../support/scenes';

const gpu = setUpGpu();
const MAPS = Object.fromEntries(MAP_ROLES.map((role) => [role, imageMap(role, 2, () => [0.5, 0.5, 0.9])]));
const MODELS = ['dipole', 'directional-dipole'];

test('a program with 17 samplers logs an error, and one with 16 does not', async () => {
  const model = modelOf('return vec3(1.0);');
  const evaluateWith = (count) => {
    // The shader has one sampler of its own.
    const names = Array.from({ length: count - 1 }, (_, k) => `extra${k}`);
    const sum = names.map((name) => `texelFetch(${name}, ivec2(0), 0).rgb`).join(' + ');
    const glsl = `uniform sampler2D ${names.join(', ')};\n${model.glsl.replace('vec3 value = ', `vec3 value = ${sum} + `)}`;
    const instance = { model: { ...model, glsl }, material: DEFAULT_SESSION.material, parameters: {} };
    return gpu.run('evaluate', { instance, radii: [1] });
  };
  await evaluateWith(16);
  await expectConsoleError(/^(?![^]*samplers)[^]*did not set the uniforms/);
  await evaluateWith(17);
  await expectConsoleError(/model\/evaluate\.frag uses 17 samplers[^]*did not set the uniforms/);
});

describe.each(MODELS)('no shader has more than 16 samplers, with %s', (name) => {
  const model = bundledModel(name);
  const expectDrawn = ({ picture }) => {
    expect(mean(channelOf(picture, 1))).toBeGreaterThan(0);
    checkConsole();
  };

  test.each(['path', 'hybrid', 'whitted'])('in a scene of everything, by %s', SLOW, async (renderer) => {
    const parts = await partsAt(scratchFile('scene.glb', await gltfScene()));
    const { path } = parts.materials.find(({ material }) => material.textures).material.textures;
    const kinds = ['smooth', 'rough', 'model'];
    const translucent = sceneOf({
      objects: kinds.map((_, material) => ({
        shape: MESH,
        material,
        position: [material - 1, 0, -1],
        size: [0.8, 1, 1],
      })),
      materials: kinds.map((kind) => ({ kind, medium: DEFAULT_SESSION.material })),
      lights: [{ kind: 'square', position: [0, 2, 0] }],
      sharesLight: true,
    });
    const world = withParts(translucent, path, parts);
    const settings = {
      world,
      model,
      assets: { ...boxWith(), [assetKey({ path, whole: false })]: parts },
      objectMaps: world.objects.map((_, k) => (k < kinds.length ? MAPS : {})),
      lighting: environment(WHITE_ENVIRONMENT),
      size: 8,
      tracing: { renderer, samples: 4, denoise: true },
    };
    expectDrawn(await renderScene(gpu, settings));
  });

  test.each(['occluded', 'filtered'])('in a cloud with everything, in %s light', SLOW, async (mode) => {
    const tetrahedron = 'v 1 1 1\nv -1 -1 1\nv -1 1 -1\nv 1 -1 -1\nvt 0 0\nvt 1 0\nvt 0 1\n';
    const faces = ['1 3 2', '1 2 4', '1 4 3', '2 3 4'].map(
      (face) =>
        `f ${face
          .split(' ')
          .map((v, k) => `${v}/${k + 1}`)
          .join(' ')}`,
    );
    const settings = {
      model,
      geometry: await geometryOfObj(tetrahedron + faces.join('\n'), 500),
      maps: MAPS,
      lighting: environment(WHITE_ENVIRONMENT, { mode, showsSurface: true }),
      size: 8,
      cloud: { samples: 2, singleScattering: true, reducedRadiance: true, directions: 16 },
    };
    // A measured BRDF takes one more sampler, for its table.
    const table = { size: [1, 1, 1], values: new Float32Array(4).fill(0.1) };
    const brdf = name === 'dipole' ? bundledBrdf('disney') : measuredBrdf(table, 'a.binary');
    const coat = { model: brdf, material: DEFAULT_SESSION.material, parameters: {} };
    expectDrawn(await renderCloud(gpu, { ...settings, coat }));
  });
});
