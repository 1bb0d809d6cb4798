/**
 * Splits a diffusion profile into a far field, which a point cloud can resolve, and a near field, which it
 * cannot.
 *
 * Summing Rd over points gives visible dots, and the wrong energy, once its peak is narrower than their
 * spacing. So the points are summed with a flattened profile, the *far field*. The peak that flattening cuts
 * off, the *near field*, is integrated over the area around the pixel and lit by the pixel's own irradiance.
 * The two add up to Rd at every radius, and the near field vanishes as the profile widens.
 *
 * Lengths here are in point spacings, and values are per area of one point.
 */
import { PROFILE_TABLE } from '../gpu-layout/scattering';
import { upperBound } from '../numbers';
import { annulusArea, KNOTS, PROFILE_RADII, type RadialProfile } from './profile';
import { CHANNELS, rgb, type Rgb } from './rgb';

/** Each row of a table is one octave of `r² + TABLE_OFFSET`, so the GPU finds a cell from the bits of a float. */
export const TABLE_COLUMNS = 256;
export const TABLE_OFFSET = 2 ** -6;
export const NEAR_FIELD_RINGS = 16;

/** The far field at r = 0 equals Rd at this distance, and blends into Rd over `FLATTEN_WIDTH`. */
const FLATTEN_RADIUS = 1.5;
const FLATTEN_WIDTH = 2.3;
/** The fraction of the profile's energy that may lie beyond the cutoff radius. */
const CUTOFF_ENERGY = 1e-8;

export interface SplitProfile {
  /** The number of rows in each table. */
  rows: number;
  /**
   * Three consecutive RGBA tables, indexed by distance: the far field; the near field's integral over a
   * parallel plane at that distance, which lights the far side of a thin part; and Rd itself.
   */
  tables: Float32Array;
  /** The near field's integral over the plane. */
  nearFieldTotal: Rgb;
  /**
   * The far field at r = 0, as a share of the whole profile's integral, over all channels. It is infinite if the near
   * field has most of the energy, since that brings edges as sharp as the point spacing through a thin wall.
   */
  farFieldPeak: number;
  /** Half of the near field's energy lies within this radius. */
  nearFieldRadius: number;
  /** A quadrature for models that are not radial: Σ weight · Bssrdf(radius in mm) is the near field's integral. */
  rings: { radius: number; weight: Rgb }[];
  cutoffRadius: number;
}

/** Splits `profile` for a cloud with this point spacing. `spacing` and `modelSize` are in mm. */
export function splitProfile(profile: RadialProfile, spacing: number, modelSize: number): SplitProfile {
  const flattened = (radius: number): number => {
    const squared = (radius / spacing) ** 2;
    return spacing * Math.sqrt(squared + FLATTEN_RADIUS ** 2 * Math.exp(-squared / FLATTEN_WIDTH ** 2));
  };
  const { values, total, cutoffRadius } = knotsOf(profile);
  const lastNearKnot = knotBelow(5 * FLATTEN_WIDTH * spacing);
  // So close to the centre, flattening gives the same radius for every knot.
  const firstSlopedKnot = knotBelow(1e-4 * spacing);
  const nearFieldIntegrals = CHANNELS.map(() => new Float64Array(KNOTS));
  for (const c of CHANNELS) {
    let [sum, flat] = [0, profile.at(flattened(0), c)];
    for (let knot = 0; knot <= lastNearKnot; knot++) {
      if (knot > firstSlopedKnot) flat = profile.at(flattened(PROFILE_RADII[knot]), c);
      nearFieldIntegrals[c][knot] = sum += Math.max(values[c][knot] - flat, 0) * AREAS[knot];
    }
    nearFieldIntegrals[c].fill(sum, lastNearKnot);
  }
  const nearFieldTotal = rgb((c) => nearFieldIntegrals[c][PROFILE_RADII.length - 1]);

  const rows = Math.ceil(Math.log2((4 * (modelSize / spacing) ** 2) / TABLE_OFFSET + 1));
  const cells = rows * TABLE_COLUMNS;
  const tables = new Float32Array(PROFILE_TABLE.values.length * 4 * cells);
  const [farStart, throughStart, wholeStart] = (
    ['farField', 'nearFieldThroughPlane', 'wholeProfile'] as const
  ).map((table) => cells * PROFILE_TABLE.indexOf(table));
  for (let cell = 0; cell < cells; cell++) {
    const key = 2 ** Math.floor(cell / TABLE_COLUMNS) * (1 + ((cell % TABLE_COLUMNS) + 0.5) / TABLE_COLUMNS);
    const radius = spacing * Math.sqrt(TABLE_OFFSET * (key - 1));
    const [knot, flatRadius] = [knotBelow(radius), flattened(radius)];
    for (let c = 0; c < 3; c++) {
      const whole = profile.at(radius, c);
      const far = knot > lastNearKnot ? whole : Math.min(whole, profile.at(flatRadius, c));
      tables[4 * (farStart + cell) + c] = far * spacing ** 2;
      tables[4 * (throughStart + cell) + c] = nearFieldTotal[c] - nearFieldIntegrals[c][knot];
      tables[4 * (wholeStart + cell) + c] = whole * spacing ** 2;
    }
  }

  // The minimum radius is where single-precision positions can no longer be told apart.
  const rings = nearFieldQuadrature(profile, nearFieldIntegrals, 1e-6 * modelSize);
  const nearFieldRadius = rings[NEAR_FIELD_RINGS / 2].radius / spacing;
  const shareOf = (value: (channel: number) => number): number =>
    CHANNELS.reduce((sum: number, c) => sum + Math.abs(value(c)), 0) / (total || 1);
  return {
    farFieldPeak:
      shareOf((c) => nearFieldTotal[c]) > 0.5 ? Infinity : shareOf((c) => tables[4 * farStart + c]),
    rows,
    tables,
    nearFieldTotal,
    nearFieldRadius,
    rings,
    cutoffRadius: cutoffRadius / spacing,
  };
}

