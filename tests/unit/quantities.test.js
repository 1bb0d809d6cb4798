import { expect, test } from 'vitest';
import { entryDirections, meanTransmittance } from '../../core/optics/fresnel';
import { parseQuantity, QUANTITIES } from '../../core/session/quantities';
import { SETTINGS } from '../../core/session/settings';
import { sliderPosition, sliderSteps, sliderValue } from '../../renderer/controls/slider-scale';
import { nonEmpty } from '../support/cases';
import { fresnel, integrate, meanEntering } from '../support/optics';

const ALL = {
  ...QUANTITIES,
  ...Object.fromEntries(Object.entries(SETTINGS).filter(([, { kind }]) => kind === 'number')),
};

test.each([
  ['scale', '2.5 cm', 25],
  ['scale', '1in', 25.4],
  ['sigmaA', '3 /cm', 0.3],
  ['sigmaA', '3 cm-1', 0.3],
  ['sigmaS', '1e2 1/m', 0.1],
  ['reflectance', '40%', 0.4],
  ['cloud.points', '200,000', 200_000],
  ['cloud.points', '1.5M', 1_500_000],
  ['g', '\u22120.5', -0.5],
])('%s: "%s" is %d', (key, text, value) => expect(parseQuantity(text, ALL[key])).toBe(value));

test.each([
  ['scale', '', /not a number/],
  ['scale', '1,5', /decimals with a point/],
  ['scale', '3 kg', /not a unit/],
  ['g', '1', /outside the range/],
  ['cloud.points', '2.5', /not a whole number/],
])('%s: "%s" is refused', (key, text, message) =>
  expect(() => parseQuantity(text, ALL[key])).toThrow(message),
);

test.each(nonEmpty(Object.entries(ALL).filter(([, { integer }]) => !integer)))(
  'each step of the slider for %s is a new value',
  (_, quantity) => {
    for (let step = 0; step <= sliderSteps(quantity); step++)
      expect(sliderPosition(sliderValue(step, quantity), quantity)).toBe(step);
  },
);

test.each([0.7, 1, 1.3, 2.5])(
  'the light that enters at η = %d matches quadrature, up to its third moment',
  (eta) => {
    expect(meanTransmittance(eta)).toBeCloseTo(meanEntering(eta), 4);
    const third = integrate((mu) => 2 * mu ** 4 * (1 - fresnel(mu, eta)), 0, 1) / meanEntering(eta);
    expect(
      entryDirections(eta).reduce((sum, { cosine, weight }) => sum + weight * cosine ** 3, 0),
    ).toBeCloseTo(third, 4);
  },
);
