/** Numbers as spreadsheets of every country write them. */
import { parseDecimal } from '../../../core/numbers';

type Mark = '.' | ',';

/** Matches a number whose one separator could be a decimal mark or a thousands separator: 1,250 or 12.500. */
const AMBIGUOUS = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Matches a number with digit groups. It captures the whole part, the group separator and the fraction. */
const GROUPED = /^([-+−]?[1-9]\d{0,2}(['’ \u00A0\u202F.,])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?$/;

/** Parses a cell. Without `mark`, an ambiguous separator is the decimal mark. Fortran's D exponents are accepted. */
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

/** The decimal mark on which all unambiguous cells agree, and a warning if a cell could be read in two ways. */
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
