/** Image metrics. Each throws on input that could pass a check by accident: empty, not finite, or all black. */
import assert from 'node:assert';

/** A channel below this radiance counts as black. */
const BLACK = 1e-3;

export function mean(values) {
  const result = values.reduce((sum, value) => sum + value, 0) / values.length;
  assert(Number.isFinite(result), 'The values are missing or not finite.');
  return result;
}

function assertComparable(picture, reference) {
  assert.equal(picture.linear.length, reference.linear.length, 'The pictures differ in size.');
  assert(
    [picture, reference].every(({ linear }) => linear.every(Number.isFinite)),
    'A picture is not finite.',
  );
}

/** One channel of a picture, for the pixels that `keep(x, y)` accepts. x and y run from -1 to 1, upwards. */
export function channelOf({ width, height, linear }, channel, keep = () => true) {
  const values = [];
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      if (keep((2 * column + 1) / width - 1, (2 * row + 1) / height - 1))
        values.push(linear[4 * (row * width + column) + channel]);
    }
  }
  assert(values.length > 0, 'No pixel is selected.');
  assert(values.every(Number.isFinite), 'The picture is not finite.');
  return values;
}

/** The RMS of the difference, over the RMS of `reference`. */
export function relativeRms(picture, reference) {
  assertComparable(picture, reference);
  let [difference, total] = [0, 0];
  for (const [index, value] of reference.linear.entries()) {
    if (index % 4 === 3) continue;
    difference += (picture.linear[index] - value) ** 2;
    total += value ** 2;
  }
  assert(total > 0, 'The reference is black.');
  return Math.sqrt(difference / total);
}

/** A camera so far away that it is nearly orthographic. The picture is `side` units high. */
export function distantCamera(side, direction = [0, 0, 1]) {
  return {
    position: direction.map((value) => 500 * value),
    target: [0, 0, 0],
    fov: (360 / Math.PI) * Math.atan(side / 1000),
  };
}

/** The fraction of pixels that agree within 5% in every channel, leaving out those black in both pictures. */
export function shareAlike(picture, reference) {
  assertComparable(picture, reference);
  const [found, expected] = [picture.linear, reference.linear];
  const isAlike = (at) => Math.abs(found[at] - expected[at]) <= 0.05 * expected[at] + BLACK;
  const isLit = (at) => found[at] > BLACK || expected[at] > BLACK;
  const lit = Array.from({ length: found.length / 4 }, (_, k) => [4 * k, 4 * k + 1, 4 * k + 2]).filter(
    (pixel) => pixel.some(isLit),
  );
  assert(lit.length > 0, 'Both pictures are black.');
  return mean(lit.map((pixel) => Number(pixel.every(isAlike))));
}

/** The camera after orbiting its target by this angle about the Y axis. */
export function orbited({ position: [x, y, z], target, fov }, degrees) {
  const [sine, cosine] = [Math.sin, Math.cos].map((part) => part((degrees * Math.PI) / 180));
  const [across, deep] = [x - target[0], z - target[2]];
  return {
    position: [target[0] + cosine * across + sine * deep, y, target[2] + cosine * deep - sine * across],
    target,
    fov,
  };
}

/** The picture clamped and gamma-encoded as on a display, so that fireflies do not dominate an error. */
export function displayed(picture) {
  return { ...picture, linear: picture.linear.map((value) => Math.min(value, 1) ** (1 / 2.2)) };
}
