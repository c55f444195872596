// Keeps the SQL of a script without the `files` permission in memory.

import { ACTION, DBCONFIG, LIMIT_ATTACHED, sqlite } from '../../native/sqlite';
import type { Pointer } from '../../native/koffi';

export const IN_MEMORY = ':memory:';

/** Setting these would put temporary tables on the disk, or change every connection of the process. */
const BARRED_PRAGMAS = new Set([
  'temp_store',
  'temp_store_directory',
  'data_store_directory',
  'lock_proxy_file',
  'soft_heap_limit',
  'hard_heap_limit',
]);
/** SQLite lowers this to what it was built with. */
const MOST_ATTACHED = 125;
/** As the arguments of a call, these take 64 KB of the stack. */
const STACK_PROBE = Array.from({ length: 8192 }, () => 0);

export function confine(db: Pointer): void {
  const api = sqlite();
  api.exec(db, 'PRAGMA temp_store = MEMORY', null, null, null);
  api.configure(db, DBCONFIG.DEFENSIVE, 'int', 1, 'void *', null);
}

/**
 * A callback that cannot run may answer anything, consent included. So nothing can be attached until `refusal` has
 * agreed to it, and a stack too full for the callback overflows here instead.
 */
export function guardNextStatement(db: Pointer): void {
  Reflect.apply(Array.isArray, undefined, STACK_PROBE);
  sqlite().limit(db, LIMIT_ATTACHED, 0);
}

/** What the action is called, if it needs the permission. VACUUM attaches its target, or '' for a temporary copy. */
export function refusal(db: Pointer, action: number, subject: string | null, value: string | null): string | undefined {
  if (action === ACTION.PRAGMA) {
    const name = subject?.toLowerCase() ?? '';
    return BARRED_PRAGMAS.has(name) && (value !== null || name !== 'temp_store') ? `PRAGMA ${name}` : undefined;
  }
  if (action !== ACTION.ATTACH) return undefined;
  if (subject !== IN_MEMORY && subject !== '') return 'attaching or writing a database file';
  sqlite().limit(db, LIMIT_ATTACHED, MOST_ATTACHED);
  return undefined;
}
