import { encode } from 'fast-png';

const pixelsOf = (width, height, colorAt) =>
  Array.from({ length: width * height }, (_, k) => colorAt(k % width, Math.floor(k / width)));

/** A PNG file. `colorAt(x, y)` gives 8-bit sRGB values, counting from the upper left corner. */
export function pngOf(width, height, colorAt) {
  const pixels = pixelsOf(width, height, colorAt);
  return encode({ width, height, channels: pixels[0].length, data: Uint8Array.from(pixels.flat()) });
}

/** A Radiance RGBE file. Rows of 8 pixels or more are run-length coded, here as literal runs of one. */
export function hdrOf(width, height, colorAt) {
  const pixels = pixelsOf(width, height, colorAt).map((color) => {
    const exponent = Math.floor(Math.log2(Math.max(...color, 1e-30))) + 1;
    return [...color.map((value) => Math.min(Math.round(256 * value * 2 ** -exponent), 255)), exponent + 128];
  });
  const rowAt = (y) => {
    const row = pixels.slice(y * width, (y + 1) * width);
    return width < 8
      ? row.flat()
      : [
          2,
          2,
          width >> 8,
          width & 255,
          ...[0, 1, 2, 3].flatMap((c) => row.flatMap((pixel) => [1, pixel[c]])),
        ];
  };
  const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`;
  return Buffer.concat([
    Buffer.from(header),
    ...Array.from({ length: height }, (_, y) => Buffer.from(rowAt(y))),
  ]);
}
