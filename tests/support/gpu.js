import { afterAll, beforeAll } from 'vitest';
import { GpuPage } from '../../electron/gpu/gpu-page';
import { watchedBrowserLog } from './console';

/** The real pipelines in a real browser, for the tests of one file. With no WebGL2 they fail; none is skipped. */
export function setUpGpu() {
  let page;
  beforeAll(async () => {
    page = await GpuPage.start(watchedBrowserLog());
  });
  afterAll(() => page?.close());
  return { run: (name, args) => page.run(name, args), driver: () => page.gpu };
}
