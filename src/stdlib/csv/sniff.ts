// Finds a file's delimiter from its first records, and refuses to guess between two that fit as well.

import { Flaw } from '../../system/data-files/flaws';
import { countMatches } from '../../vm/values/long-text';
import type { Format } from './dialect';
import { firstRecords, type Layout } from './split';

const DELIMITERS = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
  ['|', 'bars'],
]);
const SAMPLED_RECORDS = 50;

interface Fit {
  readonly delimiter: string;
  readonly name: string;
  readonly records: readonly string[][];
  /** A point for each record that it divides, and another for each of the commonest width. */
  readonly score: number;
}

function fitOf(text: string, format: Format, [delimiter, name]: readonly [string, string]): Fit {
  const isPossible = delimiter !== format.quote && text.includes(delimiter);
  const records = isPossible ? firstRecords(text, format, { delimiter, trims: true }, SAMPLED_RECORDS) : [];
  const widths = records.map(({ length }) => length).filter((width) => width > 1);
  const commonest = Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length));
  return { delimiter, name, records, score: widths.length + commonest };
}

/** As in `1,5;2,5`. Where a decimal comma is written, bars are not. */
function hasOnlyDecimalCommas({ delimiter, records }: Fit): boolean {
  return delimiter !== '|' && records.flat().every((cell) => !cell.includes(',') || /^[^,]*\d,\d+[^,]*$/.test(cell));
}

function delimiterOf(text: string, format: Format, line: number): string {
  const [best, second] = Array.from(DELIMITERS, (known) => fitOf(text, format, known)).sort(
    (a, b) => b.score - a.score,
  );
  if (best.score === 0) return ',';
  if (best.score === second.score && best.records[0].length > 1) {
    if (best.delimiter === ',' && hasOnlyDecimalCommas(second)) return second.delimiter;
    throw new Flaw(`both ${best.name} and ${second.name} could divide the cells; set delimiter`, line);
  }
  if (best.delimiter === ',' || best.records[0].length > 1) return best.delimiter;
  const dividesMost = best.records.filter(({ length }) => length > 1).length * 2 >= best.records.length;
  if (!dividesMost) return ',';
  throw new Flaw(
    `${best.name} divide the lines below but not this one; set skip_lines if it is a title, or else delimiter`,
    line,
  );
}

/** The text starts at that line. Spaces are trimmed if one follows each delimiter there, as in `name, age`. */
export function layoutOf(text: string, format: Format, line: number): Layout {
  const delimiter = format.delimiter ?? delimiterOf(text, format, line);
  const first = /[^\r\n]+/.exec(text)?.[0] ?? '';
  const count = countMatches(first, delimiter);
  return { delimiter, trims: format.trims ?? (count > 0 && countMatches(first, `${delimiter} `) === count) };
}
