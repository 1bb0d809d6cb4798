import type { GpuTasks } from '../../../core/gpu-tasks';
import type { RenderJob } from '../../../core/job/job';
import type { Budget } from '../../../core/monte-carlo/budget';
import { noiseOf } from '../../../core/monte-carlo/estimate';
import { renderInHalves, type RenderRound } from '../../../core/monte-carlo/half-buffers';
import type { Tone } from '../../../core/session/lighting';
import { type SphereSums, type SphereTracer, traceSphere } from '../../../core/sphere/rounds';
import { displayedOf } from '../../../core/tone';
import type { GpuPage } from '../../gpu/gpu-page';
import { withProgress } from '../output';

/** The reference sphere on the CPU. The page turns each round's sums into radiance, with the background and the coat. */
export function renderSphereOnCpu(
  { job, tone, budget }: { job: RenderJob; tone: Tone; budget: Budget },
  tracer: SphereTracer,
  page: GpuPage,
): ReturnType<GpuTasks['render']> {
  const draw: RenderRound = async function* (round) {
    let traced: SphereSums | undefined;
    for await (const { progress, result } of traceSphere(round as RenderJob, tracer)) {
      traced = result;
      yield progress;
    }
    return (await page.run('render', { job: round, tone, traced })).picture.linear;
  };
  return withProgress(async (show) => {
    // Shaders are compiled before the clock starts, as for every other view.
    await page.run('render', { job, tone, traced: { sums: new Float32Array(4), samples: 1 } });
    const start = performance.now();
    const rounds = renderInHalves(job, budget, draw);
    const hasEnd = (budget.noise ?? budget.seconds) === undefined;
    let step = await rounds.next();
    for (; !step.done; step = await rounds.next())
      show({ stage: 'Tracing the sphere', fraction: hasEnd ? step.value.progress : undefined });
    const { width, height, linear, samples } = step.value;
    return {
      picture: { width, height, linear, displayed: displayedOf(linear, tone) },
      noise: noiseOf(step.value),
      samples,
      warnings: [],
      seconds: (performance.now() - start) / 1000,
    };
  });
}
