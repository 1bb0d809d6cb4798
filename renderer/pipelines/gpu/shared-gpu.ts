import { Gpu } from './gpu';

let gpu: Gpu | undefined;

/** The context for work that has no picture: compiling and evaluating models. */
export function sharedGpu(): Gpu {
  if (!gpu || gpu.isLost) gpu = new Gpu();
  return gpu;
}
