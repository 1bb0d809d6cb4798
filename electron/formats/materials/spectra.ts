/** Spectra given as pairs of a wavelength in nm and a value. */
import { InputError } from '../../../core/errors';
import { interpolate, parseDecimal, sumOf } from '../../../core/numbers';
import { CHANNELS, rgb, type Rgb } from '../../../core/optics/rgb';
import { colorOfSpectrum, RGB_WEIGHTS, WAVELENGTHS } from '../../../core/optics/spectrum';
import { decodeText } from '../text';
import type { MaterialSource } from './source';

/** Parses numbers that are separated by white space, commas or the colons of Mitsuba's spectra. */
export function parseNumbers(text: string): number[] {
  return text
    .split(/[\s,:]+/)
    .filter(Boolean)
    .map((word) => {
      const value = parseDecimal(word);
      if (value === undefined) throw new InputError(`'${word.slice(0, 40)}' is not a number`);
      return value;
    });
}

/** The spectrum is linear between its samples, and 0 beyond them, as in both pbrt-v4 and Mitsuba. */
export function spectrumOfPairs(pairs: number[]): (wavelength: number) => number {
  const [wavelengths, values] = [0, 1].map((side) => pairs.filter((_, k) => k % 2 === side));
  if (pairs.length < 4 || pairs.length % 2 !== 0)
    throw new InputError('a spectrum needs two or more pairs of a wavelength and a value');
  if (wavelengths.some((each, k) => k > 0 && each <= wavelengths[k - 1]))
    throw new InputError("a spectrum's wavelengths must increase");
  const [first, last] = [wavelengths[0], wavelengths[wavelengths.length - 1]];
  return (wavelength) =>
    wavelength < first || wavelength > last ? 0 : interpolate(wavelengths, values, wavelength);
}

/** The colour weights without their negative lobes, which could take a coefficient below its least value, and to 0. */
const POSITIVE_WEIGHTS = CHANNELS.map((c) => {
  const weights = RGB_WEIGHTS.map((weight) => Math.max(weight[c], 0));
  const sum = sumOf(weights);
  return weights.map((weight) => weight / sum);
});

/** A reflectance becomes its colour. Any other spectrum becomes its mean over each channel's wavelengths. */
export function rgbOfPairs(pairs: number[], notes: string[], isColor = false): Rgb {
  const spectrum = WAVELENGTHS.map(spectrumOfPairs(pairs));
  notes.push('Its spectra are averaged into red, green and blue under D65.');
  if (isColor) return colorOfSpectrum(spectrum);
  return rgb((c) => spectrum.reduce((sum, value, k) => sum + value * POSITIVE_WEIGHTS[c][k], 0));
}

/** Reads an .spd file. */
export async function readPairs(
  source: MaterialSource,
  written: string,
  folders?: string[],
): Promise<number[]> {
  try {
    const [file] = await source.find(written, folders);
    return parseNumbers(decodeText(await source.read(file)).replaceAll(/#.*/g, ''));
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`the spectrum ${written} cannot be used: ${error.reason}`)
      : error;
  }
}
