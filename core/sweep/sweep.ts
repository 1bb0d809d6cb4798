/** Models' errors over a list of media, and their forms as tables. */
import { csvFormatRows } from 'd3-dsv';
import { locate } from '../errors';
import { countOf, sumOf } from '../numbers';
import { csvNumber, escapeFormula } from '../plot/export';
import type { ReducedMedium } from './media';
import { errorOf, type ModelError, type ModelBins, type ReferenceBins } from './bins';

export interface SweepCell extends ReducedMedium, ModelError {
  /** The profile error that the reference's noise alone would give. */
  noise: number;
}

/** Each model's cells, by the model's name. */
export type Sweep = Record<string, SweepCell[]>;

export type Measure = keyof ModelError;

export function cellOf(medium: ReducedMedium, { powers }: ModelBins, reference: ReferenceBins): SweepCell {
  return { ...medium, ...errorOf(powers, reference), noise: reference.noise };
}

export function faultWarnings(bins: ModelBins[], file: string): string[] {
  const count = bins.filter(({ isFaulty }) => isFaulty).length;
  const reason = `it gives NaN or infinity in ${countOf(count, 'medium', 'media')}, which count as 0`;
  return count > 0 ? [locate(reason, file)] : [];
}

/** The mean of the errors' magnitudes, and the error of the largest magnitude. */
export function summaryOf(cells: ModelError[], measure: Measure): { mean: number; worst: number } {
  const errors = cells.map((cell) => cell[measure]).filter(Number.isFinite);
  return {
    mean: sumOf(errors.map(Math.abs)) / errors.length,
    worst: errors.reduce((a, b) => (Math.abs(a) >= Math.abs(b) ? a : b), NaN),
  };
}

/** An error in per cent, as a bare number for a cell or a tick. */
export function percentDigits(error: number, isSigned = false): string {
  const magnitude = Math.abs(100 * error);
  const digits = magnitude >= 1e4 ? magnitude.toExponential(0) : magnitude.toFixed(magnitude < 99.95 ? 1 : 0);
  return `${error < 0 ? '−' : isSigned ? '+' : ''}${digits}`;
}

export function formatPercent(error: number, isSigned = false): string {
  return Number.isFinite(error) ? `${percentDigits(error, isSigned)}%` : '–';
}

export function worstNoise(cells: (SweepCell | undefined)[]): number {
  return cells.reduce((worst, cell) => (cell && cell.noise > worst ? cell.noise : worst), 0);
}

export function describeNoise(cells: SweepCell[]): string {
  return `The reference's noise alone would give a profile error of up to ${formatPercent(worstNoise(cells))}.`;
}

/** A heading, and each model's mean and worst errors, with the most accurate model first. */
export function summaryRows(sweep: Sweep): string[][] {
  const rows = Object.entries(sweep)
    .map(([name, cells]) => ({
      name,
      profile: summaryOf(cells, 'profile'),
      total: summaryOf(cells, 'total'),
    }))
    .toSorted((a, b) => a.profile.mean - b.profile.mean)
    .map(({ name, profile, total }) => [
      name,
      ...[profile.mean, profile.worst, total.mean].map((error) => formatPercent(error)),
      formatPercent(total.worst, true),
    ]);
  return [['model', 'mean profile error', 'worst', 'mean error of the total', 'worst'], ...rows];
}

export function sweepToCsv(models: [name: string, cells: SweepCell[]][]): string {
  const rows = models.flatMap(([name, cells]) =>
    cells.map(({ albedo, g, ior, total, profile, noise }) => [
      escapeFormula(name),
      ...[albedo, g, ior].map(String),
      ...[total, profile, noise].map((value) => csvNumber(value)),
    ]),
  );
  return `${csvFormatRows([['model', 'albedo', 'g', 'ior', 'total', 'profile', 'noise'], ...rows])}\n`;
}
