/** The file names of UDIM tiles. */
import { FIRST_UDIM } from './map';

export const UDIM_TOKEN = /<UDIM>/i;
/** A tile's number is the last number in its name, as in head.1001.png or head_1012_color.exr. */
const TILE_NUMBER = /(?<!\d)1\d{3}(?=\D*$)/;

/** The name of the set that a file may be a tile of. */
export function udimPatternOf(name: string): string {
  return UDIM_TOKEN.test(name) ? name : name.replace(TILE_NUMBER, '<UDIM>');
}

/** The number of the tile that `name` is in the set `pattern`, if it is one. */
export function udimOf(name: string, pattern: string): number | undefined {
  const [before, after] = pattern.split(UDIM_TOKEN) as [string, string?];
  const udim = Number.parseInt(name.slice(before.length, before.length + 4));
  return after !== undefined && name === `${before}${udim}${after}` && udim >= FIRST_UDIM && udim < 2000
    ? udim
    : undefined;
}

/**
 * The tiles among `names` that `name` stands for, in order. A name without `<UDIM>` stands for a set only if that has
 * several tiles and starts at the first, so that sizes and years, as in skin_1024.png, are not taken for tiles.
 */
export function udimTilesOf(name: string, names: string[]): { name: string; udim: number }[] {
  const pattern = udimPatternOf(name);
  const tiles = names.toSorted().flatMap((each) => {
    const udim = udimOf(each, pattern);
    return udim === undefined ? [] : [{ name: each, udim }];
  });
  const isSet = tiles.length > 1 && tiles[0].udim === FIRST_UDIM && names.includes(name);
  return isSet || UDIM_TOKEN.test(name) ? tiles : [];
}
