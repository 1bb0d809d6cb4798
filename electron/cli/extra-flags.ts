/** The flags with which `profile` asks the reference for fluence and exit angles. */
import { Option } from 'commander';
import { inFile, InputError } from '../../core/errors';
import { checkGrid, gridOver, suggestedExtent } from '../../core/profiles/fluence-grid';
import { parseQuantity, QUANTITIES, type Quantity } from '../../core/session/quantities';
import { DEFAULT_ANGLE_BINS, MAX_ANGLE_BINS } from '../../core/transport/exit-angles';
import { type FluenceGrid, MAX_FLUENCE_BINS } from '../../core/transport/fluence';
import type { Medium } from '../../core/transport/medium';
import type { ExtraTallies } from '../../core/transport/tally';
import { flag, numberFlag } from './flags';

type RadiusAndDepth = [radius: number, depth: number];

export interface ExtraFlags {
  fluence?: boolean;
  fluenceBins?: RadiusAndDepth;
  fluenceBinWidth?: RadiusAndDepth;
  exitAngles?: boolean;
  angleBins?: number;
  multipleOnly?: boolean;
}

const DEFAULT_FLUENCE_BINS = 50;
const BIN_COUNT = { label: 'Bins', help: '', unit: '', integer: true };

function pairFlag(usage: string, help: string, quantity: Quantity): Option {
  return flag(usage, help, (text): RadiusAndDepth => {
    const parts = text.split(',');
    if (parts.length > 2) throw new InputError(`'${text}' must be one number or two, as RADIUS,DEPTH`);
    return [parseQuantity(parts[0], quantity), parseQuantity(parts[parts.length - 1], quantity)];
  });
}

export const EXTRA_FLAGS = [
  new Option('--fluence', "Add the reference's fluence over radius and depth, and each layer's absorption"),
  pairFlag(
    '--fluence-bins <radius,depth>',
    `The number of fluence bins along each axis (default: ${DEFAULT_FLUENCE_BINS})`,
    { ...BIN_COUNT, limits: [1, MAX_FLUENCE_BINS] },
  ).implies({ fluence: true }),
  pairFlag(
    '--fluence-bin-width <radius,depth>',
    'Their widths in mm (default: such that the bins hold nearly all the light)',
    QUANTITIES.thickness,
  ).implies({ fluence: true }),
  new Option('--exit-angles', "Add the reference's reflected and transmitted light over the exit angle"),
  numberFlag('--angle-bins <n>', {
    ...BIN_COUNT,
    help: `The number of equal bins from 0° to 90° (default: ${DEFAULT_ANGLE_BINS})`,
    limits: [1, MAX_ANGLE_BINS],
  }).implies({ exitAngles: true }),
];

function gridFrom(
  { fluenceBins, fluenceBinWidth: widths, multipleOnly = false }: ExtraFlags,
  medium: Medium,
): FluenceGrid {
  const counts = fluenceBins ?? [DEFAULT_FLUENCE_BINS, DEFAULT_FLUENCE_BINS];
  const extent = widths
    ? { radius: counts[0] * widths[0], depth: counts[1] * widths[1] }
    : suggestedExtent(medium);
  const grid = gridOver(extent, counts, multipleOnly);
  inFile('--fluence-bin-width', () => checkGrid(medium, grid));
  return grid;
}

export function extrasFrom(flags: ExtraFlags, medium: Medium): ExtraTallies {
  return {
    ...(flags.fluence && { fluence: gridFrom(flags, medium) }),
    ...(flags.exitAngles && { angleBins: flags.angleBins ?? DEFAULT_ANGLE_BINS }),
  };
}
