// The host's side of the conversation (protocol.ts): whose turn it is, what waits, and how a run is stopped.
//
// Requests queue, so that runs never interleave. But a host function may itself ask something of the instance that is
// waiting for it, and that must go first. So each pending host function has a level with a queue of its own.

import { AsyncLocalStorage } from 'node:async_hooks';
import { LONGEST_TIMEOUT_MS } from '../../../vm/limits';
import { isThenable } from '../../brands';
import { closedError, plainError, thenableError, timeLimitError, type BladeError } from '../../error';
import type { HostFunction } from '../../forms';
import type { AbortSignalLike } from '../../options';
import { abortedBy, onAbort } from '../../signals';
import type { SpawnOptions } from '../../spawn-api';
import { Child } from './child-process';
import { Codec, type Parcel } from './codec';
import type { Operation } from './operations';
import type { ChildFailure, Message } from './protocol';

/** A run that has not stopped by then is stuck in native code, and only ending the process will do. */
const STOP_PATIENCE_MS = 3000;
const UNTIMED: readonly unknown[] = ['start', 'compile', 'compileFile', 'get', 'set', 'defineModule', 'close'];

interface Request extends Parcel {
  readonly id: number;
  readonly isTimed: boolean;
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: BladeError) => void;
}

class Level {
  readonly queue: Request[] = [];
  /** What the child is working on. */
  active: Request | undefined = undefined;
  /** The Blade functions and values that the host function was given. */
  readonly callbacks = new Set<unknown>();
  /** What the host function came to. It is sent once the queue is empty. */
  outcome: { readonly kind: Message['kind']; readonly parcel: Parcel } | undefined = undefined;

  constructor(readonly parent?: Level) {}

  reject(error: BladeError): void {
    for (const request of [this.active, ...this.queue.splice(0)]) request?.reject(error);
    this.active = undefined;
  }
}

export class Connection {
  private readonly child: Child;
  private readonly codec = new Codec((standIn, args) => this.ask(standIn, args));
  private readonly root = new Level();
  private top = this.root;
  /** Follows a host function through its awaits. It slows the host's promises, so it is on only while one is needed. */
  private readonly caller = new AsyncLocalStorage<Level>();
  private readonly timeLimitMs: number;
  private readonly ignoreSignal: () => void;
  private lastId = 0;
  private timer: NodeJS.Timeout | undefined = undefined;
  /** Why the current run is being stopped. */
  private stopping: BladeError | undefined = undefined;
  /** What every new request meets, once the instance is closing or gone. */
  private refusal: BladeError | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;
  private hasEnded = false;

  constructor({ memoryLimitMb, timeLimitMs = Infinity, signal }: SpawnOptions) {
    if (signal?.aborted) throw abortedBy(signal);
    this.timeLimitMs = timeLimitMs;
    this.child = new Child(memoryLimitMb, {
      receive: (message) => this.receive(message),
      ended: (reason) => this.end(reason),
    });
    this.ignoreSignal = onAbort(signal, (error) => this.end(error));
  }

  get pid(): number {
    return this.child.pid;
  }

  async ask(target: Operation | object, args: readonly unknown[], signal?: AbortSignalLike): Promise<unknown> {
    if (this.refusal !== undefined) throw this.refusal;
    const level = target === 'close' ? this.root : this.levelFor(target);
    const id = ++this.lastId;
    const ignoreSignal = onAbort(signal, (error) => this.abort(level, id, error));
    try {
      const parcel = this.codec.parcel([target, ...args]);
      return await new Promise((resolve, reject) => {
        level.queue.push({ ...parcel, id, isTimed: !UNTIMED.includes(target), resolve, reject });
        this.advance();
      });
    } finally {
      ignoreSignal();
    }
  }

  close(): Promise<void> {
    return (this.closing ??= this.closeInOrder());
  }

  private async closeInOrder(): Promise<void> {
    const error = closedError();
    try {
      if (this.hasEnded) return;
      for (const request of this.root.queue.splice(0)) request.reject(error);
      this.stop(error);
      const closed = this.ask('close', []);
      this.refusal = error;
      await closed;
    } catch (failure) {
      // If the process is gone, there is nothing left to close.
      if (!this.hasEnded) throw failure;
    } finally {
      this.end(error);
      await this.child.gone;
    }
  }

  /** A callback is known by itself too, since an event emitter or a pool that calls it loses the async context. */
  private levelFor(target: unknown): Level {
    let asker = this.caller.getStore();
    for (let level = this.top; level.parent !== undefined; level = level.parent)
      if (level.outcome === undefined && level.callbacks.has(target)) return level;
    while (asker?.outcome !== undefined) asker = asker.parent;
    return asker ?? this.root;
  }

