import { sqlite } from '../../native/sqlite';
import { any, dict, either, list, string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { edit } from '../../vm/values/class';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { submodule } from '../../vm/declare/submodules';
import { connections } from './connection';
import { connectionOf, openCursor, SQLite3Cursor } from './cursor';
import { sqliteError, SQLiteException } from './errors';
import { connect } from './open';
import { execute, fetchAll } from './queries';
import { IN_MEMORY } from './sandbox';
import { recordMaker } from './values';

export const sqliteModule = new ModuleSpec('sqlite', {
  doc:
    "SQLite databases, through the system's libsqlite3. Any database but `:memory:` needs the `files` permission. " +
    'See [the guide](../sqlite.md) for types, transactions and threads.',
  needs: [],
  contact: 'outside',
  admitsText: true,
});

const PEOPLE =
  "var db = sqlite.open()\ndb.exec('CREATE TABLE people (id INTEGER PRIMARY KEY, name TEXT)')\n" +
  "db.exec('INSERT INTO people (name) VALUES (?), (?)', ['Ada', 'Alan'])\n";

const statement = [
  string('sql').refusing('string expected, $type given'),
  either(list, dict)('params').optional().refusing('params must be a list or dictionary', 'ArgumentError'),
] as const;

sqliteModule.define('open', {
  doc: 'Opens the database in a file, which is made if it is missing. Without a path, the database is in memory.',
  params: [any('path').optional()],
  gives: 'sqlite.SQLite3',
  example: ["sqlite.open().fetch('SELECT 6 * 7 AS answer')", '[{answer: 42}]'],
  run: (path, vm) => {
    const database = vm.construct(SQLite3, path ?? null);
    vm.invoke(database, 'open');
    return database;
  },
});

const SQLite3 = sqliteModule.defineClass('SQLite3', {
  doc: 'A connection to the database that its field `path` names.',
  fields: { path: IN_MEMORY, _db: null },
});

function checkPath(vm: Vm, path: Value): string {
  if (typeof path !== 'string') throw sqliteError(vm, 'database path expected');
  return path;
}

SQLite3.defineConstructor({
  doc: 'Makes a connection that is not open yet.',
  params: [any('path').optional()],
  example: ['sqlite.SQLite3().path', ':memory:'],
  run: (self, path, vm) => {
    if ((path ?? null) !== null) edit(self).$path = checkPath(vm, path);
  },
});

SQLite3.define('open', {
  doc: 'Opens the database, after closing the one that was open.',
  example: ["var db = sqlite.SQLite3()\ndb.open()\ndb.exec('VACUUM')", 'true'],
  run: (self, vm) => {
    const opened = connect(vm, checkPath(vm, self.$path));
    connections.resourceOf(self.$_db)?.close();
    edit(self).$_db = opened;
  },
});

SQLite3.define('close', {
  doc: 'Closes the database and its cursors, and rolls back an unfinished transaction. False if it was not open.',
  example: ['var db = sqlite.open()\n[db.close(), db.close()]', '[true, false]'],
  run: (self) => connections.resourceOf(self.$_db)?.close() ?? false,
});

SQLite3.define('exec', {
  doc:
    'Runs SQL for its effect, and gives true. `params` is a list with a value for each `?`, or a dictionary with one ' +
    'for each `:name`. Without params, the text may hold several statements.',
  params: statement,
  example: [`${PEOPLE}db.exec('DELETE FROM people WHERE name = :name', {':name': 'Ada'})`, 'true'],
  run: (self, sql, params, vm) => {
    execute(connectionOf(vm, self, 'exec'), sql, params);
    return true;
  },
});

SQLite3.define('query', {
  doc:
    'Runs one statement, with `params` as for `exec`, and gives a cursor. The rows of a `SELECT` are read as the ' +
    'cursor moves; a statement that changes something runs at once.',
  params: statement,
  gives: 'sqlite.SQLite3Cursor',
  example: [`${PEOPLE}db.query('UPDATE people SET name = upper(name)').modified_count`, '2'],
  run: (self, sql, params, vm) => openCursor(vm, self, sql, params),
});

SQLite3.define('fetch', {
  doc: 'Runs one statement, with `params` as for `exec`, and gives all its rows as a list of dictionaries.',
  params: statement,
  gives: 'list',
  example: [`${PEOPLE}db.fetch('SELECT * FROM people WHERE id > ?', [1])`, '[{id: 2, name: Alan}]'],
  run: (self, sql, params, vm) => {
    const { columns, rows } = fetchAll(connectionOf(vm, self, 'query'), sql, params);
    return rows.map(recordMaker(columns));
  },
});

SQLite3.define('last_insert_id', {
  doc: 'The rowid of the last row that this connection inserted, or 0.',
  example: [`${PEOPLE}db.last_insert_id()`, '2'],
  run: (self, vm) => {
    const connection = connectionOf(vm, self, 'exec');
    return connection.use('exec', () => Number(sqlite().lastInsertId(connection.db)));
  },
});

sqliteModule.include('SQLite3Cursor', SQLite3Cursor);
sqliteModule.include('SQLiteException', SQLiteException);

export const sqlite3 = submodule(sqliteModule, 'sqlite3', ['SQLite3', 'SQLite3Cursor', 'SQLiteException']);
export const cursor = submodule(sqliteModule, 'cursor', ['SQLite3Cursor', 'SQLiteException']);
export const exception = submodule(sqliteModule, 'exception', ['SQLiteException']);
