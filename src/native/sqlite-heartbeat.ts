// A progress handler that asks JavaScript whether to go on, and answers "stop" also when JavaScript cannot run.
//
// Once Ctrl-C has made V8 terminate, a koffi callback is skipped and returns whatever was on the stack, often the 0
// that means "go on". So the handler is `sqlite3_step` itself, on a query of a private database that calls our
// function. Left alone, the query yields a row, and a result that is not 0. Only the function can make it give 0, by
// ending it with an extended form of SQLITE_OK.

import { koffi, type Pointer } from './koffi';
import { OPEN, RESULT, sqlite, UTF8 } from './sqlite';

const OK_LOAD_PERMANENTLY = 256;

export interface Heartbeat {
  /** Only for the thread that made it. */
  readonly handler: Pointer;
  readonly argument: Pointer | null;
  /** Needed after it has answered "stop". */
  readonly rearm: () => void;
}

function beatingQuery(goesOn: () => boolean): Pointer | null {
  const [api, ffi] = [sqlite(), koffi()];
  const beat = (context: Pointer): void => {
    if (goesOn()) api.setResultCode(context, OK_LOAD_PERMANENTLY);
  };
  const code = ffi.register(beat, ffi.pointer(ffi.proto('void', ['void *', 'int', 'void *'])));
  const [db, query]: [Pointer | null][] = [[null], [null]];
  api.open(Buffer.from(':memory:\0'), db, OPEN.READWRITE | OPEN.NOMUTEX, null);
  if (db[0] === null) return null;
  api.createFunction(db[0], 'beat', 0, UTF8, null, code, null, null);
  api.prepare(db[0], Buffer.from('SELECT beat()\0'), -1, query, [null]);
  return query[0];
}

/** It lasts as long as the thread does. `goesOn` is asked once now, and must agree. */
export function createHeartbeat(goesOn: () => boolean): Heartbeat {
  const [api, ffi, query] = [sqlite(), koffi(), beatingQuery(goesOn)];
  if (query !== null && api.step(query) === RESULT.OK)
    return { handler: api.stepAddress, argument: query, rearm: () => api.reset(query) };
  // A version of SQLite that does not play along still gets time limits, though not Ctrl-C.
  const handler = ffi.register(() => Number(!goesOn()), ffi.pointer(ffi.proto('int', ['void *'])));
  return { handler, argument: null, rearm: () => undefined };
}