  /** Takes the host's turn, if it is the host's turn and there is something to say. */
  private advance(): void {
    const { top, root } = this;
    if (top.active !== undefined || this.hasEnded) return;
    if (top !== root && this.stopping !== undefined) {
      this.leaveLevel(this.stopping);
      this.send('halt', 0, this.codec.parcel(null));
    } else if ((top.active = top.queue.shift()) !== undefined) {
      if (top === root) this.begin(top.active);
      this.send('ask', top.active.id, top.active);
    } else if (top.outcome !== undefined) {
      this.top = top.parent ?? root;
      this.send(top.outcome.kind, 0, top.outcome.parcel);
    } else if (top === root) {
      this.child.isAwaited = false;
    }
  }

  private send(kind: Message['kind'], id: number, { packet }: Parcel): void {
    this.child.send({ kind, id, packet, releases: this.codec.wire.takeReleases() });
  }

  /** The child keeps time too, but cannot while it waits for the host or is in a regular expression. */
  private begin({ isTimed }: Request): void {
    const { timeLimitMs } = this;
    this.child.isAwaited = true;
    if (isTimed && timeLimitMs < LONGEST_TIMEOUT_MS)
      this.timer = setTimeout(() => this.stop(timeLimitError(timeLimitMs)), timeLimitMs);
  }

  private receive({ kind, id, packet, releases }: Message): void {
    if (this.hasEnded) return;
    const level = kind === 'ask' ? new Level(this.top) : undefined;
    const value = this.codec.wire.unpack(packet, level?.callbacks);
    this.codec.wire.release(releases);
    if (level !== undefined) {
      this.top = level;
      if (this.stopping === undefined) void this.callHost(level, value as [HostFunction, ...unknown[]]);
    } else {
      this.settle(id, value, kind === 'failure' ? this.codec.errorOf(value as ChildFailure) : undefined);
    }
    this.advance();
  }

  private async callHost(level: Level, [call, ...args]: [HostFunction, ...unknown[]]): Promise<void> {
    try {
      const result = this.caller.run(level, () => call(...args));
      const parcel = this.codec.parcel(
        isThenable(result) ? await this.caller.run(level, async () => await result) : result,
      );
      level.outcome = { kind: 'answer', parcel };
    } catch (error) {
      level.outcome = { kind: 'failure', parcel: this.codec.parcelOfError(error) };
    }
    this.advance();
  }

  private settle(id: number, value: unknown, failure: BladeError | undefined): void {
    const { stopping } = this;
    // A run that the child finished in time stands, however late the host came to read of it.
    const isOverruled = stopping?.type !== 'TimeLimit' || failure?.type === 'Interrupted';
    const error = (isOverruled ? stopping : undefined) ?? failure;
    while (this.top !== this.root && this.top.active?.id !== id) this.leaveLevel(error ?? closedError());
    const request = this.top.active;
    this.top.active = undefined;
    if (this.top === this.root) this.endRun();
    if (error !== undefined) request?.reject(error);
    else if (!isThenable(value)) request?.resolve(value);
    else request?.reject(thenableError());
  }

  private endRun(): void {
    clearTimeout(this.timer);
    this.stopping = undefined;
    this.caller.disable();
  }

  private leaveLevel(error: BladeError): void {
    const { top } = this;
    top.reject(error);
    top.outcome ??= { kind: 'halt', parcel: this.codec.parcel(null) };
    this.top = top.parent ?? this.root;
  }

  private abort(level: Level, id: number, error: BladeError): void {
    const place = level.queue.findIndex((request) => request.id === id);
    if (place >= 0) level.queue.splice(place, 1)[0].reject(error);
    else if (level.active?.id === id) this.stop(error);
  }

  private stop(reason: BladeError): void {
    const run = this.root.active;
    if (run === undefined || this.stopping !== undefined) return;
    this.stopping = reason;
    this.child.stopRun(run.id);
    clearTimeout(this.timer);
    // An answer that came while the host was busy is read between the timer and the immediate.
    const giveUp = (): unknown => setImmediate(() => this.root.active === run && this.end(reason));
    this.timer = setTimeout(giveUp, STOP_PATIENCE_MS);
    this.advance();
  }

  private end(reason: BladeError): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.refusal ??= plainError('Closed', `this Blade instance has ended: ${reason.message}`, { cause: reason });
    while (this.top !== this.root) this.leaveLevel(reason);
    this.root.active?.reject(reason);
    for (const request of this.root.queue.splice(0)) request.reject(this.refusal);
    this.endRun();
    this.ignoreSignal();
    this.child.kill();
  }
}
