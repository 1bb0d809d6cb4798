/** Numbers as spreadsheets of every country write them. */
import { parseDecimal } from '../../../core/numbers';

type Mark = '.' | ',';

/** One mark that could as well group thousands: 1,250 or 12.500. */
const AMBIGUOUS = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Groups that leave no doubt: by spaces or apostrophes, by one mark twice, or by one mark before the other. */
const GROUPED = /^([-+−]?[1-9]\d{0,2}(['’ \u00A0\u202F.,])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?$/;

/** Without a file's decimal mark, an ambiguous one is taken to be it. Fortran writes its exponents with a D. */
export function numberIn(cell: string, mark?: Mark): number | undefined {
  const [, whole, groups, fraction = ''] = GROUPED.exec(cell) ?? [];
  const isGrouped = whole !== undefined && (!AMBIGUOUS.test(cell) || (mark !== undefined && groups !== mark));
  const plain = isGrouped ? whole.replaceAll(groups, '') + fraction : cell;
  return parseDecimal(plain.replace(/(?<=\d),(?=\d)/, '.').replace(/(?<=[\d.])d(?=[-+]?\d)/i, 'e'));
}

function markOf(cell: string): Mark | undefined {
  if (AMBIGUOUS.test(cell) || numberIn(cell) === undefined) return undefined;
  const [, whole, groups, fraction] = GROUPED.exec(cell) ?? [];
  if (whole === undefined || fraction !== undefined)
    return /[.,](?=[^.,]*$)/.exec(cell)?.[0] as Mark | undefined;
  return groups === '.' ? ',' : groups === ',' ? '.' : undefined;
}

/** The mark on which all cells that show one agree, and a warning if a cell could be read in two ways. */
export function decimalMarkOf(cells: string[]): { mark?: Mark; warnings: string[] } {
  const shown = new Set(cells.flatMap((cell) => markOf(cell) ?? []));
  const [mark] = shown.size === 1 ? shown : [];
  const doubtful = cells.find(
    (cell) => AMBIGUOUS.test(cell) && (mark ? !cell.includes(mark) : cell.includes(',')),
  );
  return {
    mark,
    warnings: doubtful ? [`read numbers such as '${doubtful}' as ${numberIn(doubtful, mark)}`] : [],
  };
}