function knotBelow(radius: number): number {
  return Math.max(upperBound(PROFILE_RADII, radius) - 1, 0);
}

/** What splitting needs of a profile at any spacing. A mean free path map splits one profile many times. */
interface Knots {
  values: Float64Array[];
  /** The sum of the channels' integrals over the plane. */
  total: number;
  cutoffRadius: number;
}

const AREAS = PROFILE_RADII.map((_, knot) => annulusArea(knot));
const knownKnots = new WeakMap<RadialProfile, Knots>();

function knotsOf(profile: RadialProfile): Knots {
  const known = knownKnots.get(profile);
  if (known) return known;
  const values = CHANNELS.map((c) => PROFILE_RADII.map((radius) => profile.at(radius, c)));
  const total = values.reduce(
    (sum, each) => each.reduce((more, value, knot) => more + Math.abs(value) * AREAS[knot], sum),
    0,
  );
  const knots = { values, total, cutoffRadius: Math.max(...values.map(cutoffRadiusOf)) };
  knownKnots.set(profile, knots);
  return knots;
}

/** Quadrature nodes for annuli that hold equal fractions of the near field, with the channels weighted equally. */
function nearFieldQuadrature(
  profile: RadialProfile,
  integrals: Float64Array[],
  minRadius: number,
): SplitProfile['rings'] {
  const last = PROFILE_RADII.length - 1;
  const cdf = new Float64Array(KNOTS);
  for (const sums of integrals)
    for (let knot = 0; knot < KNOTS; knot++) cdf[knot] += sums[knot] / (sums[last] || 1);
  const knotAt = (node: number): number =>
    node < NEAR_FIELD_RINGS && cdf[last] > 0
      ? Math.min(upperBound(cdf, (cdf[last] * node) / NEAR_FIELD_RINGS), last)
      : last;
  return Array.from({ length: NEAR_FIELD_RINGS }, (_, node) => {
    const radius = Math.max(cdf[last] > 0 ? PROFILE_RADII[knotAt(node + 0.5)] : 0, minRadius);
    const weight = rgb((c) => {
      const energy = integrals[c][knotAt(node + 1)] - (node > 0 ? integrals[c][knotAt(node)] : 0);
      return profile.at(radius, c) > 1e-30 ? energy / profile.at(radius, c) : 0;
    });
    return { radius, weight };
  });
}

function cutoffRadiusOf(values: Float64Array): number {
  let total = 0;
  const integral = values.map((value, knot) => (total += Math.abs(value) * AREAS[knot]));
  return total > 0
    ? PROFILE_RADII[Math.min(upperBound(integral, (1 - CUTOFF_ENERGY) * total), KNOTS - 1)]
    : 0;
}
