/** The image and benchmark metrics must refuse input that could pass a check by accident. */
import { expect, test } from 'vitest';
import { efficiencyOf } from '../bench/support/efficiency';
import { against, atMost, median } from '../bench/support/report';
import { measureScreenshot } from '../support/app';
import { pngOf } from '../support/image-files';
import { channelOf, mean, relativeRms, shareAlike } from '../support/pictures';

const rowOf = (...levels) => ({
  width: levels.length,
  height: 1,
  linear: Float32Array.from(levels.flatMap((level) => [level, level, level, 1])),
});

test.each([[[]], [[1, NaN]], [[1, Infinity]]])('%o has no mean, and is no channel', (values) => {
  expect(() => mean(values)).toThrow('missing or not finite');
  expect(() => channelOf(rowOf(...values), 0)).toThrow(/No pixel|not finite/);
});

test('a region must hold a pixel', () => {
  expect(channelOf(rowOf(1, 2), 0, (x) => x > 0)).toEqual([2]);
  expect(() => channelOf(rowOf(1, 2), 0, (x) => x > 1)).toThrow('No pixel');
});

test.each([
  ['black', rowOf(0, 0), rowOf(0, 0), 'black'],
  ['empty', rowOf(), rowOf(), 'black'],
  ['of two sizes', rowOf(1, 1, 5), rowOf(1, 1), 'differ in size'],
  ['infinite', rowOf(1, 1), rowOf(1, Infinity), 'not finite'],
  ['NaN', rowOf(1, NaN), rowOf(1, 1), 'not finite'],
])('pictures that are %s are not compared', (_, picture, reference, message) => {
  for (const measure of [relativeRms, shareAlike]) expect(() => measure(picture, reference)).toThrow(message);
});

test('a black background does not improve a match', () => {
  expect(shareAlike(rowOf(0, 0, 1.04, 1.06), rowOf(0, 0, 1, 1))).toBe(0.5);
  expect(shareAlike(rowOf(0, 0, 0, 0), rowOf(0, 0, 0, 1))).toBe(0);
  expect(relativeRms(rowOf(0, 0, 3, 5), rowOf(0, 0, 3, 4))).toBeCloseTo(0.2, 9);
});

test('a screenshot is measured by its lit pixels, and must have some', () => {
  const rightHalf = (color) => pngOf(2, 2, (x) => (x === 1 ? color : [0, 0, 0]));
  expect(measureScreenshot(rightHalf([200, 100, 0]))).toMatchObject({ coverage: 0.5, color: [200, 100, 0] });
  expect(() => measureScreenshot(rightHalf([1, 1, 1]))).toThrow('black');
});

test('renders that are black or equal have no efficiency', () => {
  const of = (...pictures) =>
    efficiencyOf(
      pictures.map((picture) => ({ picture, seconds: 1 })),
      (all) => all,
    );
  expect(of(rowOf(1), rowOf(3))).toEqual({ level: 2, seconds: expect.closeTo(5000) });
  for (const level of [0, 1]) expect(() => of(rowOf(level), rowOf(level))).toThrow('black or equal');
});

test.each([NaN, Infinity])('a figure of %d meets no target', (figure) => {
  for (const print of [against, atMost]) expect(() => print(figure, 2)).toThrow(`A figure is ${figure}`);
  expect(() => median([figure])).toThrow(`A figure is ${figure}`);
});
