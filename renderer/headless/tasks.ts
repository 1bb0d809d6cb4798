import type { GpuTasks, Measured } from '../../core/gpu-tasks';
import { length, vectorAt } from '../../core/geometry/vector';
import type { Budget } from '../../core/monte-carlo/budget';
import { type Estimate, noiseOf } from '../../core/monte-carlo/estimate';
import { samplesOf } from '../../core/monte-carlo/samples';
import { appearanceOf, invert } from '../../core/optics/inversion';
import { rgb } from '../../core/optics/rgb';
import type { Scene } from '../../core/job/job';
import type { Camera } from '../../core/session/camera';
import { Estimator } from '../pipelines/estimator';
import type { Gpu } from '../pipelines/gpu/gpu';
import { runChecks, totalOfModel } from '../pipelines/model/checks';
import { compileModel, evaluateRings, probe, reflectanceFunction } from '../pipelines/model/evaluate';
import { fitWithModel } from '../pipelines/model/on-slab';
import type { Pipeline, Shown, Size, Slice } from '../pipelines/pipeline';
import { ScenePipeline } from '../pipelines/view-pipelines';
import type { CpuSphere } from '../pipelines/sphere/reference-sphere';
import { readPicture } from '../pipelines/tone';
import { gpuTracer } from '../pipelines/transport/gpu-tracer';
import { GpuWorld } from '../pipelines/world/gpu-world';
import { castRays, inspectBsdf } from '../pipelines/world/inspect';
import { drawLabel } from './label';
import { modelPicture } from './model-picture';
import { previewOf } from '../../core/job/job-of';
import { isTraced } from '../../core/views';

/** No interface waits here, but an operating system resets a GPU that is busy for two seconds. */
const SLICE_MS = 500;

export function gpuTasks(gpu: Gpu): GpuTasks {
  return {
    describe: () => Promise.resolve(gpu.driver),
    compile: ({ model, isBrdf }) => compileModel(gpu, model, isBrdf),
    check: ({ bound, isBrdf }) => runChecks(gpu, bound, isBrdf),
    evaluateBrdf: ({ bound, pairs }) => probe(gpu, bound, pairs),
    async evaluate({ bound, radii, theta }) {
      const valueAt = await evaluateRings(gpu, bound, radii, theta);
      return radii.map((_, ring) => rgb((c) => valueAt(ring, c)));
    },
    total: ({ bound, theta }) => totalOfModel(gpu, bound, theta),
    fit: ({ bound, profile }) => fitWithModel(gpu, bound, profile),
    trace: (batch) => gpuTracer(gpu).trace(batch),
    appearance: ({ bound }) => appearanceOf(bound.material, reflectanceFunction(gpu, bound)),
    invert: ({ bound, appearance }) => invert(appearance, bound.material, reflectanceFunction(gpu, bound)),

    inspectBsdf: (query) => inspectBsdf(gpu, query),
    async castRays({ scene, origins, directions }) {
      const world = new GpuWorld(gpu);
      const packed = world.of(scene);
      const [found, normals] = await castRays(gpu, packed, origins, directions).finally(() =>
        world.dispose(),
      );
      return Array.from({ length: origins.length / 4 }, (_, ray) => {
        const [object, distance, isBlocked] = found.subarray(4 * ray);
        return {
          object: object < 0 ? -1 : packed.instances[object].index,
          distance,
          isBlocked: isBlocked > 0,
          normal: vectorAt(normals.subarray(4 * ray), 0),
        };
      });
    },

    async renderFilm({ scene, frames, kept, tone }) {
      const pipeline = new ScenePipeline(gpu, tracedAlready());
      const film: Awaited<ReturnType<GpuTasks['renderFilm']>> = [];
      try {
        for (const frame of frames) {
          const start = performance.now();
          const shown = await renderAll(pipeline, { ...scene, isPreview: true, ...frame } as Scene);
          await gpu.finish();
          const seconds = (performance.now() - start) / 1000;
          const isKept = film.length >= frames.length - kept;
          const denoised =
            isKept && shown.denoised ? await gpu.readFloats(shown.denoised.picture) : undefined;
          film.push({ seconds, picture: isKept ? await readPicture(gpu, shown, tone) : undefined, denoised });
        }
        return film;
      } finally {
        pipeline.dispose();
      }
    },

    async render({ scene, tone, budget, traced }) {
      const estimator = new Estimator(gpu, tracedAlready(traced), budget);
      const pipeline = budget ? estimator : estimator.pipeline;
      try {
        await readPicture(gpu, await renderAll(estimator.pipeline, warmUpOf(scene)), tone);

        const start = performance.now();
        const shown = await renderAll(pipeline, scene);
        return {
          picture: await readPicture(gpu, shown, tone),
          noise: shown.estimate && noiseOf(shown.estimate),
          samples: shown.estimate?.samples ?? samplesOf(scene),
          warnings: shown.warnings ?? [],
          seconds: (performance.now() - start) / 1000,
        };
      } finally {
        estimator.dispose();
      }
    },

    renderTruth: async ({ scene, budget }) =>
      (await measure(gpu, [scene], budget, (each, draw) => draw(each)))[0],
    renderModels: ({ scene, bounds, lightAngle }) =>
      measure(
        gpu,
        bounds.map((bound) => ({ ...scene, bound })),
        {},
        (each, draw) => modelPicture(each, lightAngle, draw),
      ),
    drawLabel: (label) => Promise.resolve(drawLabel(label)),
  };
}

