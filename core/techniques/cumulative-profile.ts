import {
  annulusArea,
  KNOTS,
  LOG_STEP,
  MIN_PROFILE_RADIUS,
  PROFILE_RADII,
  type RadialProfile,
} from '../optics/profile';
import { CHANNELS, rgb, type Rgb } from '../optics/rgb';

const MIN_IMPORTANCE = 0.1;

/** A profile's integral over a disc. Weights that are differences of it lose no energy, however narrow the peak. */
export class CumulativeProfile {
  /** The integral up to the inner edge of each knot's annulus, and up to the outer edge of the last. */
  private readonly sums: Float64Array[];

  constructor(readonly profile: RadialProfile) {
    this.sums = CHANNELS.map((c) => {
      const sums = new Float64Array(KNOTS + 1);
      for (let knot = 0; knot < KNOTS; knot++)
        sums[knot + 1] = sums[knot] + profile.at(PROFILE_RADII[knot], c) * annulusArea(knot);
      return sums;
    });
  }

  /** 2π ∫ Rd r dr, from 0 to `radius` mm. */
  within(radius: number, channel: number): number {
    const sums = this.sums[channel];
    const position = Math.log(radius / MIN_PROFILE_RADIUS) / LOG_STEP + 0.5;
    if (!(position > 0)) return 0;
    if (position >= KNOTS) return sums[KNOTS];
    const knot = Math.floor(position);
    return sums[knot] + (sums[knot + 1] - sums[knot]) * (position - knot);
  }

  /** How much of the samples or taps each channel deserves: by its light within `radius`, but none goes without. */
  importances(radius: number): Rgb {
    const energies = rgb((c) => Math.abs(this.within(radius, c)));
    return rgb((c) => MIN_IMPORTANCE + energies[c] / (Math.max(...energies) || 1));
  }

  /** The radius within which every channel has this fraction of its total. */
  radiusHolding(fraction: number): number {
    const knots = this.sums.map((sums) => sums.findIndex((sum) => sum >= fraction * sums[KNOTS]));
    return PROFILE_RADII[Math.min(Math.max(...knots, 0), KNOTS - 1)];
  }

  /** The integral of Rd over the rectangle |x| < `halfWidth`, |y| < `halfHeight`. */
  withinRectangle(halfWidth: number, halfHeight: number, channel: number): number {
    if (halfWidth === 0 || halfHeight === 0) return 0;
    return (
      this.towardsSides(halfWidth, halfHeight, channel) + this.towardsSides(halfHeight, halfWidth, channel)
    );
  }

  /** The integral over the two triangles between the centre and the opposite sides at `distance`. */
  private towardsSides(distance: number, halfLength: number, channel: number): number {
    const steps = 64;
    // A point on the side is at distance · sinh t, which spreads the steps well along a side of any length.
    const step = Math.asinh(halfLength / distance) / steps;
    let [sum, before] = [0, 0];
    for (let k = 0; k < steps; k++) {
      const angle = Math.atan(Math.sinh((k + 1) * step));
      sum += this.within(distance * Math.cosh((k + 0.5) * step), channel) * (angle - before);
      before = angle;
    }
    return (2 / Math.PI) * sum;
  }
}
