// Carries a TLS engine's records over a socket. The lock is held for one step at a time and never during a wait, so one
// thread can read while another writes, and either can be stopped or have the session closed under it.

import { Engine, TlsFailure, type Progress, type Verification } from '../../native/openssl/engine';
import { errorText, sockets } from '../../native/sockets';
import { HandleKind, Resource, type Ticket } from '../../system/resources';
import { POLL_SLICE_MS } from '../../system/waiting';
import type { Scalar } from '../../vm/values/native-object';
import type { Vm } from '../../vm/vm';
import { wouldBlock, type Descriptor } from '../socket/descriptor';

/** The note that is 1 after the handshake. */
const ESTABLISHED = 0;

/** Both are emptied before any other code runs. */
const records = new Uint8Array(1 << 16);
const plain = new Uint8Array(1 << 16);
const WRITE_PIECE_BYTES = 1 << 16;

export type Outcome = number | 'ended' | 'timed out';

function checked(result: number): number {
  if (result < 0) throw new TlsFailure(errorText(-result));
  return result;
}

export class Session extends Resource {
  readonly weight = 0.25;
  /** The note, once it has been seen. Shared memory is slow to read. */
  private hasShakenHands = false;

  constructor(
    vm: Vm,
    private readonly engine: Engine,
    ticket?: Ticket,
  ) {
    super(vm, ticket);
  }

  get details(): Scalar[] {
    return [String(this.engine.pointer)];
  }

  get isEstablished(): boolean {
    return this.isOpen && (this.hasShakenHands ||= this.note(ESTABLISHED) === 1);
  }

  /** Runs `action` while the engine is sure to exist. */
  use<T>(action: (engine: Engine) => T): T {
    return this.exclusively(() => {
      if (!this.isOpen) throw new TlsFailure('the connection has been closed');
      return action(this.engine);
    });
  }

  /** False if the time runs out first. It can then be called again. */
  shakeHands(socket: Descriptor, verification: Verification, waitMs: number): boolean {
    const outcome = this.drive(socket, waitMs, (engine) => engine.handshake(verification));
    if (outcome === 'ended') throw new TlsFailure('the peer closed the connection during the handshake');
    if (outcome === 'timed out' || !this.flush(socket, waitMs)) return false;
    this.setNote(ESTABLISHED, 1);
    return true;
  }

  /** What has arrived, or some of it, in memory that the next call reuses. */
  read(socket: Descriptor, most: number, waitMs: number): Uint8Array | Exclude<Outcome, number> {
    const outcome = this.drive(socket, waitMs, (engine) => engine.decrypt(plain, Math.min(most, plain.length)));
    return typeof outcome === 'number' ? plain.subarray(0, outcome) : outcome;
  }

  write(socket: Descriptor, data: Uint8Array, waitMs: number): void {
    for (let at = 0; at < data.length; at += WRITE_PIECE_BYTES) {
      const piece = data.length > WRITE_PIECE_BYTES ? data.subarray(at, at + WRITE_PIECE_BYTES) : data;
      const outcome = this.drive(socket, waitMs, (engine) => engine.encrypt(piece));
      if (outcome === 'ended') throw new TlsFailure('the peer has closed the connection');
      if (outcome === 'timed out' || !this.flush(socket, waitMs)) throw new TlsFailure('sending timed out');
    }
  }

  /** Tells the peer that no more will come, if that takes no waiting. */
  finish(socket: Descriptor): void {
    this.use((engine) => {
      engine.finish();
      this.tryToSend(socket);
      // Closing a socket with unread data, such as a server's session tickets, throws away what it has yet to send.
      const count = socket.call((fd) => sockets.receive(fd, records, records.length, 0));
      if (count > 0) engine.giveInput(records, count);
    });
  }

  protected release(): void {
    this.engine.free();
  }

  private drive(socket: Descriptor, waitMs: number, step: (engine: Engine) => Progress): Outcome {
    for (let deadline: number | undefined; ; this.vm.host.poll?.()) {
      const outcome = this.use((engine) => this.advance(socket, engine, step));
      if (typeof outcome === 'number' || outcome === 'ended') return outcome;
      deadline ??= performance.now() + waitMs;
      if (outcome === 'again') continue;
      // What is awaited may also come another way: a blocked peer may send first, and another thread may take the input.
      const until = Math.min(
        deadline,
        outcome === 'read' && !this.isShared ? Infinity : performance.now() + POLL_SLICE_MS,
      );
      if (!socket.waitFor(outcome, until) && until === deadline) return 'timed out';
    }
  }

  /** Gives the step's result, or else what to wait for before the next. */
  private advance(
    socket: Descriptor,
    engine: Engine,
    step: (engine: Engine) => Progress,
  ): number | 'ended' | 'again' | 'read' | 'write' {
    let progress: Progress;
    try {
      progress = step(engine);
    } catch (failure) {
      // The alert that tells the peer why.
      this.tryToSend(socket);
      throw failure;
    }
    if (progress !== 'needs input') return progress;
    const isSent = this.tryToSend(socket);
    const count = socket.call((fd) => sockets.receive(fd, records, records.length, 0));
    if (wouldBlock(count)) return isSent ? 'read' : 'write';
    if (checked(count) === 0) return 'ended';
    engine.giveInput(records, count);
    return 'again';
  }

  /** True if nothing is left that could be sent. What the peer has said may still be read if the socket has failed. */
  private tryToSend(socket: Descriptor, onFailure?: (result: number) => void): boolean {
    return this.engine.drainOutput((data) => {
      const result = socket.call((fd) => sockets.send(fd, data, 0));
      if (result >= 0 || wouldBlock(result)) return Math.max(result, 0);
      onFailure?.(result);
      return data.length;
    });
  }

  private flush(socket: Descriptor, waitMs: number): boolean {
    while (!this.use(() => this.tryToSend(socket, checked)))
      if (!socket.waitFor('write', performance.now() + waitMs)) return false;
    return true;
  }
}

export const sessions = new HandleKind(
  'ssl',
  '<TLS session>',
  (vm, ticket, [pointer]) => new Session(vm, new Engine(BigInt(pointer ?? 0)), ticket),
);
