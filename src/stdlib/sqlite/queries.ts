// The three ways to run SQL: for its effect, for all its rows, and for one row at a time.

import type { Pointer } from '../../native/koffi';
import { sqlite } from '../../native/sqlite';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import type { Scalar } from '../../vm/values/native-object';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { checkHeap } from '../../system/v8/heap';
import { HandleKind, Resource, Resources, type Handle, type Ticket } from '../../system/resources';
import type { Connection } from './connection';
import { bindAll, columnNames, readRow, type Parameters } from './values';

const ROWS_PER_HEAP_CHECK = 256;

export interface Table {
  readonly columns: string[];
  readonly rows: Value[][];
  /** How many rows the statement inserted, updated or deleted. */
  readonly modified: number;
}

/** A query that is being read row by row. */
export class Reader extends Resource {
  /** SQLite walks over the open ones whenever it starts another. */
  readonly weight = 1 / 4;
  /** Known in each thread that has read from it. */
  private connection: Connection | undefined = undefined;

  constructor(
    vm: Vm,
    private readonly statement: Pointer,
    /** The ticket of its connection. */
    private readonly owner: string,
    ticket?: Ticket,
  ) {
    super(vm, ticket);
  }

  get details(): Scalar[] {
    return [String(this.statement), this.owner];
  }

  /** False if the connection is not the one that made it. */
  attachTo(connection: Connection): boolean {
    if (this.connection === connection) return true;
    if (connection.ticket.join() !== this.owner) return false;
    this.connection = connection;
    connection.readers.add(this);
    return true;
  }

  /** Nothing after the last row. */
  next(connection: Connection): Value[] | undefined {
    return connection.use('query', () => {
      if (!this.isOpen || !connection.patiently(() => connection.step(this.statement, ''))) return undefined;
      return readRow(this.statement, sqlite().columnCount(this.statement));
    });
  }

  /** A statement is guarded by the lock of its connection. */
  override exclusively<T>(action: () => T): T {
    return this.connection === undefined ? action() : this.connection.exclusively(action);
  }

  override get isBusyElsewhere(): boolean {
    return this.connection?.isBusyElsewhere ?? true;
  }

  override close(): boolean {
    const wasOpen = super.close();
    this.connection?.readers.delete(this);
    return wasOpen;
  }

  protected release(): void {
    sqlite().finalize(this.statement);
  }
}

export const readers = new HandleKind(
  'sqlite',
  '<SQLiteCursor *>',
  (vm, ticket, [statement, owner]) => new Reader(vm, BigInt(statement ?? 0), String(owner), ticket),
);

function bindTo(connection: Connection, statement: Pointer, parameters: Parameters, isAlone: boolean): void {
  if (!isAlone) {
    const hint = 'only exec() without params runs several statements';
    throw new Fault('ArgumentError', 'expected one SQL statement, several given', hint);
  }
  if (!bindAll(statement, parameters)) throw connection.failure('SQL error ');
}

export function execute(connection: Connection, sql: string, parameters: Parameters): void {
  const takesSeveral = parameters === undefined || parameters.length === 0;
  connection.use('exec', () =>
    connection.eachStatement(sql, (statement, isLast, cacheKey) => {
      bindTo(connection, statement, parameters, isLast || takesSeveral);
      connection.patiently(() => {
        while (connection.step(statement, 'SQL error '));
      });
      connection.retire(statement, cacheKey);
    }),
  );
}

/** A query without end would otherwise have V8 abort the process. */
function checkRoomForRows(count: number): void {
  checkLength('list', count + ROWS_PER_HEAP_CHECK);
  checkHeap('query() reads a large result one row at a time');
}

function readAll(connection: Connection, statement: Pointer): Table {
  const api = sqlite();
  const before = api.totalChanges(connection.db);
  const rows: Value[][] = [];
  let hasRow = connection.step(statement, '');
  // The first step compiles the statement again if the schema has changed.
  const columns = columnNames(statement);
  for (; hasRow; hasRow = connection.step(statement, '')) {
    if (rows.push(readRow(statement, columns.length)) % ROWS_PER_HEAP_CHECK === 0) checkRoomForRows(rows.length);
  }
  const modified = api.totalChanges(connection.db) === before ? 0 : api.changes(connection.db);
  return { columns, rows, modified };
}

export function fetchAll(connection: Connection, sql: string, parameters: Parameters): Table {
  let table: Table = { columns: [], rows: [], modified: 0 };
  connection.use('query', () =>
    connection.eachStatement(sql, (statement, isLast, cacheKey) => {
      bindTo(connection, statement, parameters, isLast);
      table = connection.patiently(() => readAll(connection, statement));
      connection.retire(statement, cacheKey);
    }),
  );
  return table;
}

export interface Query extends Table {
  /** Present if the rows are yet to be read. */
  readonly reader?: Handle<Reader>;
}

/** A statement that changes anything is run at once, and only once. */
export function startQuery(vm: Vm, connection: Connection, sql: string, parameters: Parameters): Query {
  let query: Query = { columns: [], rows: [], modified: 0 };
  vm.service(Resources).makeRoom();
  connection.use('query', () => {
    connection.forgetCached(sql);
    connection.eachStatement(sql, (statement, isLast) => {
      bindTo(connection, statement, parameters, isLast);
      const columns = columnNames(statement);
      if (columns.length === 0 || sqlite().isReadOnly(statement) === 0) {
        query = connection.patiently(() => readAll(connection, statement));
        return connection.retire(statement, undefined);
      }
      connection.lend();
      const reader = new Reader(vm, statement, connection.ticket.join());
      reader.attachTo(connection);
      query = { ...query, columns, reader: readers.hold(vm, reader) };
    });
  });
  return query;
}
