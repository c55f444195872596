// Blade values into a statement's parameters, and out of its columns.

import type { Pointer } from '../../native/koffi';
import { readMemory, withTerminator } from '../../native/c-data';
import { COLUMN, RESULT, sqlite, TRANSIENT } from '../../native/sqlite';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import type { List } from '../../vm/values/list';
import { SCANNED_KEYS, Shape } from '../../vm/values/shape';
import { admit, textOfBytes } from '../../vm/values/text';
import { isList, typeName, type Value } from '../../vm/values/value';
import { bytesOf } from '../../system/streams/descriptors';

export type Parameters = List | Dict | undefined;

/** koffi turns a string into C's form and back by itself, which is faster, but only plain text survives that. */
const LONGEST_PLAIN_TEXT = 1 << 16;
const UNPLAIN_CHARACTER = /[\0\ud800-\udfff]/;
const INT64_LIMIT = 2 ** 63;

function bindText(statement: Pointer, index: number, text: string): number {
  if (text.length <= LONGEST_PLAIN_TEXT && !UNPLAIN_CHARACTER.test(text))
    return sqlite().bindText(statement, index, text, -1, TRANSIENT);
  const bytes = bytesOf(text);
  return sqlite().bindText(statement, index, withTerminator(bytes), bytes.length, TRANSIENT);
}

function bindValue(statement: Pointer, index: number, value: Value, name?: string): number {
  const api = sqlite();
  if (typeof value === 'number') {
    const isInteger = Number.isInteger(value) && Math.abs(value) < INT64_LIMIT;
    return isInteger ? api.bindInteger(statement, index, value) : api.bindDouble(statement, index, value);
  }
  if (typeof value === 'string') return bindText(statement, index, value);
  if (typeof value === 'boolean') return api.bindInteger(statement, index, Number(value));
  if (value === null || value === undefined) return api.bindNull(statement, index);
  if (value instanceof Bytes) {
    // A blob at no address would be NULL.
    if (value.length === 0) return api.bindZeros(statement, index, 0);
    return api.bindBlob(statement, index, value.view, value.length, TRANSIENT);
  }
  throw new Fault(
    'Exception',
    `could not bind invalid value at index ${name === undefined ? index : `'${name}'`}`,
    `it is a ${typeName(value)}; SQLite takes numbers, strings, bytes, booleans and nil`,
  );
}

function bindByName(statement: Pointer, index: number, parameters: Dict): number {
  const name = sqlite().parameterName(statement, index);
  if (name === null) throw new Fault('ArgumentError', `parameter ${index} has no name, so params must be a list`);
  const key = parameters.has(name) ? name : name.slice(1);
  if (!parameters.has(key)) throw new Fault('ArgumentError', admit(`no value given for the parameter ${name}`));
  return bindValue(statement, index, parameters.get(key), admit(name));
}

/** False if SQLite refuses a value. */
export function bindAll(statement: Pointer, parameters: Parameters = []): boolean {
  const count = sqlite().parameterCount(statement);
  if (isList(parameters) && parameters.length !== count)
    throw new Fault('ArgumentError', `expected ${count} params, ${parameters.length} given`);
  for (let index = 1; index <= count; index++) {
    const result = isList(parameters)
      ? bindValue(statement, index, parameters[index - 1])
      : bindByName(statement, index, parameters);
    if (result !== RESULT.OK) return false;
  }
  return true;
}

function contents(statement: Pointer, column: number, address: Pointer | null): Uint8Array {
  return address === null ? new Uint8Array(0) : readMemory(address, sqlite().columnSize(statement, column));
}

function readText(statement: Pointer, column: number): string {
  const api = sqlite();
  const size = api.columnSize(statement, column);
  if (size <= LONGEST_PLAIN_TEXT) {
    const text = api.columnString(statement, column) ?? '';
    if (!text.includes('\ufffd') && (text.length === size || Buffer.byteLength(text) === size)) return admit(text);
  }
  checkLength('string', size);
  return textOfBytes(contents(statement, column, api.columnText(statement, column)));
}

export function readRow(statement: Pointer, width: number): Value[] {
  const api = sqlite();
  const row: Value[] = [];
  for (let column = 0; column < width; column++) {
    const type = api.columnType(statement, column);
    if (type === COLUMN.NULL) row.push(null);
    else if (type === COLUMN.TEXT) row.push(readText(statement, column));
    else if (type === COLUMN.BLOB) row.push(new Bytes(contents(statement, column, api.columnBlob(statement, column))));
    else row.push(api.columnDouble(statement, column));
  }
  return row;
}

export function columnNames(statement: Pointer): string[] {
  const api = sqlite();
  const names: string[] = [];
  for (let column = 0, width = api.columnCount(statement); column < width; column++)
    names.push(admit(api.columnName(statement, column) ?? ''));
  return names;
}

/** Makes dictionaries of rows, which it takes over. Of columns that share a name, the first counts. */
export function recordMaker(names: readonly string[]): (row: Value[]) => Dict {
  const distinct = names.filter((name, column) => names.indexOf(name) === column);
  if (distinct.length === names.length && names.length <= SCANNED_KEYS) {
    const shape = Shape.of(names);
    return (row) => new Dict(shape, row);
  }
  const columns = distinct.map((name) => names.indexOf(name));
  return (row) => Dict.from(distinct.map((name, index) => [name, row[columns[index]]]));
}
