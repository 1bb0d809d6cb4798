import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../core/errors';
import { totalArea } from '../../core/geometry/cloud/cloud';
import { length, subtract, times, vectorAt } from '../../core/geometry/vector';
import { readPtc, readPtcFile, writePtc } from '../../electron/formats/points/ptc';
import { hasShared, shared } from '../support/files';

const CLOUD = {
  positions: new Float32Array([0, 0, 0, 1, -2, 3, 0.5, 0.25, -1, 4, 4, 4]),
  normals: new Float32Array([0, 0, 1, 0, 0, -1, 0.6, -0.8, 0, 0, -1, 0]),
  areas: new Float32Array([1, 2, 0.5, 1e-6]),
};

test('a cloud survives writing and reading', () => {
  const cloud = readPtc(writePtc(CLOUD));
  expect(cloud.positions).toEqual(CLOUD.positions);
  for (const [index, value] of CLOUD.normals.entries()) expect(cloud.normals[index]).toBeCloseTo(value, 3);
  for (const [index, value] of CLOUD.areas.entries()) expect(cloud.areas[index] / value).toBeCloseTo(1, 5);
});

test.skipIf(!hasShared)(
  "Partio's sphere is read, and written back with the same points byte for byte",
  () => {
    const file = readFileSync(shared('samples/clouds/sphere.ptc'));
    const cloud = readPtc(file);
    expect(cloud.areas).toHaveLength(2000);
    expect(totalArea(cloud)).toBeCloseTo(28.27, 1);
    for (let point = 0; point < 2000; point++) {
      const outward = times(subtract(vectorAt(cloud.positions, point), [1, -2, 0.5]), 1 / 1.5);
      expect(length(subtract(outward, vectorAt(cloud.normals, point)))).toBeLessThan(0.01);
    }
    // Partio's file also has a colour for each point, so only the first 20 bytes of each record are compared.
    const record = (bytes, stride, point) =>
      bytes.subarray(bytes.length - stride * (2000 - point)).toString('hex', 0, 20);
    const written = writePtc(cloud);
    expect(written.subarray(0, 16)).toEqual(file.subarray(0, 16));
    for (let point = 0; point < 2000; point++)
      expect(record(written, 20, point)).toBe(record(file, 32, point));
  },
);

test('a file cut at any byte is refused', () => {
  const file = writePtc(CLOUD);
  for (let end = 0; end < file.length; end++)
    expect(() => readPtc(file.subarray(0, end))).toThrow(InputError);
});

test('any damaged byte gives a cloud or a clear error', () => {
  const check = fc.property(fc.nat(writePtc(CLOUD).length - 1), fc.nat(255), (at, byte) => {
    const file = writePtc(CLOUD);
    file[at] = byte;
    try {
      const { positions } = readPtcFile(file).cloud;
      return positions.length > 0 && positions.every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(check, { seed: 1, numRuns: 2000 });
});
