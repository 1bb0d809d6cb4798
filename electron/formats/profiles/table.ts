/** Rows of numbers as spreadsheets and instruments save them: with a title, a header, comments, quotes and decimal commas. */
import { dsvFormat } from 'd3-dsv';
import { InputError } from '../../../core/errors';
import { parseDecimal } from '../../../core/numbers';

export interface Table {
  /** The text above the first row, and the part of it that has one cell for each column. */
  preamble: string;
  headers: string[];
  warnings: string[];
  /** An empty cell is undefined. */
  rows: { line: number; cells: (number | undefined)[] }[];
}

const COMMENT = /^\s*(#|%|\/\/|!)\s*/;
/** What programs write in a cell that has no value. */
const MISSING = /^(|nan|na|n\/a|#n\/a|null|none|-)$/i;

const NAMES_RADIUS = /(?<![a-z])(r|x|rho|radi(us|i|al)|distance|position)(?![a-z])/i;

type Splitter = (line: string) => string[];

/** Best first. With spaces, a unit in brackets stays with the word before it. */
const SPLITTERS: Splitter[] = [
  ...[';', '\t', ',', '|'].map((delimiter): Splitter => {
    const format = dsvFormat(delimiter);
    return (line) =>
      (format.parseRows(line).at(0) ?? []).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  }),
  (line) =>
    Array.from(line.match(/"[^"]*"|\S+(\s+[([][^)\]]*[)\]])?/g) ?? [], (cell) => cell.replaceAll('"', '')),
];

/** Fortran writes its exponents with a D. */
function numberIn(cell: string): number | undefined {
  return parseDecimal(cell.replace(/(?<=\d),(?=\d)/, '.').replace(/(?<=[\d.])d(?=[-+]?\d)/i, 'e'));
}

function isRow(cells: string[]): boolean {
  return (
    cells.filter((cell) => numberIn(cell) !== undefined).length >= 2 &&
    cells.every((cell) => MISSING.test(cell) || numberIn(cell) !== undefined)
  );
}

function withoutComment(line: string): string {
  return COMMENT.test(line) ? '' : line.replace(/\s+(#(?!n\/a)|\/\/).*/i, '');
}

function bestSplitter(lines: string[]): { split: Splitter; rows: number } {
  const sample = lines.slice(0, 500).map(withoutComment);
  const scored = SPLITTERS.map((split) => ({
    split,
    rows: sample.filter((line) => isRow(split(line))).length,
  }));
  return scored.reduce((best, each) => (each.rows > best.rows ? each : best));
}

/** With no rows of numbers alone, there may be a column of names or notes, which counts as empty. */
function splitterFor(lines: string[]): { split: Splitter; cellsOf: Splitter } {
  const plain = bestSplitter(lines);
  for (const split of plain.rows > 0 ? [] : SPLITTERS) {
    const rows = lines
      .map((line) => split(withoutComment(line)))
      .filter((row) => row.filter((cell) => numberIn(cell) !== undefined).length >= 2);
    if (rows.length < 2) continue;
    const isNote = rows[0].map((_, column) => rows.every((row) => !/^[-+.]?\d/.test(row.at(column) ?? '')));
    return { split, cellsOf: (line) => split(line).map((cell, column) => (isNote[column] ? '' : cell)) };
  }
  return { split: plain.split, cellsOf: plain.split };
}

export function looksLikeTable(head: string): boolean {
  const lines = head.split(/\r\n?|\n/).slice(0, 500);
  const { rows } = bestSplitter(lines);
  return rows >= 2 && rows > lines.filter((line) => withoutComment(line).trim()).length / 2;
}

export function readTable(text: string): Table {
  const lines = text.split(/\r\n?|\n/);
  const { split, cellsOf } = splitterFor(lines);
  const cells = lines.map((line) => cellsOf(withoutComment(line)));
  const startsWithNumber = (row: string[]): boolean =>
    numberIn(row.find((cell) => cell !== '') ?? '') !== undefined;
  let first = cells.findIndex(isRow);
  if (first < 0)
    throw new InputError('it has no rows of numbers; each needs a radius and one or three values');
  // A damaged first row must be refused, not taken for a header.
  while (first > 0 && cells[first - 1].length === cells[first].length && startsWithNumber(cells[first - 1]))
    first--;

  const rows = cells.slice(first).flatMap((row, index) => {
    const line = first + index + 1;
    if (row.every((cell) => cell === '')) return [];
    const wrong = row.find((cell) => !MISSING.test(cell) && numberIn(cell) === undefined);
    if (wrong !== undefined) throw InputError.atLine(line, `'${wrong.slice(0, 40)}' is not a number`);
    return [{ line, cells: row.map(numberIn) }];
  });

  const above = lines.slice(0, first);
  return { preamble: above.join('\n'), ...headersIn(above, split, cells[first]), rows };
}

/** A header may take two lines, with the units on the second, and may be written as a comment. */
function headersIn(
  lines: string[],
  split: Splitter,
  firstRow: string[],
): Pick<Table, 'headers' | 'warnings'> {
  const filled = (row: string[]): number => row.findLastIndex(Boolean) + 1;
  const fits = (row: string[]): boolean =>
    row.filter(Boolean).length >= 2 && (row.length === firstRow.length || filled(row) === filled(firstRow));
  // "Spot size,50" is a setting, but "radius,633" is a header.
  const isSetting = (row: string[]): boolean =>
    row.some((cell) => numberIn(cell) !== undefined) && !NAMES_RADIUS.test(row.join(' '));
  const found = lines
    .map((line) => line.replace(COMMENT, ''))
    .map((line) => [split(line), line.trim().split(/\s{2,}|\t/)].find(fits))
    .filter((row) => row !== undefined)
    .filter((row) => !isSetting(row));
  const used = found.slice(NAMES_RADIUS.test(found.at(-1)?.join(' ') ?? '') ? -1 : -2);
  const last = lines.findLastIndex((line) => withoutComment(line).trim());
  const nearest = last < 0 ? [] : split(lines[last]);
  const isUnused = used.length === 0 && nearest.length > 1 && NAMES_RADIUS.test(lines[last]);
  const doubt = isUnused
    ? 'this header does not have one cell for each column, and is not used'
    : fits(nearest) && isSetting(nearest) && 'this is neither a header nor a row of numbers, and is left out';
  return {
    headers: firstRow.map((_, column) =>
      used
        .map((row) => row.at(column))
        .join(' ')
        .trim(),
    ),
    warnings: doubt ? [`line ${last + 1}: ${doubt}`] : [],
  };
}
