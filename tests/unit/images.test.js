import fc from 'fast-check';
import { encode as encodeJpeg } from 'jpeg-js';
import { expect, test } from 'vitest';
import { InputError } from '../../core/errors';
import { clusterLights, lightAt, sampleLights } from '../../core/lighting/environment';
import { PICTURE_WRITERS } from '../../electron/formats/images/writers';
import { loadFile } from '../../electron/formats/registry';
import { bundledEnvironments } from '../../electron/services/paths';
import { isFirst, testCases } from '../support/cases';
import { parseContent } from '../support/files';
import { hdrOf, pngOf } from '../support/image-files';
import { expectAgreement } from '../support/statistics';

const SIDE = 32;
/** The test picture in 8-bit sRGB: red at the upper left, and mid grey elsewhere. */
const level = (x, y) => (x < 16 && y < 16 ? [255, 0, 0] : [128, 128, 128]);
const linear = (x, y) => level(x, y).map((value) => ({ 0: 0, 128: 0.2159, 255: 1 })[value]);
const rgba = (colorAt, alpha) =>
  Array.from({ length: SIDE * SIDE }, (_, k) => [...colorAt(k % SIDE, Math.floor(k / SIDE)), alpha]).flat();
const size = { width: SIDE, height: SIDE };
const FILES = {
  'a.png': pngOf(SIDE, SIDE, level),
  'a.jpg': encodeJpeg({ ...size, data: Uint8Array.from(rgba(level, 255)) }, 100).data,
  'a.hdr': hdrOf(SIDE, SIDE, linear),
  'flat.hdr': hdrOf(4, SIDE, (x, y) => linear(8 * x, y)),
  'a.exr': await PICTURE_WRITERS['.exr']({
    ...size,
    linear: Float32Array.from(rgba((x, y) => linear(x, SIDE - 1 - y), 1)),
  }),
};

test.each(Object.keys(FILES))('%s is read the right way up, in linear light', async (name) => {
  const { image } = await parseContent(FILES[name], 'no extension');
  const at = (x, y) => [...image.rgba.subarray(4 * (y * image.width + x)).subarray(0, 3)];
  const near = (values) => values.map((value) => expect.closeTo(value, 1.7));
  expect([at(0, SIDE - 1), at(image.width - 1, SIDE - 1), at(0, 0)]).toEqual([
    near([1, 0, 0]),
    near(linear(31, 0)),
    near(linear(0, 31)),
  ]);
  expect(image.isRadiance).toBe(/hdr|exr/.test(name));
});

test.each(Object.keys(FILES))('%s is refused by name when it is cut short', async (name) => {
  for (const share of [0.3, 0.6, 0.9])
    await expect(
      parseContent(FILES[name].subarray(0, Math.floor(share * FILES[name].length)), name),
      `${share}`,
    ).rejects.toThrow(new RegExp(`^${name}: .*cut short`));
});

test.each(Object.keys(FILES))(
  'any cut or damaged byte of %s gives finite pixels or a clear error',
  async (name) => {
    const place = fc.nat(FILES[name].length - 1);
    const check = fc.asyncProperty(
      fc.option(place, { freq: 2, nil: undefined }),
      place,
      fc.nat(255),
      (end, at, byte) =>
        parseContent(
          Buffer.from(FILES[name])
            .fill(byte, at, at + 1)
            .subarray(0, end),
          name,
        ).then(
          ({ image }) => image.rgba.length > 0 && image.rgba.every(Number.isFinite),
          (error) => error instanceof InputError && error.source === name,
        ),
    );
    await fc.assert(check, { seed: 1, numRuns: 300 });
  },
);

test('light passes where a picture is transparent', async () => {
  const { image } = await parseContent(
    pngOf(2, 1, (x) => [0, 0, 0, 255 * x]),
    'a.png',
  );
  expect([image.rgba[0], image.rgba[4]]).toEqual([1, 0]);
});

test('negative and non-finite radiance counts as 0, with a warning', async () => {
  const file = await PICTURE_WRITERS['.exr']({
    width: 2,
    height: 1,
    linear: Float32Array.of(-5, NaN, Infinity, 1, 2, 2, 2, 1),
  });
  const { image, warnings } = await parseContent(file, 'a.exr');
  expect([...image.rgba]).toEqual([0, 0, 0, 1, 2, 2, 2, 1]);
  expect(warnings).toEqual([expect.stringMatching(/^a\.exr: 3 values/)]);
});

testCases(
  bundledEnvironments().map((file) => [file.name, file]),
  isFirst,
)('the clustered and the sampled lights of %s both give its irradiance', async (_, file) => {
  const { image } = await loadFile(file);
  const { width, height } = image;
  let exact = 0;
  for (let pixel = (width * height) / 2; pixel < width * height; pixel++) {
    const polar = Math.PI * (1 - (Math.floor(pixel / width) + 0.5) / height);
    exact +=
      (image.rgba[4 * pixel + 1] * Math.cos(polar) * Math.sin(polar) * 2 * Math.PI ** 2) / (width * height);
  }
  const upwards = (list) =>
    Array.from({ length: list.powers.length / 4 }, (_, k) => lightAt(list, k, 0)).map(
      ({ toLight, power }) => power[1] * Math.max(toLight[1], 0),
    );
  const sum = (values) => values.reduce((total, value) => total + value);
  expect(Math.abs(sum(upwards(clusterLights(image))) / exact - 1)).toBeLessThan(0.002);
  const samples = upwards(sampleLights(image, 1));
  const error = Math.sqrt(sum(samples.map((value) => (value - exact) ** 2))) / samples.length;
  // This error treats the stratified lights as independent, which overstates it.
  expectAgreement({ value: sum(samples) / samples.length, error }, exact, 0, { maxRelativeError: 0.025 });
});
