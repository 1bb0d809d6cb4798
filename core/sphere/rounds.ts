import { type LightList, sampleLights } from '../lighting/environment';
import { clamp } from '../numbers';
import type { ReferenceSphereScene } from '../scene';
import { usesEnvironment } from '../session/lighting';
import { lightDirection } from '../session/session';
import { sphereSetup } from './setup';
import type { SphereBatch } from './walk';

/** A batch takes a few tenths of a second. */
const BATCH_SAMPLES = 12_000;

export interface SphereTracer {
  slots: number;
  traceSphere(batch: SphereBatch): Promise<Float32Array>;
}

/** For each pixel: the sum of its samples, and −1 − how many of their three paths each met the sphere. */
export interface SphereSums {
  sums: Float32Array;
  samples: number;
}

/** Rounds of samples that start small and double, whatever the machine. */
export function* rounds(total: number, largest: number): Generator<[first: number, count: number]> {
  for (let first = 0, count = 1; first < total; first += count, count = Math.min(first, largest))
    yield [first, Math.min(count, total - first)];
}

/** The scene's light as a list to choose from. The list of an environment is not yet turned. */
export function lightsOf({ lighting, light, sphere }: ReferenceSphereScene): {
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

/** Yields after each batch, with the sums whenever a round over the whole picture has ended. */
export async function* traceSphere(
  scene: ReferenceSphereScene,
  tracer: SphereTracer,
): AsyncGenerator<{ progress: number; result?: SphereSums }> {
  const { width, height, sphere } = scene;
  const shared = { setup: sphereSetup(scene), ...lightsOf(scene), width };
  const sums = Float32Array.from({ length: 4 * width * height }, (_, at) => (at % 4 === 3 ? -1 : 0));
  for (const samples of rounds(sphere.referenceSamples, 64)) {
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
