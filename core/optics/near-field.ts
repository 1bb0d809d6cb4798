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
import { annulusArea, PROFILE_RADII, type RadialProfile } from './profile';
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
  /** Half of the near field's energy lies within this radius. */
  nearFieldRadius: number;
  /** A quadrature for models that are not radial: Σ weight · Bssrdf(radius in mm) is the near field's integral. */
  rings: { radius: number; weight: Rgb }[];
  cutoffRadius: number;
}

/** Splits `profile` for a cloud with this point spacing. `spacing` and `modelSize` are in mm. */
export function splitProfile(profile: RadialProfile, spacing: number, modelSize: number): SplitProfile {
  const farField = (radius: number, c: number): number => {
    const squared = (radius / spacing) ** 2;
    const flattened = squared + FLATTEN_RADIUS ** 2 * Math.exp(-squared / FLATTEN_WIDTH ** 2);
    return Math.min(profile.at(radius, c), profile.at(spacing * Math.sqrt(flattened), c));
  };
  const nearFieldIntegrals = CHANNELS.map((c) =>
    cumulativeIntegral((radius) =>
      radius < 5 * FLATTEN_WIDTH * spacing ? profile.at(radius, c) - farField(radius, c) : 0,
    ),
  );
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
    const knot = knotBelow(radius);
    for (const c of CHANNELS) {
      tables[4 * (farStart + cell) + c] = farField(radius, c) * spacing ** 2;
      tables[4 * (throughStart + cell) + c] = nearFieldTotal[c] - nearFieldIntegrals[c][knot];
      tables[4 * (wholeStart + cell) + c] = profile.at(radius, c) * spacing ** 2;
    }
  }

  // The minimum radius is where single-precision positions can no longer be told apart.
  const rings = nearFieldQuadrature(profile, nearFieldIntegrals, 1e-6 * modelSize);
  const nearFieldRadius = rings[NEAR_FIELD_RINGS / 2].radius / spacing;
  return {
    rows,
    tables,
    nearFieldTotal,
    nearFieldRadius,
    rings,
    cutoffRadius: cutoffRadiusOf(profile) / spacing,
  };
}

function knotBelow(radius: number): number {
  return Math.max(upperBound(PROFILE_RADII, radius) - 1, 0);
}

/** The running integral over the plane, up to each knot. */
function cumulativeIntegral(valueAt: (radius: number) => number): Float64Array {
  let sum = 0;
  return PROFILE_RADII.map((radius, knot) => (sum += valueAt(radius) * annulusArea(knot)));
}

/** Quadrature nodes for annuli that hold equal fractions of the near field, with the channels weighted equally. */
function nearFieldQuadrature(
  profile: RadialProfile,
  integrals: Float64Array[],
  minRadius: number,
): SplitProfile['rings'] {
  const last = PROFILE_RADII.length - 1;
  const cdf = PROFILE_RADII.map((_, knot) =>
    integrals.reduce((sum, sums) => sum + sums[knot] / (sums[last] || 1), 0),
  );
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

function cutoffRadiusOf(profile: RadialProfile): number {
  const cutoffs = CHANNELS.map((c) => {
    const integral = cumulativeIntegral((radius) => Math.abs(profile.at(radius, c)));
    const total = integral[integral.length - 1];
    return total > 0
      ? PROFILE_RADII[Math.min(upperBound(integral, (1 - CUTOFF_ENERGY) * total), integral.length - 1)]
      : 0;
  });
  return Math.max(...cutoffs);
}
