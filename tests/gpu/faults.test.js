import { beforeAll, describe, expect, test } from 'vitest';
import { PROFILE_RADII } from '../../core/optics/profile';
import { grey } from '../../core/optics/rgb';
import { QUANTITIES } from '../../core/session/quantities';
import { DEFAULT_SESSION } from '../../core/session/session';
import { SETTINGS } from '../../core/session/settings';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { bundledModels } from '../../electron/services/paths';
import { isFirst, SLOW, testCases } from '../support/cases';
import { parseContent } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { hdrOf } from '../support/image-files';
import { geometryOfShape } from '../support/meshes';
import { brdfOf, bundledModel, modelAt, modelOf } from '../support/models';
import { channelOf, distantCamera, mean } from '../support/pictures';
import {
  environment,
  renderCloud,
  renderFrames,
  renderModelSphere,
  renderReferenceSphere,
  renderScene,
} from '../support/render';
import { sceneOf } from '../support/scenes';

const gpu = setUpGpu();
const ENDLESS = /stopped after 60,000 loop iterations/;
const isFinite = ({ linear }) => linear.every(Number.isFinite);
const filled = (kind) =>
  sceneOf({ objects: [{ shape: 'sphere' }], materials: [{ kind }], sharesLight: true });
let geometry;
beforeAll(async () => {
  geometry = await geometryOfShape('sphere', 300);
});

describe('a loop', () => {
  const counting = (turns) =>
    modelOf(
      `float sum = 0; for (int i = 0; i < ${turns} + int(G); i++) sum += sin(sum + i); return vec3(sum);`,
    );

  test('may take 60,000 iterations, and no more, on any driver', async () => {
    await gpu.run('compile', { model: counting(60_000) });
    await expect(gpu.run('compile', { model: counting(60_001) })).rejects.toThrow(ENDLESS);
  });

  test.each([
    'while (G < 5) {}',
    'for (;;) { for (;;) { continue; } }',
    'do { Xi.x += 1; } while (true);',
    'while (true) { switch (int(G)) { default: break; } }',
  ])('that never ends is stopped: %s', async (loop) => {
    await expect(gpu.run('compile', { model: modelOf(`${loop} return Xi;`) })).rejects.toThrow(
      /^test\.bssrdf: it was stopped/,
    );
  });

  test('that never ends is stopped in a BRDF, in an SDF, and where only some materials trigger it', async () => {
    await expect(
      gpu.run('compile', { model: brdfOf('while (true) {} return L;'), isBrdf: true }),
    ).rejects.toThrow(ENDLESS);
    const glsl = 'float Distance(vec3 p) { while (p.x > 0.3) p.y += 1; return length(p) - 0.4; }';
    const world = sceneOf({ objects: [{ name: 'Blob', shape: { kind: 'field', glsl } }] });
    await expect(renderScene(gpu, { world })).rejects.toThrow(/^Blob: it was stopped/);
    const model = modelOf('while (IOR > 2) {} return vec3(1);');
    await gpu.run('compile', { model });
    await expect(
      renderCloud(gpu, { model, geometry, material: { ...DEFAULT_SESSION.material, ior: 3 } }),
    ).rejects.toThrow(ENDLESS);
  });
});

testCases([true, false], isFirst)(
  'a model that gives NaN is drawn finite and reported in every view (tabulated: %s)',
  async (tabulated) => {
    const settings = {
      model: { ...modelOf('return vec3(G / G);'), tabulated },
      geometry,
      size: 4,
      sphere: { modelSamples: 2 },
    };
    for (const render of [renderCloud, renderModelSphere, renderScene]) {
      const { picture, warnings } = await render(gpu, {
        ...settings,
        world: filled('model'),
        tracing: { samples: 1 },
      });
      expect([isFinite(picture), warnings]).toEqual([true, [expect.stringMatching(/^test\.bssrdf: .*NaN/)]]);
    }
  },
);

test('a sample that is NaN marks its pixel on request, and is otherwise left out', SLOW, async () => {
  const nan = 'return vec3(sqrt(-IOR));';
  const direct = (body) => ({ model: { ...modelOf(body), tabulated: false } });
  const coat = { model: brdfOf(nan), material: DEFAULT_SESSION.material, parameters: {} };
  const hybrid = { renderer: 'hybrid', frameSamples: 1 };
  const CASES = {
    cloud: ['cloud', direct(nan)],
    sphere: ['sphere-model', direct(nan)],
    'path tracer': ['scene', direct(nan)],
    hybrid: ['scene', { ...direct(nan), tracing: hybrid }],
    coat: ['sphere-model', { model: bundledModel('dipole'), coat }],
    // No setting allows a material with NaN. It simulates a fault in the tracer itself.
    'reference sphere': ['sphere-reference', { material: { ...DEFAULT_SESSION.material, g: NaN }, scale: 1 }],
    'random walk': [
      'scene',
      { material: { ...DEFAULT_SESSION.material, sigmaA: grey(NaN) }, world: filled('rough'), scale: 1 },
    ],
  };
  const common = {
    geometry,
    size: 4,
    camera: distantCamera(0.5),
    sphere: { modelSamples: 4, referenceSamples: 4 },
    world: filled('model'),
    tracing: { samples: 4 },
  };
  for (const [name, [view, settings]] of Object.entries(CASES)) {
    const frames = [{ marksNonFinite: true }, { marksNonFinite: false }];
    const sequence = await renderFrames(gpu, { ...common, ...settings }, frames, frames.length, view);
    expect(
      sequence.map(({ picture }) => isFinite(picture)),
      name,
    ).toEqual([false, true]);
  }
});

