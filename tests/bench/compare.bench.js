import { expect, test } from 'vitest';
import { tab, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { scratchFolder } from '../support/files';
import { atMost, report } from './support/report';

// The first launch finds no compiled shader and no cloud, as on the day that the app is installed.
process.env.MESA_SHADER_CACHE_DIR = scratchFolder();
const open = setUpServedApp();

test.each(['first', 'second'])('until Compare gives the error to ±2 points, at the %s launch', async () => {
  const start = performance.now();
  const { page } = await open([], { width: 1440, height: 900 });
  await tab(page, 'Compare');
  const opened = performance.now();
  const uncertainty = async () =>
    Number(/± ([\d.]+)/.exec(await page.getByRole('status', { name: 'Difference' }).textContent())?.[1]);
  await expect.poll(uncertainty, WAIT).toBeLessThanOrEqual(2);
  const [sinceTab, sinceLaunch] = [opened, start].map((time) =>
    atMost((performance.now() - time) / 1000, 15, ' s'),
  );
  report([`Compare: ${sinceTab} from opening its tab, ${sinceLaunch} from the launch`]);
});
