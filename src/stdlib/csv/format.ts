// Rows to text.

import { Flaw } from '../../system/data-files/flaws';
import { Fault } from '../../vm/errors';
import { checkLength, countStep } from '../../vm/limits';
import { stringify } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { checkKey, Dict, type Key } from '../../vm/values/dict';
import { textOfBytes } from '../../vm/values/text';
import { isList, typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { QUOTE, type Format } from './dialect';
import { escapeFormula } from './formulas';

export const BOM = '\ufeff';

const NUMERAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** A reader that has to guess might divide at these, or trim the spaces. */
const MISLEADING = /[\r\n;\t|]|^\s|\s$|^sep=/i;

function textOf(vm: Vm, value: Value): string {
  if (typeof value === 'string') return value;
  if (value instanceof Bytes) return textOfBytes(value.view);
  return isList(value) ? Array.from(value, (item) => stringify(vm, item)).join(',') : stringify(vm, value);
}

function formatCell(text: string, { delimiter = ',', quote, quoting }: Format): string {
  if (quoting === QUOTE.NONE) {
    if (!text.includes(delimiter) && !/[\r\n]/.test(text)) return text;
    throw new Flaw(`the cell '${text.slice(0, 40)}' holds the delimiter or a line end, which QUOTE_NONE cannot write`);
  }
  const isWanted = quoting === QUOTE.ALL || (quoting === QUOTE.NONNUMERIC && !NUMERAL.test(text));
  if (!isWanted && !text.includes(delimiter) && !text.includes(quote) && !MISLEADING.test(text)) return text;
  return quote + text.split(quote).join(quote + quote) + quote;
}

export function formatRow(vm: Vm, values: readonly Value[], format: Format): string {
  const cells = Array.from(values, (value) => {
    countStep();
    const text = textOf(vm, value);
    return formatCell(format.escapesFormulas && typeof value !== 'number' ? escapeFormula(text) : text, format);
  });
  // Other programs would not take an empty line for a row.
  if (cells.length === 1 && cells[0] === '' && format.quoting !== QUOTE.NONE) cells[0] = format.quote.repeat(2);
  return cells.join(format.delimiter ?? ',') + format.terminator;
}

export function cellsOf(row: Dict, keys: readonly Value[]): Value[] {
  return Array.from(keys, (key) => row.get(checkKey(key)) ?? null);
}

/** In the order in which they first appear. */
export function keysOf(rows: readonly Dict[]): Key[] {
  const keys = new Set<Key>();
  for (const row of rows) row.forEach((_, key) => keys.add(key));
  return [...keys];
}

export function checkRows<T extends Value>(rows: readonly Value[], kind: string, is: (row: Value) => row is T): T[] {
  return Array.from(rows, (row, index) => {
    if (is(row)) return row;
    throw new Fault('TypeError', `the row at index ${index} must be a ${kind}, not ${typeName(row)}`);
  });
}

export const isDict = (value: Value): value is Dict => value instanceof Dict;

function tableOf(rows: readonly Value[], given: readonly Value[] | undefined): readonly (readonly Value[])[] {
  if (!isDict(rows.at(0))) return [...(given ? [given] : []), ...checkRows(rows, 'list', isList)];
  const dicts = checkRows(rows, 'dictionary', isDict);
  const keys = given ?? keysOf(dicts);
  return [keys, ...dicts.map((row) => cellsOf(row, keys))];
}

/** `keys` are the header. Dictionaries get one in any case. */
export function formatTable(vm: Vm, rows: readonly Value[], format: Format, keys?: readonly Value[]): string {
  let length = 0;
  const lines = tableOf(rows, keys).map((cells) => {
    const line = formatRow(vm, cells, format);
    checkLength('string', (length += line.length));
    return line;
  });
  return (format.writesBom ? BOM : '') + lines.join('');
}
