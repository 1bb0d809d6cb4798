import type { RenderJob } from '../job/job';
import { type LightList, sampleLights } from '../lighting/environment';
import { clamp } from '../numbers';
import { lightDirection, usesEnvironment } from '../session/lighting';
import type { SphereBatch } from './random-walk';
import { sphereSetup } from './setup';

/** The samples in one batch, which takes a few tenths of a second. */
const BATCH_SAMPLES = 12_000;

export interface SphereTracer {
  slots: number;
  traceSphere(batch: SphereBatch): Promise<Float32Array>;
}

/**
 * The accumulation buffer. RGB is the sum of a pixel's samples; alpha is −1 minus the number of paths that
 * hit the sphere, with three paths (one per channel) in each sample.
 */
export interface SphereSums {
  sums: Float32Array;
  samples: number;
}

/** Splits `total` samples into rounds that double in size up to `largest`, identically on every machine. */
export function* sampleRounds(total: number, largest: number): Generator<[first: number, count: number]> {
  for (let first = 0, count = 1; first < total; first += count, count = Math.min(first, largest))
    yield [first, Math.min(count, total - first)];
}

/** The lighting as a list of directional lights to sample. An environment's rotation is returned, not yet applied. */
export function lightsOf({ lighting, light, sphere }: RenderJob): {
  lights: LightList;
  rotation: number;
} {
  if (usesEnvironment(lighting))
    return { lights: sampleLights(lighting.image, sphere.seed), rotation: lighting.rotation };
  return {
    lights: { directions: Float32Array.of(...lightDirection(light), 0), powers: Float32Array.of(1, 1, 1, 0) },
    rotation: 0,
  };
}

/** Traces the reference sphere. Yields progress after each batch, with the sums whenever a round is complete. */
export async function* traceSphere(
  job: RenderJob,
  tracer: SphereTracer,
): AsyncGenerator<{ progress: number; result?: SphereSums }> {
  const { width, height, sphere } = job;
  const shared = { setup: sphereSetup(job), ...lightsOf(job), width };
  const sums = Float32Array.from({ length: 4 * width * height }, (_, at) => (at % 4 === 3 ? -1 : 0));
  for (const samples of sampleRounds(sphere.referenceSamples, 64)) {
    const step = clamp(Math.floor(BATCH_SAMPLES / (width * samples[1])), 1, Math.ceil(height / tracer.slots));
    const pending: Promise<Float32Array>[] = [];
    for (let row = 0, started = 0; row < height; row += step) {
      for (; started < height && pending.length < tracer.slots; started += step) {
        const batch = tracer.traceSphere({
          ...shared,
          samples,
          rows: [started, Math.min(step, height - started)],
        });
        // A batch that is never awaited must not raise an unhandled rejection.
        batch.catch(() => undefined);
        pending.push(batch);
      }
      for (const [at, value] of ((await pending.shift()) ?? []).entries())
        sums[4 * width * row + at] += at % 4 === 3 ? -value : value;
      const done = Math.min((row + step) / height, 1);
      yield {
        progress: (samples[0] + done * samples[1]) / sphere.referenceSamples,
        result: done < 1 ? undefined : { sums, samples: samples[0] + samples[1] },
      };
    }
  }
}
