import { koffi, type Pointer } from '../../native/koffi';
import { withTerminator } from '../../native/c-data';
import { DBCONFIG, OPEN, RESULT, sqlite, UTF8 } from '../../native/sqlite';
import type { Vm } from '../../vm/vm';
import { bytesOf } from '../../system/streams/descriptors';
import { Resources, type Handle } from '../../system/resources';
import { Connection, connections } from './connection';
import { sqliteError } from './errors';
import { confine, IN_MEMORY } from './sandbox';

/** A Connection has a lock of its own. */
const FLAGS = OPEN.READWRITE | OPEN.CREATE | OPEN.URI | OPEN.NOMUTEX;

/** SQLite would end the path there, also at an escaped one in a URI. */
const NUL_IN_PATH = /\0|^file:[^?#]*%00/;

function openDatabase(vm: Vm, path: string, mayRetry: boolean): Pointer {
  const api = sqlite();
  const opened: [Pointer | null] = [null];
  const result = api.open(withTerminator(bytesOf(path)), opened, FLAGS, null);
  const [db] = opened;
  if (db === null) throw sqliteError(vm, 'could not open database: out of memory');
  if (result === RESULT.OK) return db;
  const [message, errno] = [api.errorMessage(db), api.systemErrno(db)];
  api.close(db);
  if (!mayRetry || errno !== koffi().os.errno.EMFILE) throw sqliteError(vm, `could not open database: ${message}`);
  vm.service(Resources).closeUnreachable();
  return openDatabase(vm, path, false);
}

/** Takes away the two ways by which SQL can run native code. `fts3_tokenizer` takes a blob for a pointer. */
function disarm(db: Pointer): void {
  const api = sqlite();
  api.configure(db, DBCONFIG.ENABLE_LOAD_EXTENSION, 'int', 0, 'void *', null);
  for (const arity of [1, 2]) api.createFunction(db, 'fts3_tokenizer', arity, UTF8, null, null, null, null);
}

export function connect(vm: Vm, path: string): Handle<Connection> {
  if (path !== IN_MEMORY) vm.require('files', 'a database file');
  if (NUL_IN_PATH.test(path)) throw sqliteError(vm, 'could not open database: the path contains a NUL character');
  vm.service(Resources).makeRoom();
  const db = openDatabase(vm, path, true);
  const isConfined = !vm.host.permissions.has('files');
  disarm(db);
  if (isConfined) confine(db);
  return connections.hold(vm, new Connection(vm, db, isConfined));
}
