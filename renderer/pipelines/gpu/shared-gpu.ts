import { Gpu } from './gpu';

/** A driver that has just been reset needs a moment. Work that resets it again and again is given up. */
const RETRY_PAUSES_MS = [500, 2000];

let gpu: Gpu | undefined;

/** The context for work that has no picture: compiling and evaluating models. */
export function sharedGpu(): Gpu {
  if (gpu?.isLost) gpu.dispose();
  if (!gpu || gpu.isLost) gpu = new Gpu();
  return gpu;
}

/** Work that loses the context starts again on a new one. */
export async function onSharedGpu<T>(work: (gpu: Gpu) => Promise<T>): Promise<T> {
  for (const pause of RETRY_PAUSES_MS) {
    const used = sharedGpu();
    try {
      return await work(used);
    } catch (error) {
      if (!used.isLost) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  return work(sharedGpu());
}
