/** The colour spaces that MaterialX and pbrt files name, and their conversion to linear Rec. 709. */
import { dotRgb, rgb, type Rgb, srgbToLinear } from '../../../core/optics/rgb';

/** The rows of each matrix to Rec. 709. Those from ACES primaries adapt its white point by Bradford's transform. */
// prettier-ignore
const GAMUTS = {
  rec709: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  ap1: [[1.705051, -0.621792, -0.083259], [-0.130256, 1.140804, -0.010548], [-0.024003, -0.128969, 1.152972]],
  ap0: [[2.521686, -1.134131, -0.387555], [-0.27648, 1.372719, -0.096239], [-0.015378, -0.152975, 1.168353]],
  p3d65: [[1.22494, -0.22494, 0], [-0.042057, 1.042057, 0], [-0.019638, -0.078636, 1.098274]],
  adobergb: [[1.398356, -0.398356, 0], [0, 1, 0], [0, -0.042929, 1.042929]],
  rec2020: [[1.660491, -0.587641, -0.07285], [-0.12455, 1.1329, -0.00835], [-0.018151, -0.100579, 1.11873]],
} satisfies Record<string, Rgb[]>;

export interface ColorSpace {
  gamut: keyof typeof GAMUTS;
  /** The sRGB curve, or the exponent of a power law. */
  transfer: 'srgb' | number;
}

export const LINEAR: ColorSpace = { gamut: 'rec709', transfer: 1 };
export const SRGB: ColorSpace = { gamut: 'rec709', transfer: 'srgb' };

/** Other names for those of the ASWF's Color Interop Forum, which are a transfer function and a gamut. */
const ALIASES = new Map(
  Object.entries({
    lin_rec709: ['none', 'raw', 'data', 'lin_srgb'],
    srgb_rec709: ['srgb_texture', 'srgb_tx', 'srgb', 'utility - srgb - texture'],
    g18_rec709: ['gamma18'],
    g22_rec709: ['gamma22'],
    g24_rec709: ['gamma24', 'rec709_display'],
    lin_ap1: ['acescg', 'aces - acescg'],
    lin_ap0: ['aces2065-1'],
    lin_p3d65: ['lin_displayp3', 'dci-p3'],
    srgb_p3d65: ['srgb_displayp3'],
    g22_adobergb: ['adobergb'],
    lin_rec2020: ['rec2020'],
  }).flatMap(([name, others]) => others.map((other) => [other, name])),
);

export function colorSpaceNamed(written: string): ColorSpace | undefined {
  const name = written.trim().toLowerCase();
  const [, curve = '', gamut = ''] =
    /^(lin|srgb|g\d\d)_([a-z\d]+)(?:_scene)?$/.exec(ALIASES.get(name) ?? name) ?? [];
  if (!Object.hasOwn(GAMUTS, gamut)) return undefined;
  const transfer = curve === 'srgb' ? curve : curve === 'lin' ? 1 : Number(curve.slice(1)) / 10;
  return { gamut: gamut as ColorSpace['gamut'], transfer };
}

export function decoded(value: number, { transfer }: ColorSpace): number {
  if (transfer === 1) return value;
  return transfer === 'srgb' ? srgbToLinear(value) : Math.max(value, 0) ** transfer;
}

export function toRec709(color: Rgb, space: ColorSpace): Rgb {
  const linear = rgb((c) => decoded(color[c], space));
  // Grey is the same in every gamut, and rounding must not make white absorb.
  return new Set(linear).size === 1 ? linear : rgb((c) => dotRgb(linear, GAMUTS[space.gamut][c]));
}

export const CHANNELWISE_NOTE =
  'Its lengths and coefficients are taken channel by channel, with no change of colour space.';
