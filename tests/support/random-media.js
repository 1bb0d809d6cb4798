import { mapConcurrently } from '../../core/concurrently';
import { logit } from '../../core/numbers';
import { seededRandom } from '../../core/random';
import { materialOfMedium } from '../../core/sweep/media';
import { errorOf } from '../../core/sweep/bins';
import { traceBins } from '../../core/sweep/trace-bins';
import { CpuTracer } from '../../electron/services/cpu-tracer';

/** Media in the range of `fitted-exponentials`. Half are uniform in the reduced albedo, and half in its logit. */
export function randomMedia(count, seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low + random() * (high - low);
  return Array.from({ length: count }, (_, index) => ({
    albedo: index % 2 ? between(0.1, 0.9995) : 1 / (1 + Math.exp(-between(logit(0.1), logit(0.9995)))),
    g: between(0, 0.9),
    ior: between(1, 1.8),
  }));
}

export const modelBins = (gpu, model, media) =>
  gpu.run('binPowers', {
    instance: { model, parameters: {} },
    materials: media.map((each) => materialOfMedium(each)),
  });

/** A model's errors against references that are traced anew, each from a seed of its own. */
export async function errorsOver(gpu, model, media, noise) {
  const bins = await modelBins(gpu, model, media);
  const tracer = new CpuTracer();
  return mapConcurrently(media, tracer.slots, async (medium, seed) =>
    errorOf(bins[seed].powers, await traceBins(materialOfMedium(medium), { seed, noise }, tracer)),
  ).finally(() => tracer.dispose());
}
