export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** One channel of a picture, for the pixels that `keep(x, y)` accepts. x and y run from -1 to 1, upwards. */
export function channelOf({ width, height, linear }, channel, keep = () => true) {
  const values = [];
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      if (keep((2 * column + 1) / width - 1, (2 * row + 1) / height - 1))
        values.push(linear[4 * (row * width + column) + channel]);
    }
  }
  return values;
}

/** The RMS of the difference, over the RMS of `reference`. */
export function relativeRms(picture, reference) {
  let [difference, total] = [0, 0];
  for (const [index, value] of reference.linear.entries()) {
    if (index % 4 === 3) continue;
    difference += (picture.linear[index] - value) ** 2;
    total += value ** 2;
  }
  return Math.sqrt(difference / total);
}

/** So far away that it is nearly orthographic; the picture is `side` units high. */
export function distantCamera(side, direction = [0, 0, 1]) {
  return {
    position: direction.map((value) => 500 * value),
    target: [0, 0, 0],
    fov: (360 / Math.PI) * Math.atan(side / 1000),
  };
}

/** The share of the pixels that are within 5% in every channel. */
export function shareAlike({ linear }, reference) {
  const isAlike = (at) => Math.abs(linear[at] - reference.linear[at]) <= 0.05 * reference.linear[at] + 1e-3;
  return mean(
    Array.from({ length: linear.length / 4 }, (_, k) => Number([0, 1, 2].every((c) => isAlike(4 * k + c)))),
  );
}

/** The camera after it has gone this far round its target. */
export function orbited({ position: [x, y, z], target, fov }, degrees) {
  const [sine, cosine] = [Math.sin, Math.cos].map((part) => part((degrees * Math.PI) / 180));
  const [across, deep] = [x - target[0], z - target[2]];
  return {
    position: [target[0] + cosine * across + sine * deep, y, target[2] + cosine * deep - sine * across],
    target,
    fov,
  };
}

/** As a display shows it, so that a few very bright pixels do not decide an error. */
export function displayed(picture) {
  return { ...picture, linear: picture.linear.map((value) => Math.min(value, 1) ** (1 / 2.2)) };
}
