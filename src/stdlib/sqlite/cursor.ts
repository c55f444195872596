// A cursor reads from a Reader, which it gives up after the last row, or from the rows of a statement that has run.

import { any } from '../../vm/declare/params';
import { ClassSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { didYouMean } from '../../vm/suggest';
import { Bytes } from '../../vm/values/bytes';
import { edit, Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import type { List } from '../../vm/values/list';
import { isList, isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { connections, type Connection } from './connection';
import { sqliteError } from './errors';
import { readers, startQuery } from './queries';
import type { Parameters } from './values';

export const SQLite3Cursor = new ClassSpec(['sqlite', 'SQLite3Cursor'], {
  doc:
    'The result of `query`. A `for` loop gives each row as a dictionary. Its fields are `connection`, `columns` (their ' +
    'names), `modified_count` (the rows that the statement inserted, updated or deleted) and `row_count` (the rows ' +
    'that SQLite has produced so far, which is all of them once `has_next` has given false).',
  fields: {
    connection: null,
    row_count: 0,
    modified_count: 0,
    columns: () => [],
    _sql: null,
    _params: null,
    _cursor: null,
    _rows: null,
    _row: null,
    _position: 0,
    _is_closed: false,
  },
});

const ROWS = "var rows = sqlite.open().query('SELECT 1 AS id, ? AS name', ['Ada'])\n";

export function connectionOf(vm: Vm, database: Value, purpose: string): Connection {
  const connection = connections.resourceOf(database instanceof Instance ? database.$_db : null);
  if (connection === undefined) throw sqliteError(vm, `database not open for ${purpose}`);
  return connection;
}

/** Safe from later changes, for when the cursor starts over. */
function snapshot(parameters: Parameters): Value {
  const copy = (value: Value): Value => (value instanceof Bytes ? Bytes.copyOf(value.view) : (value ?? null));
  return parameters?.map(copy) ?? null;
}

function start(vm: Vm, cursor: Instance, sql: string, parameters: Parameters): void {
  const { columns, rows, modified, reader } = startQuery(
    vm,
    connectionOf(vm, cursor.$connection, 'query'),
    sql,
    parameters,
  );
  const fields = edit(cursor);
  fields.$columns = columns;
  fields.$modified_count = modified;
  fields.$row_count = rows.length;
  fields.$_cursor = reader ?? null;
  fields.$_rows = reader === undefined ? rows : null;
}

export function openCursor(vm: Vm, database: Instance, sql: string, parameters: Parameters): Instance {
  const cursor = vm.builtins.blankInstance(SQLite3Cursor);
  edit(cursor).$connection = database;
  edit(cursor).$_sql = sql;
  edit(cursor).$_params = snapshot(parameters);
  start(vm, cursor, sql, parameters);
  return cursor;
}

function closeReader(cursor: Instance): void {
  const reader = readers.resourceOf(cursor.$_cursor);
  const connection = connections.resourceOf(cursor.$connection instanceof Instance ? cursor.$connection.$_db : null);
  if (connection !== undefined && reader?.attachTo(connection) === true) reader.close();
  edit(cursor).$_cursor = null;
}

function readNext(vm: Vm, cursor: Instance): Value[] | undefined {
  const { $_sql: sql, $_params: parameters } = cursor;
  if (cursor.$_cursor === null && typeof sql === 'string')
    start(vm, cursor, sql, isList(parameters) || parameters instanceof Dict ? parameters : undefined);
  const [reader, connection] = [readers.resourceOf(cursor.$_cursor), connectionOf(vm, cursor.$connection, 'query')];
  if (reader?.attachTo(connection) !== true) throw sqliteError(vm, 'the database of this cursor has been closed');
  let row: Value[] | undefined;
  try {
    return (row = reader.next(connection));
  } finally {
    if (row === undefined) closeReader(cursor);
    else edit(cursor).$row_count = Number(cursor.$_position) + 1;
  }
}

SQLite3Cursor.define('has_next', {
  doc: 'Moves to the next row, and says whether there is one. After the last row, the cursor starts over.',
  example: [`${ROWS}[rows.has_next(), rows.has_next()]`, '[true, false]'],
  run: (self, vm) => {
    if (self.$_is_closed === true) throw sqliteError(vm, 'cursor is closed');
    const position = typeof self.$_position === 'number' ? self.$_position : 0;
    [edit(self).$_row, edit(self).$_position] = [null, position];
    const row = isList(self.$_rows) ? self.$_rows[position] : readNext(vm, self);
    [edit(self).$_row, edit(self).$_position] = row === undefined ? [null, 0] : [row, position + 1];
    return row !== undefined;
  },
});

function columnsOf(cursor: Instance): List {
  return isList(cursor.$columns) ? cursor.$columns : [];
}

SQLite3Cursor.define('get', {
  doc: 'The value in a column of the current row, by its name or its position from 0. Nil while there is no row.',
  params: [any('column')],
  example: [`${ROWS}rows.has_next()\n[rows.get(0), rows.get('name')]`, '[1, Ada]'],
  run: (self, column, vm) => {
    if (typeof column !== 'number' && typeof column !== 'string')
      throw new Fault('ValueError', 'column name or index expected');
    if (self.$_is_closed === true) throw sqliteError(vm, 'cursor is closed');
    const columns = columnsOf(self);
    const index = typeof column === 'string' ? columns.indexOf(column) : Math.trunc(column);
    if (index >= 0 && index < columns.length) return isList(self.$_row) ? (self.$_row[index] ?? null) : null;
    if (typeof column === 'number') throw sqliteError(vm, 'unknown column index');
    throw sqliteError(
      vm,
      'unknown column name',
      didYouMean(
        column,
        columns.map((name) => display(name)),
      ) ?? `the columns are ${display(columns)}`,
    );
  },
});

SQLite3Cursor.define('close', {
  doc: 'Ends the query, and gives up any lock that it holds. A cursor that has been read to its end needs no closing.',
  example: [`${ROWS}rows.close()`, 'true'],
  run: (self) => {
    closeReader(self);
    [edit(self).$_is_closed, edit(self).$_rows, edit(self).$_row] = [true, null, null];
    return true;
  },
});

SQLite3Cursor.define('@itern', {
  doc: 'Moves to the next row, and gives its position.',
  params: [any('position')],
  run: (self, position, vm) =>
    isTruthy(vm.invoke(self, 'has_next')) && (typeof position === 'number' ? position + 1 : 0),
});

SQLite3Cursor.define('@iter', {
  doc: 'The current row, as a dictionary.',
  params: [any('position')],
  example: [`${ROWS}var names = []\nfor row in rows { names.append(row.name) }\nnames`, '[Ada]'],
  run: (self) => {
    const [row, record] = [isList(self.$_row) ? self.$_row : [], new Dict()];
    columnsOf(self).forEach((name, column) => {
      if (typeof name === 'string' && !record.has(name)) record.set(name, row[column]);
    });
    return record;
  },
});
