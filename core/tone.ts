/**
 * Tone mapping on the CPU. shaders/display/tone.glsl uses three.js's view transforms, so these have its constants.
 */
import { MAX_EXPOSED } from './gpu-layout/display';
import { clamp } from './numbers';
import { dotRgb, linearToSrgb, type Rgb, rgb } from './optics/rgb';
import type { Tone, ViewTransform } from './session/lighting';

type Rows = [Rgb, Rgb, Rgb];

const times = (rows: Rows, color: Rgb): Rgb => rgb((c) => dotRgb(color, rows[c]));
const each = (color: Rgb, curve: (value: number) => number): Rgb => rgb((c) => curve(color[c]));

// ITU-R BT.2407.
const REC709_TO_REC2020: Rows = [
  [0.6274, 0.3293, 0.0433],
  [0.0691, 0.9195, 0.0113],
  [0.0164, 0.088, 0.8956],
];
const REC2020_TO_REC709: Rows = [
  [1.6605, -0.5876, -0.0728],
  [-0.1246, 1.1329, -0.0083],
  [-0.0182, -0.1006, 1.1187],
];
const AGX_INSET: Rows = [
  [0.8566272, 0.0951212, 0.0482516],
  [0.137319, 0.761242, 0.101439],
  [0.1118982, 0.0767994, 0.8113024],
];
const AGX_OUTSET: Rows = [
  [1.1271006, -0.1106066, -0.0164939],
  [-0.1413298, 1.1578237, -0.0164939],
  [-0.1413298, -0.1106066, 1.2519364],
];
/** The polynomial that approximates AgX's sigmoid, from the highest power down. */
const AGX_SIGMOID = [15.5, -40.14, 31.96, -6.868, 0.4298, 0.1191, -0.00232];

/** AgX with Rec. 2020 primaries. It spans from 10 stops below middle grey to 6.5 above. */
function agx(color: Rgb): Rgb {
  const encoded = each(times(AGX_INSET, times(REC709_TO_REC2020, color)), (value) => {
    const x = clamp((Math.log2(value / 0.18) + 10) / 16.5, 0, 1);
    return AGX_SIGMOID.reduce((sum, coefficient) => sum * x + coefficient);
  });
  const linear = each(times(AGX_OUTSET, encoded), (value) => Math.max(value, 0) ** 2.2);
  return times(REC2020_TO_REC709, linear);
}

const ACES_INPUT: Rows = [
  [0.59719, 0.35458, 0.04823],
  [0.076, 0.90834, 0.01566],
  [0.0284, 0.13383, 0.83777],
];
const ACES_OUTPUT: Rows = [
  [1.60475, -0.53108, -0.07367],
  [-0.10208, 1.10813, -0.00605],
  [-0.00327, -0.07276, 1.07602],
];

/** A rational fit to ACES's RRT and sRGB ODT. three.js brightens it by 1/0.6, for a lit room. */
function aces(color: Rgb): Rgb {
  const fitted = each(times(ACES_INPUT, color), (value) => {
    const x = value / 0.6;
    return (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081);
  });
  return times(ACES_OUTPUT, fitted);
}

/** Khronos PBR Neutral: it subtracts a dielectric's 4% reflection, and compresses and desaturates what is above 0.76. */
function neutral(color: Rgb): Rgb {
  const toe = Math.min(...color, 0.08);
  const shifted = each(color, (value) => value - toe + toe ** 2 / 0.16);
  const peak = Math.max(...shifted);
  if (peak <= 0.76) return shifted;
  const compressed = 1 - 0.24 ** 2 / (peak - 0.52);
  const saturation = 1 / (0.15 * (peak - compressed) + 1);
  return each(shifted, (value) => compressed * (1 + saturation * (value / peak - 1)));
}

const TRANSFORMS: Record<Exclude<ViewTransform, 'gamma'>, (color: Rgb) => Rgb> = { agx, aces, neutral };

/** The bytes that a display shows for linear RGBA. */
export function displayedOf(
  linear: Float32Array,
  { exposure, gamma, transform = 'gamma' }: Tone,
): Uint8Array {
  const displayed = new Uint8Array(linear.length).fill(255);
  const gain = 2 ** exposure;
  const encode = transform === 'gamma' ? (value: number): number => value ** (1 / gamma) : linearToSrgb;
  for (let at = 0; at < linear.length; at += 4) {
    const exposed = rgb((c) => clamp(gain * linear[at + c], 0, MAX_EXPOSED));
    const mapped = transform === 'gamma' ? exposed : TRANSFORMS[transform](exposed);
    for (let c = 0; c < 3; c++) displayed[at + c] = Math.round(255 * encode(clamp(mapped[c], 0, 1)));
  }
  return displayed;
}
