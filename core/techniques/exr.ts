/** A plain OpenEXR file, which the page can write as well as a command: float RGB scan lines, with no compression. */
const [MAGIC, VERSION, FLOAT_PIXELS] = [20_000_630, 2, 2];

const bytesOf = ({ buffer }: Int32Array | Float32Array): number[] => [...new Uint8Array(buffer)];
const ints = (...values: number[]): number[] => bytesOf(Int32Array.from(values));
const floats = (...values: number[]): number[] => bytesOf(Float32Array.from(values));
const ascii = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));

function attribute(name: string, type: string, value: number[]): number[] {
  return [...ascii(`${name}\0${type}\0`), ...ints(value.length), ...value];
}

/** `rgb` has the top row first. `comments` is ASCII. */
export function encodeExr(rgb: Float32Array, width: number, comments: string): Uint8Array {
  const height = rgb.length / 3 / width;
  // The format lists and stores channels in alphabetical order.
  const channels = ['B', 'G', 'R'].flatMap((name) => [...ascii(`${name}\0`), ...ints(FLOAT_PIXELS, 0, 1, 1)]);
  const header = [
    ...ints(MAGIC, VERSION),
    ...attribute('channels', 'chlist', [...channels, 0]),
    ...attribute('comments', 'string', ascii(comments)),
    ...attribute('compression', 'compression', [0]),
    ...attribute('dataWindow', 'box2i', ints(0, 0, width - 1, height - 1)),
    ...attribute('displayWindow', 'box2i', ints(0, 0, width - 1, height - 1)),
    ...attribute('lineOrder', 'lineOrder', [0]),
    ...attribute('pixelAspectRatio', 'float', floats(1)),
    ...attribute('screenWindowCenter', 'v2f', floats(0, 0)),
    ...attribute('screenWindowWidth', 'float', floats(1)),
    0,
  ];
  const [firstLine, lineBytes] = [header.length + 8 * height, 8 + 12 * width];
  const file = new Uint8Array(firstLine + height * lineBytes);
  const view = new DataView(file.buffer);
  file.set(header);
  for (let y = 0; y < height; y++) {
    const start = firstLine + y * lineBytes;
    view.setBigUint64(header.length + 8 * y, BigInt(start), true);
    file.set(ints(y, 12 * width), start);
    for (let k = 0; k < 3 * width; k++)
      view.setFloat32(
        start + 8 + 4 * k,
        rgb[3 * (y * width + (k % width)) + 2 - Math.floor(k / width)],
        true,
      );
  }
  return file;
}
