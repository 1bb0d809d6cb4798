import { afterAll, beforeAll } from 'vitest';
import { GpuPage } from '../../electron/gpu/gpu-page';
import { watchedBrowserLog } from './console';

/** Runs the real pipelines in a real browser for one test file. Without WebGL2 its tests fail rather than skip. */
export function setUpGpu() {
  let page;
  beforeAll(async () => {
    page = await GpuPage.start(watchedBrowserLog());
  });
  afterAll(() => page?.close());
  return { run: (name, args) => page.run(name, args), driver: () => page.gpu };
}