describe('every corner of the ranges', () => {
  const CORNERS = ['sigmaA', 'sigmaS', 'g', 'ior', 'scale']
    .reduce(
      (corners, name) =>
        corners.flatMap((corner) =>
          (SETTINGS[name] ?? QUANTITIES[name]).limits.map((limit) => ({ ...corner, [name]: limit })),
        ),
      [{}],
    )
    .map(({ sigmaA, sigmaS, scale, ...rest }) => ({
      scale,
      material: { sigmaA: grey(sigmaA), sigmaS: grey(sigmaS), ...rest },
    }));
  const QUICK = {
    marksNonFinite: true,
    size: 2,
    sphere: { modelSamples: 8, referenceSamples: 1 },
    tracing: { samples: 1 },
    camera: distantCamera(0.5),
  };

  /** Renders all corners with one pipeline, as when the sliders move, and expects finite pictures. */
  async function expectFinite(view, settings, corners = CORNERS) {
    const sequence = await renderFrames(
      gpu,
      { ...QUICK, ...settings },
      corners.map((corner) => frameOf(corner, settings.model)),
      corners.length,
      view,
    );
    expect(corners.filter((_, k) => !isFinite(sequence[k].picture))).toEqual([]);
  }
  const frameOf = (corner, model) => ({
    ...corner,
    bssrdf: model && { model, material: corner.material, parameters: {} },
  });

  // A model's table is made finite on the CPU, where no shader can mark it. A vacuum has no albedo, so there
  // a model may give NaN, which the views report and draw as 0.
  test.each(bundledModels())('but a vacuum gives a finite profile of $name', async ({ path }) => {
    const model = modelAt(path);
    const faulty = [];
    for (const corner of CORNERS.filter(({ material }) => material.sigmaA[0] + material.sigmaS[0] > 0)) {
      const radii = [...PROFILE_RADII].filter((radius, knot) => knot % 32 === 0 && radius < 2 * corner.scale);
      const values = await gpu.run('evaluate', { instance: frameOf(corner, model).bssrdf, radii });
      if (!values.flat().every(Number.isFinite)) faulty.push(corner);
    }
    expect(faulty).toEqual([]);
  });

  test.each(bundledModels())('gives a finite model sphere of $name', SLOW, ({ path }) =>
    expectFinite('sphere-model', { model: modelAt(path) }),
  );

  test.each(['dipole', 'directional-dipole'])('gives a finite cloud of the %s', SLOW, (name) =>
    expectFinite('cloud', { model: bundledModel(name), geometry }),
  );

  test('gives a finite reference sphere on the GPU, or says why not', async () => {
    const isTooFine = ({ scale, material }) => scale > 1 && material.sigmaS[0] > 0;
    await expectFinite(
      'sphere-reference',
      {},
      CORNERS.filter((corner) => !isTooFine(corner)),
    );
    for (const corner of CORNERS.filter(isTooFine))
      await expect(renderReferenceSphere(gpu, undefined, { ...QUICK, ...corner })).rejects.toThrow(
        'Trace it on the CPU',
      );
  });

  test('gives a finite reference sphere on the CPU', SLOW, async () => {
    const cpu = new CpuTracer();
    for (const corner of CORNERS) {
      const { picture } = await renderReferenceSphere(gpu, cpu, {
        ...QUICK,
        ...corner,
        sphere: { ...QUICK.sphere, backend: 'cpu' },
      });
      expect(isFinite(picture), JSON.stringify(corner)).toBe(true);
    }
    cpu.dispose();
  });

  test('gives a finite random walk, or says why not', SLOW, async () => {
    const isEndless = ({ scale, material }) =>
      scale > 1 && material.sigmaS[0] > 0 && material.sigmaA[0] === 0;
    const world = filled('rough');
    await expectFinite(
      'scene',
      { world },
      CORNERS.filter((corner) => !isEndless(corner)),
    );
    for (const corner of CORNERS.filter(isEndless))
      await expect(renderScene(gpu, { ...QUICK, ...corner, world })).rejects.toThrow(
        'would never be finished',
      );
  });
});

test('a sun of one very bright texel lights as a directional light does', SLOW, async () => {
  const [width, height] = [256, 128];
  // In the map, +Z lies three quarters of the way across, between four texels.
  const map = hdrOf(width, height, (x, y) => grey(x === 192 && y === 64 ? 2 ** 30 : 0));
  const irradiance = 2 ** 30 * ((2 * Math.PI) / width) * (Math.PI / height);
  const { image } = await parseContent(map, 'sun.hdr');
  const settings = {
    model: bundledModel('dipole'),
    geometry,
    size: 8,
    camera: distantCamera(0.3),
    light: { theta: 0, phi: 0 },
  };
  const level = async (more) =>
    mean(channelOf((await renderCloud(gpu, { ...settings, ...more })).picture, 0));
  const directional = await level({ cloud: { shadows: 'off' } });
  for (const mode of ['environment', 'occluded'])
    expect(
      (await level({ lighting: environment(image, { mode }), cloud: { directions: 8 } })) /
        irradiance /
        directional,
    ).toBeCloseTo(1, 1.5);
});
