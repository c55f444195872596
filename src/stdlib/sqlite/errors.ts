import { ClassSpec } from '../../vm/declare/specs';
import { Exception } from '../../vm/exceptions';
import type { Vm } from '../../vm/vm';
import { exceptionOf } from '../../vm/declare/raising';

export const SQLiteException = new ClassSpec(['sqlite', 'SQLiteException'], {
  doc: "What SQLite refuses is raised as this, in SQLite's own words.",
  parent: Exception,
  example: ["catch { sqlite.open().exec('DROP TABLE t') } as error\nerror.message", 'SQL error no such table: t'],
});

/** Something to throw. */
export function sqliteError(vm: Vm, message: string, hint?: string): unknown {
  return exceptionOf(vm, SQLiteException, message, hint);
}
