/** A colour map as an export takes it. */
import { encode } from 'fast-png';
import { type LoadedMap, type MapLayer, type MapTile, unpackTexel } from '../maps/map';
import { mediumWith } from '../maps/mapped-medium';
import { udimPatternOf } from '../maps/udim';
import { clamp } from '../numbers';
import { solveCoAlbedo } from '../optics/half-space';
import { type Material, withoutSkin } from '../optics/material';
import { CHANNELS, linearToSrgb, rgb, type Rgb } from '../optics/rgb';

export interface ExportedMap extends Pick<MapLayer, 'tiles' | 'factor'> {
  /** The image that the export names: a path, or the name of a file beside the export. It may hold `<UDIM>`. */
  file: string;
}

const LEVELS = 1024;
/** The random walk takes no brighter colour, and a darker one has next to no glow to fit. */
const MEDIAN_LIMITS = [0.002, 0.95] as const;

/** An export is one material, so it takes the first of a mesh's materials that has an image. */
export function exportedLayerOf({ layers }: LoadedMap): MapLayer | undefined {
  return layers.find((layer) => layer?.tiles.length) ?? undefined;
}

/** A map that the export names by its file. Any one tile's name stands for a UDIM set. */
export function namedMap({ tiles, factor }: MapLayer, file: string): ExportedMap {
  return { tiles, factor, file: tiles[0].udim === undefined ? file : udimPatternOf(file) };
}

export function isUdimSet({ tiles }: ExportedMap): boolean {
  return tiles[0].udim !== undefined;
}

/** PNG, JPEG and WebP hold sRGB. */
export function isLinearImage({ file }: ExportedMap): boolean {
  return /\.(exr|hdr|pfm)$/i.test(file);
}

/** The median of each channel. Black texels do not count, since they mostly fill the gaps of an atlas. */
function medianOf({ tiles, factor }: ExportedMap): Rgb {
  return rgb((c) => {
    const counts = new Float64Array(LEVELS);
    for (const { texels } of tiles)
      for (let at = 0; at < texels.length; at++) if (texels[at]) counts[(texels[at] >> (10 * c)) % LEVELS]++;
    let left = counts.reduce((sum, count) => sum + count) / 2;
    const level = counts.findIndex((count) => (left -= count) <= 0);
    return factor[c] * unpackTexel('color', level, 0);
  });
}

/** The medium that the map gives where it has its median colour. The export's radius is fitted to that. */
export function medianMedium(material: Material, map: ExportedMap): Material {
  const median = medianOf(map);
  const coAlbedo = rgb((c) => solveCoAlbedo(clamp(median[c], ...MEDIAN_LIMITS), material));
  return mediumWith(withoutSkin(material), coAlbedo);
}

/** A tile as an sRGB PNG. `convert` takes each reflectance to the target's colour. */
export function encodeTile(
  { width, height, texels }: MapTile,
  factor: Rgb,
  convert = (reflectance: number): number => reflectance,
): Uint8Array {
  const tables = CHANNELS.map((c) =>
    Uint8ClampedArray.from(
      { length: LEVELS },
      (_, level) => 255 * linearToSrgb(convert(Math.min(factor[c] * unpackTexel('color', level, 0), 1))),
    ),
  );
  const data = new Uint8Array(3 * texels.length);
  for (let at = 0; at < texels.length; at++)
    for (let c = 0; c < 3; c++) data[3 * at + c] = tables[c][(texels[at] >> (10 * c)) % LEVELS];
  return encode({ width, height, data, channels: 3 }, { zlib: { level: 1 } });
}
