import { join } from 'node:path';
import { expect, test } from 'vitest';
import { noiseFree } from '../../core/monte-carlo/estimate';
import { imageError } from '../../core/monte-carlo/image-error';
import { ROOT } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { mean } from '../support/pictures';
import { renderCloud, sceneJob } from '../support/render';
import { assetsWith, MESH, sceneOf } from '../support/scenes';
import { percent, report } from './support/report';

const gpu = setUpGpu();
const [SIZE, SEEDS] = [64, 100];
/** The share of a normal distribution within one standard error. */
const COVERAGE = 0.683;

test("the uncertainties of the dipole's errors on the flame cover the converged ones two times in three", async () => {
  const geometry = await geometryAt(join(ROOT, 'models', 'flame.obj'), 30_000);
  const model = bundledModel('dipole');
  const { picture } = await renderCloud(gpu, { geometry, model, size: SIZE, cloud: { samples: 16 } });
  const world = sceneOf({
    objects: [{ shape: MESH }],
    materials: [{ kind: 'smooth' }],
    sharesLight: true,
    sharedLightAngle: 0,
  });
  const settings = { world, assets: assetsWith(geometry.mesh), size: SIZE, showsSurface: false };
  const errorWith = async (tracing) => {
    const { estimate } = await gpu.run('renderGroundTruth', {
      job: sceneJob({ ...settings, tracing }),
      budget: {},
    });
    return imageError(noiseFree(picture, picture.linear), estimate);
  };

  const converged = await errorWith({ samples: 4096, seed: 999 });
  const errors = [];
  for (let seed = 0; seed < SEEDS; seed++) errors.push(await errorWith({ samples: 32, seed }));
  for (const key of ['rms', 'total']) {
    const covered = mean(
      errors.map((error) => Number(Math.abs(error[key] - converged[key]) <= error[`${key}Uncertainty`])),
    );
    report([`The uncertainty of ${key} covers it for ${percent(covered)} of ${SEEDS} seeds`], gpu.driver());
    expect(Math.abs(covered - COVERAGE)).toBeLessThan(3 * Math.sqrt((COVERAGE * (1 - COVERAGE)) / SEEDS));
  }
});
