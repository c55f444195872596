// An open database. Every call into SQLite goes through `use`, which takes the lock and lets the host stop the call.

import { addressOf } from '../../native/address';
import { lazy, type Pointer } from '../../native/koffi';
import { withTerminator } from '../../native/c-data';
import * as native from '../../native/sqlite';
import { createHeartbeat } from '../../native/sqlite-heartbeat';
import { threadNumber } from '../../system/resources/word-lock';
import { Fault } from '../../vm/errors';
import type { Scalar } from '../../vm/values/native-object';
import type { Vm } from '../../vm/vm';
import { bytesOf } from '../../system/streams/descriptors';
import { HandleKind, Resource, type Ticket } from '../../system/resources';
import { sqliteError } from './errors';
import { guardNextStatement, refusal } from './sandbox';
import { skipFiller } from './sql-text';

const { sqlite, RESULT, VERDICT } = native;

const INSTRUCTIONS_PER_POLL = 20_000;
/** Nothing can interrupt SQLite's own wait for a lock, so a longer one is made of several. */
const BUSY_SLICE_MS = 50;
const CACHED_STATEMENTS = 64;
const LONGEST_CACHED_SQL = 10_000;
/** Other statements are rare, and pragmas do their work while they are compiled. */
const WORTH_CACHING = /^\s*(select|insert|update|delete|replace|with|begin|commit)\b/i;
const TIMEOUT_PRAGMA = /^pragma[^;]*busy_timeout/i;

/** The notes that replicas share. */
const HOOKED_THREAD = 0;
const BUSY_TIMEOUT_MS = 1;

/** The connection that this thread is calling SQLite with, for the callbacks. */
let calling: Connection | undefined;

const callbacks = lazy(() => ({
  heartbeat: createHeartbeat(() => calling?.mayGoOn() ?? true),
  authorizer: native.registerAuthorizer((_, action, subject, value) =>
    calling?.allows(action, subject, value) === true ? VERDICT.ALLOW : VERDICT.DENY,
  ),
}));

export class Connection extends Resource {
  readonly weight = 1;
  /** What cursors of this thread are reading. Each is closed with the database. */
  readonly readers = new Set<Resource>();

  /** By their SQL, the least recently used first. */
  private readonly cache = new Map<string, Pointer>();
  /** The statement that is being run to its end. Ctrl-C may leave it here. */
  private running: Pointer | undefined = undefined;
  /** What a callback wants thrown once SQLite has returned. */
  private objection: unknown = undefined;

  constructor(
    vm: Vm,
    readonly db: Pointer,
    private readonly isConfined: boolean,
    ticket?: Ticket,
  ) {
    super(vm, ticket);
  }

  get details(): Scalar[] {
    return [String(this.db), this.isConfined];
  }

  /** `purpose` is for the complaint that the database is closed. */
  use<T>(purpose: string, action: () => T): T {
    return this.exclusively(() => {
      if (!this.isOpen) throw sqliteError(this.vm, `database not open for ${purpose}`);
      this.enter();
      try {
        return action();
      } finally {
        this.abandonRunning();
        calling = undefined;
      }
    });
  }

  private enter(): void {
    const { heartbeat, authorizer } = callbacks();
    [calling, this.objection] = [this, undefined];
    heartbeat.rearm();
    this.abandonRunning();
    // A callback runs only in the thread that made it.
    if (this.note(HOOKED_THREAD) === threadNumber()) return;
    sqlite().setProgressHandler(this.db, INSTRUCTIONS_PER_POLL, heartbeat.handler, heartbeat.argument);
    if (this.isConfined) sqlite().setAuthorizer(this.db, authorizer, null);
    this.setNote(HOOKED_THREAD, threadNumber());
  }

  /** Why the last call failed, as something to throw. */
  failure(prefix: string): unknown {
    return this.objection ?? sqliteError(this.vm, prefix + sqlite().errorMessage(this.db));
  }

  /** Compiles the statements of the text one at a time. `visit` must `retire` or `lend` each. */
  eachStatement(sql: string, visit: (statement: Pointer, isLast: boolean, cacheKey?: string) => void): void {
    const cached = this.cache.get(sql);
    if (cached !== undefined) {
      this.cache.delete(sql);
      return visit((this.running = cached), true, sql);
    }
    if (sql.includes('\0')) throw sqliteError(this.vm, 'SQL error the text contains a NUL character');
    const text = Buffer.from(withTerminator(bytesOf(sql)).buffer);
    for (let at = skipFiller(text, 0), isFirst = true; text[at] !== 0; isFirst = false) {
      const setsTimeout = TIMEOUT_PRAGMA.test(text.toString('latin1', at, at + 100));
      const [statement, end] = setsTimeout ? this.compileTimeoutPragma(text, at) : this.compile(text, at);
      at = skipFiller(text, end);
      const isLast = text[at] === 0;
      const isCacheable = isFirst && isLast && sql.length <= LONGEST_CACHED_SQL && WORTH_CACHING.test(sql);
      if (statement !== null) visit((this.running = statement), isLast, isCacheable ? sql : undefined);
      if (!isLast) this.vm.host.poll?.();
    }
  }

