import { Gpu } from './gpu';

/** The pauses before each retry, since a driver needs a moment after a reset. Work that keeps resetting it fails. */
const RETRY_PAUSES_MS = [500, 2000];

let gpu: Gpu | undefined;

/** The context for work that has no picture: compiling and evaluating models. */
export function sharedGpu(): Gpu {
  if (gpu?.isLost) gpu.dispose();
  if (!gpu || gpu.isLost) gpu = new Gpu();
  return gpu;
}

/** Runs work on the shared context. If the context is lost, the work starts again on a new one. */
export async function onSharedGpu<T>(work: (gpu: Gpu) => Promise<T>): Promise<T> {
  let loss: { error: unknown } | undefined;
  for (const pause of [0, ...RETRY_PAUSES_MS]) {
    if (loss) await new Promise((resolve) => setTimeout(resolve, pause));
    let used: Gpu | undefined;
    try {
      return await work((used = sharedGpu()));
    } catch (error) {
      // After a loss, there may be no new context yet.
      if (used ? !used.isLost : !loss) throw error;
      loss ??= { error };
    }
  }
  throw loss?.error;
}
