import { type ReactElement, useEffect, useRef } from 'react';
import { type MapLayer, type MapRole, unpackTexel } from '../../../core/maps/map';
import { linearToSrgb } from '../../../core/optics/rgb';

const SIDE = 72;
/** Each pixel is the mean of this many taps along each axis. */
const TAPS = 3;

/** The layer's first tile, as an image viewer would show its file. */
function pixelsOf(role: MapRole, { tiles: [{ width, height, texels }] }: MapLayer): ImageData {
  const image = new ImageData(SIDE, SIDE);
  const texelAlong = (side: number, pixel: number, tap: number): number =>
    Math.floor(((pixel + (tap + 0.5) / TAPS) * side) / SIDE);
  for (let at = 0; at < image.data.length; at++) {
    const [x, y, channel] = [(at >> 2) % SIDE, Math.floor(at / (4 * SIDE)), at % 4];
    let mean = 0;
    for (let k = 0; k < TAPS ** 2; k++) {
      const index = texelAlong(height, y, Math.floor(k / TAPS)) * width + texelAlong(width, x, k % TAPS);
      mean += channel === 3 ? 1 / TAPS ** 2 : unpackTexel(role, texels[index], channel) / TAPS ** 2;
    }
    image.data[at] = 255 * (role === 'color' ? linearToSrgb(mean) : mean);
  }
  return image;
}

/** `layer` must have a tile. */
export function MapThumbnail({ role, layer }: { role: MapRole; layer: MapLayer }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => canvas.current?.getContext('2d')?.putImageData(pixelsOf(role, layer), 0, 0), [role, layer]);
  return <canvas ref={canvas} className="map-thumbnail" width={SIDE} height={SIDE} aria-hidden />;
}
