import { expect, test } from 'vitest';
import { button, command, drop, field, select, viewport, WAIT } from '../support/app';
import { setUpElectron } from '../support/electron';
import { writeFiles } from '../support/material-files';

const launch = setUpElectron();

test("a dropped scene's include becomes the material, and its export reaches the clipboard", async () => {
  const { app, page } = await launch();
  await viewport(page).waitFor();
  await drop(
    page,
    writeFiles({
      'scene.pbrt': 'WorldBegin\nInclude "parts/wax.pbrt"',
      'parts/wax.pbrt': 'Material "subsurface" "rgb sigma_a" [1 1 1] "rgb sigma_s" [3 3 3] "float eta" 1.45',
    }),
  );
  await expect.poll(() => field(page, 'Index η').inputValue(), WAIT).toBe('1.45');

  await command(page, 'Export Material');
  await select(page, 'For').selectOption('mitsuba');
  await page.getByText('<medium').waitFor();
  await button(page, 'Copy Text').click();
  await expect
    .poll(() => app.evaluate(({ clipboard }) => clipboard.readText()), WAIT)
    .toMatch(/name="albedo" value="0\.75/);
});
