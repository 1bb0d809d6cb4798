import { CHANNELS, rgb, type Rgb } from './rgb';

export const MIN_PROFILE_RADIUS = 1e-7;
const MAX_RADIUS = 1e6;
export const KNOTS = 8192;
export const LOG_STEP = Math.log(MAX_RADIUS / MIN_PROFILE_RADIUS) / (KNOTS - 1);

/** For a model that depends on the light's direction, a table holds its profile under this typical angle. */
export const TYPICAL_THETA = 45;

/** The radii in mm at which profiles are tabulated. They are 0.37% apart, so a peak of any width is kept. */
export const PROFILE_RADII = Float64Array.from(
  { length: KNOTS },
  (_, i) => MIN_PROFILE_RADIUS * Math.exp(i * LOG_STEP),
);

/** Rd(r) per mm², tabulated at `PROFILE_RADII`. */
export class RadialProfile {
  /** The radii at which the model gave NaN or infinity, which count as 0. */
  readonly nonFinite: number[] = [];
  private readonly values: Float64Array;

  constructor(valueAt: (knot: number, channel: number) => number) {
    this.values = new Float64Array(3 * KNOTS);
    for (let knot = 0; knot < KNOTS; knot++) {
      let finite = true;
      for (const c of CHANNELS) {
        const value = valueAt(knot, c);
        if (Number.isFinite(value)) this.values[3 * knot + c] = value;
        else finite = false;
      }
      if (!finite) this.nonFinite.push(PROFILE_RADII[knot]);
    }
  }

  /** Makes a profile from a table with an RGB value for each knot. */
  static ofTable(table: Float32Array): RadialProfile {
    return new RadialProfile((knot, channel) => table[3 * knot + channel]);
  }

  toTable(): Float32Array {
    return Float32Array.from(this.values);
  }

  at(radius: number, channel: number): number {
    if (radius >= MAX_RADIUS) return 0;
    const position = Math.max(0, Math.log(radius / MIN_PROFILE_RADIUS) / LOG_STEP);
    const knot = Math.min(Math.floor(position), KNOTS - 2);
    const below = this.values[3 * knot + channel];
    return below + (this.values[3 * knot + 3 + channel] - below) * (position - knot);
  }

  /** 2π ∫ Rd r dr over the whole plane. */
  total(): Rgb {
    return rgb((c) =>
      PROFILE_RADII.reduce((sum, _, knot) => sum + this.values[3 * knot + c] * annulusArea(knot), 0),
    );
  }
}

/** The area of the annulus that one knot represents. */
export function annulusArea(knot: number): number {
  return 2 * Math.PI * PROFILE_RADII[knot] ** 2 * LOG_STEP;
}