/** The scenes share one pipeline, and so its geometry and its light. `compose` makes each one's picture from as many as it needs. */
async function measure(
  gpu: Gpu,
  scenes: Scene[],
  budget: Budget,
  compose: (scene: Scene, draw: (part: Scene) => Promise<Estimate>) => Promise<Estimate>,
): Promise<Measured[]> {
  const estimator = new Estimator(gpu, tracedAlready(), budget);
  const draw = async (part: Scene): Promise<Estimate> => {
    const work = estimator.estimate(part, SLICE_MS);
    for (let step = await work.next(); ; step = await work.next()) if (step.done) return step.value;
  };
  try {
    await renderAll(estimator.pipeline, warmUpOf(scenes[0]));
    const results: Measured[] = [];
    for (const scene of scenes) {
      const start = performance.now();
      const estimate = await compose(scene, draw);
      results.push({ estimate, warnings: estimator.warnings, seconds: (performance.now() - start) / 1000 });
    }
    return results;
  } finally {
    estimator.dispose();
  }
}

/** Looking away from the object, under another light, compiles the shaders and uploads the geometry at little cost. */
function warmUpOf(scene: Scene): Scene {
  const distance = Math.max(length(scene.camera.position), 1);
  const camera: Camera = { ...scene.camera, position: [0, 0, distance], target: [0, 0, distance + 1] };
  const light = { ...scene.light, theta: scene.light.theta + 1 };
  const lighting = { ...scene.lighting, rotation: scene.lighting.rotation + 1 };
  const toCome = isTraced(scene.view) && {
    // Another object, so that the tables for sampling the environment are made again within the timed render.
    lighting: { ...lighting, image: { ...lighting.image } },
    pathsToCome: samplesOf(scene) * scene.width * scene.height,
  };
  // The point cloud chooses its shaders by the picture's size.
  return scene.geometry
    ? { ...scene, camera, light, lighting, cloud: { ...scene.cloud, samples: 1, directions: 1 } }
    : { ...previewOf(scene), camera, light, lighting, ...toCome, width: 1, height: 1 };
}

function tracedAlready(traced?: Parameters<GpuTasks['render']>[0]['traced']): CpuSphere {
  return async function* ({ width, height }) {
    yield await Promise.resolve({
      progress: 1,
      result: traced && { ...traced, sums: traced.sums.subarray(0, 4 * width * height) },
    });
  };
}

async function renderAll<Settings extends Size>(
  pipeline: Pipeline<Settings>,
  settings: Settings,
): Promise<Shown> {
  let last: Slice | undefined;
  for await (const slice of pipeline.render(settings, SLICE_MS)) last = slice;
  if (!last?.picture) throw new Error('The pipeline ended without a picture.');
  return { ...last, picture: last.picture };
}
