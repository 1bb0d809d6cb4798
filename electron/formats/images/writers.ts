import { encode as encodePng } from 'fast-png';
import { encodeExr } from '../../../core/exr';
import type { Picture } from '../../../core/gpu-tasks';

/** The encoder for each file extension. PFM and EXR hold linear radiance; PNG holds what the widget would show. */
export const PICTURE_WRITERS: Record<string, (picture: Picture) => Uint8Array | Promise<Uint8Array>> = {
  '.exr': encodeExr,

  '.pfm': ({ width, height, linear }) => {
    const body = Buffer.alloc(12 * width * height);
    for (let i = 0; i < 3 * width * height; i++) body.writeFloatLE(linear[i + Math.floor(i / 3)], 4 * i);
    // A negative scale means little-endian. Rows run upwards, as WebGL's do.
    return Buffer.concat([Buffer.from(`PF\n${width} ${height}\n-1.0\n`), body]);
  },

  '.png': ({ width, height, displayed }) => {
    const data = new Uint8Array(3 * width * height);
    for (let y = 0; y < height; y++) {
      const row = 4 * width * (height - 1 - y);
      for (let i = 0; i < 3 * width; i++) data[3 * width * y + i] = displayed[row + i + Math.floor(i / 3)];
    }
    return encodePng({ width, height, data, channels: 3 });
  },
};
