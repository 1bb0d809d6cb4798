/** A radial profile as a table: a radius, and one value or three. */
import { InputError } from '../../core/errors';
import { countOf } from '../../core/numbers';
import { CHANNELS, type Rgb, rgb } from '../../core/optics/rgb';
import type { MeasuredProfile } from '../../core/profiles/measured';
import { readTable, type Table } from './table';

const UNITS: [pattern: string, millimetres: number][] = [
  ['[uµμ]m|microns?|micromet(?:er|re)s?', 1e-3],
  ['mm|millimet(?:er|re)s?', 1],
  ['cm|centimet(?:er|re)s?', 10],
  ['m|met(?:er|re)s?', 1000],
  ['inch(?:es)?|in', 25.4],
];
/** A bare "in" is more often the word. */
const ANY_UNIT = `(?<![\\p{L}\\d])(?!(?<![([/_])in\\b)(${UNITS.map(([pattern]) => pattern).join('|')})`;
const SQUARED = String.raw`\s?(?:\^|\*\*)?[({]?[-−⁻]?[2²](?![\d.])`;
const LENGTH = new RegExp(`${ANY_UNIT}(?![\\p{L}\\d]|${SQUARED})`, 'iu');
const PER_AREA = new RegExp(ANY_UNIT + SQUARED, 'iu');
/** In free text a length is the radius's unit only where the text says so: "radius in cm", "r [cm]", "units: cm". */
const RADIUS_UNIT = new RegExp(
  String.raw`\b(?:r|rho|radius|radii|distances?|lengths?|units?)(?:\s+(?:is|are|in|of))*[\s_:=,([/]*${LENGTH.source}`,
  'iu',
);

const NOT_A_VALUE =
  /(?<![a-z])(err(or)?s?|std(ev|dev|err)?|sd|sem|uncertainty|deviation|variance|transmittance)(?![a-z])|±/i;
const CHANNEL_HEADERS = ['r(ed)?', 'g(reen)?', 'b(lue)?'].map(
  (name) => new RegExp(`(?<![a-z])${name}(?![a-z])`, 'i'),
);

function millimetresIn(pattern: RegExp, text: string): number | undefined {
  const name = pattern.exec(text)?.[1];
  return name === undefined
    ? undefined
    : UNITS.find(([unit]) => new RegExp(`^(?:${unit})$`, 'iu').test(name))?.[1];
}

export function readProfileTable(text: string): Omit<MeasuredProfile, 'file'> {
  const table = readTable(text);
  const [radiusColumn, ...valueColumns] = columnsOf(table);
  const { headers, preamble } = table;
  const statedLength =
    millimetresIn(LENGTH, headers[radiusColumn] ?? '') ?? millimetresIn(RADIUS_UNIT, preamble);
  const statedArea = (column: number): number | undefined =>
    millimetresIn(PER_AREA, headers[column] ?? '') ?? millimetresIn(PER_AREA, preamble);
  const length = statedLength ?? statedArea(valueColumns[0]);
  const areas = valueColumns.map((column) => (statedArea(column) ?? length ?? 1) ** 2);

  const byRadius = new Map<number, Rgb[]>();
  let incomplete = 0;
  for (const { line, cells } of table.rows) {
    const [radius, values] = [
      cells[radiusColumn],
      valueColumns.flatMap((column, k) => (cells[column] ?? NaN) / areas[k]),
    ];
    if (radius !== undefined && radius < 0)
      throw InputError.atLine(line, `the radius ${radius} is negative; a profile starts at the beam`);
    if (radius === undefined || values.some(Number.isNaN)) incomplete++;
    else byRadius.set(radius, [...(byRadius.get(radius) ?? []), rgb((c) => values[c % values.length])]);
  }
  if (byRadius.size < 2) throw new InputError(`a profile needs 2 or more radii, but it has ${byRadius.size}`);

  const warnings = [];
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

/** The radius's column, and then the values' in the order red, green, blue. */
function columnsOf({ headers, rows }: Table): number[] {
  const usedIn = (cells: (number | undefined)[]): number[] =>
    cells.flatMap((cell, column) => (cell === undefined ? [] : [column]));
  const used = [...new Set(rows.flatMap(({ cells }) => usedIn(cells)))].toSorted((a, b) => a - b);
  const beyond = rows.find(({ cells }) => usedIn(cells).some((column) => column >= headers.length));
  if (beyond)
    throw InputError.atLine(beyond.line, `this row has more than the ${headers.length} cells of the first`);

  // A column with no header among columns that have one is the row number that pandas and R put first.
  const isRowNumber = (column: number): boolean =>
    column === 0 && headers[0] === '' && used.length > 2 && used.slice(1).every((k) => headers[k] !== '');
  const wanted = used.filter((column) => !NOT_A_VALUE.test(headers[column]) && !isRowNumber(column));
  const radius = wanted.find((column) => /radi(us|i)|distance|^rho/i.test(headers[column])) ?? wanted[0];
  const values = wanted.filter((column) => column !== radius);
  if (values.length !== 1 && values.length !== 3) {
    throw InputError.atLine(
      rows[0].line,
      `it has ${countOf(values.length, 'column')} of values, but a profile has 1 or 3 after its radius`,
    );
  }
  const named = CHANNELS.map((c) => values.filter((column) => CHANNEL_HEADERS[c].test(headers[column])));
  return [
    radius,
    ...(named.every(({ length }) => length === 1) && new Set(named.flat()).size === 3
      ? named.flat()
      : values),
  ];
}
