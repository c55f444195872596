// A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`, even in quotes. An apostrophe before it keeps it text.
// A cell that already has apostrophes there gets one more, so that reading can always take one off.

const FORMULA_START = /^'*\s*[=+\-@＝＋－＠]/;
/** A signed number in any country's style, or a sign alone. */
const HARMLESS = /^'*\s*[+-](?:\d[\d.,]*(?:e[+-]?\d+)?%?|[.,]\d+)?'*$/i;

/** At the top of a file, even in quotes, this would name the delimiter and be no row. */
const SEPARATOR = /^'*sep=(.)\1*$/i;

const needsEscape = (cell: string): boolean => (FORMULA_START.test(cell) ? !HARMLESS.test(cell) : SEPARATOR.test(cell));

export function escapeFormula(cell: string): string {
  return needsEscape(cell) ? `'${cell}` : cell;
}

export function unescapeFormula(cell: string): string {
  return cell.startsWith("'") && needsEscape(cell) ? cell.slice(1) : cell;
}
