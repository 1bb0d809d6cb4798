import { encode as encodeJpeg } from 'jpeg-js';
import { expect, test } from 'vitest';
import { button, drop, geometryStatus, picture, WAIT } from '../support/app';
import { answerDialogs, setUpElectron } from '../support/electron';
import { quickSession } from '../support/files';
import { boxWithMaterial, folderOf, webpOf } from '../support/map-files';

const launch = setUpElectron();

test("a mesh's images and a tile's siblings are found on the disk", async () => {
  const blue = encodeJpeg({
    width: 8,
    height: 8,
    data: Buffer.alloc(256, Buffer.from([40, 40, 220, 255])),
  }).data;
  const at = folderOf({
    ...boxWithMaterial('map_Kd C:\\work\\skin.webp'),
    'textures/skin.webp': await webpOf(4, 4, () => [40, 220, 40, 255]),
    'blue.1001.jpg': blue,
    'blue.1002.jpg': blue,
  });
  const { app, page } = await launch({ files: [quickSession({ geometry: { shape: 'box' } })] });
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(900, 500));
  const brightest = async () => {
    const { color } = await picture(page);
    return color.indexOf(Math.max(...color));
  };
  await geometryStatus(page);
  await drop(page, at('box.obj'));
  await expect.poll(brightest, WAIT).toBe(1);

  await answerDialogs(app, at('blue.1002.jpg'));
  await button(page, 'Choose an image as the colour map').click();
  await page.getByText('8 × 8, 2 UDIM tiles').waitFor();
  await expect.poll(brightest, WAIT).toBe(2);
});