  private compile(text: Buffer, at: number): [statement: Pointer | null, end: number] {
    if (this.isConfined) guardNextStatement(this.db);
    const start = addressOf(text);
    const [statement, tail]: [Pointer | null][] = [[null], [null]];
    this.patiently(() => {
      if (sqlite().prepare(this.db, text.subarray(at), text.length - at, statement, tail) !== RESULT.OK)
        throw this.failure('SQL error ');
    });
    return [statement[0], Number((tail[0] ?? start) - start)];
  }

  /** `PRAGMA busy_timeout` sees and sets the whole wait. At other times SQLite knows of one slice only. */
  private compileTimeoutPragma(text: Buffer, at: number): [statement: Pointer | null, end: number] {
    const api = sqlite();
    api.setBusyTimeout(this.db, this.note(BUSY_TIMEOUT_MS));
    try {
      return this.compile(text, at);
    } finally {
      const [question] = this.compile(Buffer.from('PRAGMA busy_timeout\0'), 0);
      if (question !== null) {
        if (api.step(question) === RESULT.ROW) this.setNote(BUSY_TIMEOUT_MS, api.columnDouble(question, 0));
        api.finalize(question);
      }
      api.setBusyTimeout(this.db, Math.min(this.note(BUSY_TIMEOUT_MS), BUSY_SLICE_MS));
    }
  }

  /** Tries again while another connection has the lock, unless SQLite did not wait, which is how it ends a deadlock. */
  patiently<T>(attempt: () => T): T {
    const timeout = this.note(BUSY_TIMEOUT_MS);
    if (timeout <= BUSY_SLICE_MS) return attempt();
    for (const deadline = performance.now() + timeout; ;) {
      const start = performance.now();
      try {
        return attempt();
      } catch (error) {
        const now = performance.now();
        const hasWaited = sqlite().errorCode(this.db) === RESULT.BUSY && now - start > BUSY_SLICE_MS / 2;
        if (!hasWaited || now >= deadline) throw error;
        if (!this.mayGoOn()) throw this.objection;
      }
    }
  }

  /** Whether there is another row. */
  step(statement: Pointer, errorPrefix: string): boolean {
    const result = sqlite().step(statement);
    if (result !== RESULT.ROW && result !== RESULT.DONE) throw this.failure(errorPrefix);
    return result === RESULT.ROW;
  }

  /** For a statement that has run to its end. Another thread could not finalize what we cache, so then we do not. */
  retire(statement: Pointer, cacheKey: string | undefined): void {
    if (cacheKey === undefined || this.isShared) return this.abandonRunning();
    sqlite().reset(statement);
    sqlite().clearBindings(statement);
    this.running = undefined;
    this.cache.set(cacheKey, statement);
    if (this.cache.size > CACHED_STATEMENTS) this.evict(1);
  }

  /** For a statement that outlives the call. */
  lend(): void {
    this.running = undefined;
  }

  /** A cached statement may name the columns that a table used to have, until it is run. */
  forgetCached(sql: string): void {
    const statement = this.cache.get(sql);
    this.cache.delete(sql);
    if (statement !== undefined) sqlite().finalize(statement);
  }

  private abandonRunning(): void {
    const { running } = this;
    this.running = undefined;
    if (running !== undefined) sqlite().finalize(running);
  }

  private evict(count: number): void {
    let left = count;
    for (const sql of this.cache.keys()) {
      if (left-- === 0) return;
      this.forgetCached(sql);
    }
  }

  override share(): void {
    if (this.isOpen) this.evict(Infinity);
    super.share();
  }

  override close(): boolean {
    for (const reader of this.readers) reader.close();
    return super.close();
  }

  /** What remains belongs to cursors of other threads, or to virtual tables. SQLite waits for those before it frees. */
  protected release(): void {
    const api = sqlite();
    this.enter();
    this.evict(Infinity);
    for (let left = api.nextStatement(this.db, null); left !== null; left = api.nextStatement(this.db, left))
      api.reset(left);
    if (api.isAutocommit(this.db) === 0) api.exec(this.db, 'ROLLBACK', null, null, null);
    api.setProgressHandler(this.db, 0, null, null);
    api.close(this.db);
    calling = undefined;
  }

  // What SQLite asks during a call.

  mayGoOn(): boolean {
    const { host } = this.vm;
    try {
      // The embedder's own output could call back into this database.
      if (host.stdout.fd !== undefined) host.stdout.flush();
      host.poll?.();
      return true;
    } catch (error) {
      this.objection = error;
      return false;
    }
  }

  allows(action: number, subject: string | null, value: string | null): boolean {
    const refused = refusal(this.db, action, subject, value);
    if (refused === undefined) return true;
    this.objection = new Fault(
      'AccessError',
      `${refused} needs the 'files' permission, which this script has not been given`,
    );
    return false;
  }
}

export const connections = new HandleKind(
  'sqlite',
  '<SQLite3 *>',
  (vm, ticket, [db, isConfined]) => new Connection(vm, BigInt(db ?? 0), isConfined === true, ticket),
);
