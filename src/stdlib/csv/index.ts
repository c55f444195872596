import { raisingFlaws } from '../../system/data-files/flaws';
import { readSaved, save } from '../../system/data-files/text';
import { bytes, either, list, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import type { Bytes } from '../../vm/values/bytes';
import { display } from '../../vm/values/display';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { replayable } from '../../vm/waiting/callbacks';
import { dialectParam, formatOf, type Format } from './dialect';
import { formatTable } from './format';
import { csv, CsvError } from './module';
import './reader';
import { parseTable } from './scanner';
import './writer';

export { csv };

const keysParam = list('keys').optional();

function parse(vm: Vm, source: string | Bytes, format: Format, path?: string): Value[] {
  return raisingFlaws(vm, CsvError, () => parseTable(source, format), path);
}

function stringify(vm: Vm, rows: readonly Value[], format: Format, keys?: readonly Value[]): string {
  return display(
    replayable(vm, () => raisingFlaws(vm, CsvError, () => formatTable(vm, rows, format, keys)), undefined),
  );
}

csv.define('parse', {
  doc: 'The rows, as lists of strings or, with `has_header`, as dictionaries of strings.',
  params: [either(string, bytes)('text'), dialectParam],
  example: ["csv.parse('name;price\\nOats;1,50', {has_header: true})", '[{name: Oats, price: 1,50}]'],
  run: (source, dialect, vm) => parse(vm, source, formatOf(vm, dialect)),
});

csv.define('parse_record', {
  doc: 'The cells of one row. The delimiter is a comma unless the dialect has another.',
  params: [string('line'), dialectParam],
  example: [`csv.parse_record('"Lovelace, Ada",36')[0]`, 'Lovelace, Ada'],
  run: (line, dialect, vm) => {
    const { delimiter = ',', trims = false, ...rest } = formatOf(vm, dialect);
    const format = { ...rest, delimiter, trims, hasHeader: false, skippedLines: 0, keepsEmptyRows: true };
    const [record = [], ...others] = raisingFlaws(vm, CsvError, () => parseTable(line, format, { delimiter, trims }));
    if (others.some((other) => !isList(other) || other.some((cell) => cell !== '')))
      throw new Fault('ValueError', 'the line holds more than one row', 'use parse() for a table');
    return record;
  },
});

csv.define('stringify', {
  doc:
    'The rows as text. They are all lists, or all dictionaries. The header is `keys`, or else every key that a dictionary has. ' +
    'Nil is an empty cell.',
  params: [list('rows'), dialectParam, keysParam],
  example: ["csv.stringify([{name: 'Ada', note: '=1+1'}]).split('\\r\\n')", "[name,note, Ada,'=1+1, ]"],
  run: (rows, dialect, keys, vm) => stringify(vm, rows, formatOf(vm, dialect), keys),
});

csv.define('format_record', {
  doc: 'One row as text, with its line end.',
  params: [list('row'), dialectParam],
  example: ["csv.format_record(['Lovelace, Ada', 36], {line_terminator: ''})", '"Lovelace, Ada",36'],
  run: (row, dialect, vm) => stringify(vm, [row], { ...formatOf(vm, dialect), writesBom: false }),
});

csv.define('read_file', {
  doc: 'As `parse`, for a file.',
  params: [string('path'), dialectParam],
  needs: 'files',
  example: ["file('a.csv', 'w').write('a\\tb\\n1\\t2'); csv.read_file('a.csv')", '[[a, b], [1, 2]]'],
  run: (path, dialect, vm) => parse(vm, readSaved(vm, path), formatOf(vm, dialect), path),
});

csv.define('write_file', {
  doc: 'As `stringify`, to a file in UTF-8. A row that cannot be written leaves the file as it was.',
  params: [string('path'), list('rows'), dialectParam, keysParam],
  needs: 'files',
  example: ["csv.write_file('a.csv', [{a: 1}]); csv.read_file('a.csv')", '[[a], [1]]'],
  run: (path, rows, dialect, keys, vm) => save(vm, path, stringify(vm, rows, formatOf(vm, dialect), keys)),
});
