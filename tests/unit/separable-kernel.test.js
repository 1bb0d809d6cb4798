import { expect, test } from 'vitest';
import { JENSEN_PRESETS } from '../../core/optics/material';
import { PROFILE_RADII, RadialProfile } from '../../core/optics/profile';
import { CumulativeProfile } from '../../core/techniques/cumulative-profile';
import { placeTaps, separableKernel } from '../../core/techniques/separable-kernel';
import { dipole, integrate } from '../support/optics';

function kernelOf(valueAt, taps, scale) {
  const profile = new CumulativeProfile(new RadialProfile((knot, c) => valueAt(PROFILE_RADII[knot], c)));
  return separableKernel(profile, placeTaps([profile], taps, scale), 3);
}

test.each(JENSEN_PRESETS)(
  'the corrections remove most of the error in squares about the centre, for $name',
  ({ material }) => {
    const profiles = [0, 1, 2].map((c) => dipole(material, c));
    const { edges, terms, total } = kernelOf((radius, c) => profiles[c].at(radius), 25, 30);
    for (const [c, { within }] of profiles.entries()) {
      const errorOf = (rank, first) => {
        const exact =
          integrate((angle) => within(-edges[first] / Math.cos(angle)), 0, Math.PI / 4, 100) / (Math.PI / 4);
        const sums = terms
          .slice(0, rank)
          .map((term) => term.slice(first, 25 - first).reduce((sum, weight) => sum + weight[c], 0));
        return Math.abs(Math.hypot(...sums) ** 2 - exact / total[c]);
      };
      const worst = (rank) => Math.max(...Array.from({ length: 12 }, (_, k) => errorOf(rank, k + 1)));
      expect(worst(3)).toBeLessThan(worst(1) / 4);
    }
  },
);

test('a Gaussian is separable, so it needs no correction, with an even number of taps too', () => {
  const { terms, offsets } = kernelOf((radius) => Math.exp(-(radius ** 2)), 8, 30);
  expect(offsets).not.toContain(0);
  expect(
    Math.max(
      ...terms
        .slice(1)
        .flat(2)
        .map((weight) => weight ** 2),
    ),
  ).toBeLessThan(1e-3);
});

test('a profile that is 0 gives a finite kernel with no light', () => {
  const { terms, offsets, total } = kernelOf(() => 0, 7, 30);
  expect([...terms.flat(2), ...offsets].every(Number.isFinite)).toBe(true);
  expect(total).toEqual([0, 0, 0]);
});
