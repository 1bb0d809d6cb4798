/** A radial profile as a table: a radius, and one value or three. */
import { InputError } from '../../../core/errors';
import { countOf } from '../../../core/numbers';
import { rgb, type Rgb } from '../../../core/optics/rgb';
import type { MeasuredProfile } from '../../../core/profiles/measured';
import { columnsOf } from './columns';
import { readTable } from './table';
import { LENGTH_UNIT, millimetresIn, PER_AREA, RADIUS_UNIT, VALUE_UNIT } from './units';

/** Matches a percent sign that is a unit, unlike the one in "milk 2%". */
const PERCENT = /(?<![\d.]\s?)%/;

export function readProfileTable(text: string): Omit<MeasuredProfile, 'file'> {
  const table = readTable(text);
  const { radius: radiusColumn, values: valueColumns, warnings } = columnsOf(table);
  const { headers, preamble } = table;
  const statedLength =
    millimetresIn(LENGTH_UNIT, headers[radiusColumn] ?? '') ?? millimetresIn(RADIUS_UNIT, preamble);
  const statedArea = (column: number): number | undefined =>
    millimetresIn(PER_AREA, headers[column] ?? '') ?? millimetresIn(VALUE_UNIT, preamble);
  const length = statedLength ?? statedArea(valueColumns[0]);
  const divisors = valueColumns.map(
    (column) => (statedArea(column) ?? length ?? 1) ** 2 * (PERCENT.test(headers[column]) ? 100 : 1),
  );
  const unknownUnit = statedLength === undefined && /[([](.+)[)\]]/.exec(headers[radiusColumn] ?? '')?.[1];
  if (unknownUnit)
    warnings.push(`its radius is in '${unknownUnit.slice(0, 20)}', which is none of µm, mm, cm, m and in`);

  const byRadius = new Map<number, Rgb[]>();
  let incomplete = 0;
  for (const { line, cells } of table.rows) {
    const [radius, values] = [
      cells[radiusColumn],
      valueColumns.flatMap((column, k) => (cells[column] ?? NaN) / divisors[k]),
    ];
    if (radius !== undefined && radius < 0)
      throw InputError.atLine(line, `the radius ${radius} is negative; a profile starts at the beam`);
    if (radius === undefined || values.some(Number.isNaN)) incomplete++;
    else byRadius.set(radius, [...(byRadius.get(radius) ?? []), rgb((c) => values[c % values.length])]);
  }
  if (byRadius.size < 2) throw new InputError(`a profile needs 2 or more radii, but it has ${byRadius.size}`);

  warnings.push(...table.warnings);
  const repeated = table.rows.length - incomplete - byRadius.size;
  if (incomplete > 0) warnings.push(`left out ${countOf(incomplete, 'row')} with an empty cell`);
  if (repeated > 0) warnings.push(`averaged ${countOf(repeated, 'row')} whose radius came before`);
  const sorted = [...byRadius].toSorted(([a], [b]) => a - b);
  return {
    radius: sorted.map(([radius]) => radius * (length ?? 1)),
    value: sorted.map(([, values]) =>
      rgb((c) => values.reduce((sum, value) => sum + value[c], 0) / values.length),
    ),
    statesUnit: length !== undefined,
    warnings,
  };
}
