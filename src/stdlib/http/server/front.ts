// The VM's end of the worker (worker.ts). The VM's thread never returns to its event loop, so it waits on a shared word.

import type workerThreads from 'node:worker_threads';
import { blocking } from '../../../native/blocking';
import { packageFile } from '../../../native/installation';
import type { Service, Vm } from '../../../vm/vm';
import { POLL_SLICE_MS } from '../../../system/waiting';
import { listeningFailure } from '../failures';
import type { Opening } from './listening-socket';
import type { Command, ServerEvent, Settings, WorkerData } from './messages';

/** For the worker to start or stop, on however busy a machine. */
const PATIENCE_MS = 30_000;
const NO_EVENTS: readonly ServerEvent[] = [];

const FAILURES: Readonly<Record<string, string | undefined>> = {
  EADDRINUSE: 'Address already in use',
  EADDRNOTAVAIL: 'Cannot assign requested address',
  EACCES: 'Permission denied',
};

export class Front {
  private readonly threads = require('node:worker_threads') as typeof workerThreads;
  private readonly bell = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: workerThreads.MessagePort;
  private readonly worker: workerThreads.Worker;
  readonly opening: Opening | undefined;
  /** Of the call of `listen`. */
  readonly depth: number;

  constructor(
    private readonly vm: Vm,
    private readonly settings: Settings,
    open: () => Opening | undefined,
  ) {
    const entry = packageFile('http.js', 'a server');
    this.opening = open();
    const { port1, port2 } = new this.threads.MessageChannel();
    const place = this.opening?.place ?? { host: settings.host, port: settings.port };
    const workerData: WorkerData = { settings, place, port: port2, bell: this.bell };
    // Asking for its streams keeps Node from making ours non-blocking.
    const options = { workerData, transferList: [port2], execArgv: [], stdout: true, stderr: true };
    this.worker = new this.threads.Worker(entry, options).on('error', () => undefined);
    this.worker.unref();
    this.port = port1;
    this.depth = vm.stack.depth;
  }

  /** Gives the port. The worker says that it is listening before anything else, and in a message of its own. */
  awaitListening(): number {
    for (const deadline = performance.now() + PATIENCE_MS; performance.now() < deadline; this.vm.host.poll?.()) {
      const event = this.receive().at(0);
      if (event?.[0] === 'listening') return event[1];
      if (event?.[0] === 'failed') throw this.failure(event[1], event[2]);
    }
    throw this.failure('', 'the server did not start');
  }

  failure(code: string, message: string): unknown {
    return listeningFailure(this.vm, this.settings, FAILURES[code] ?? message);
  }

  /** The next batch of events. Empty if none comes within one slice. */
  receive(): readonly ServerEvent[] {
    const rung = Atomics.load(this.bell, 0);
    const ready = this.take();
    if (ready !== undefined) return ready;
    blocking(() => Atomics.wait(this.bell, 0, rung, POLL_SLICE_MS));
    return this.take() ?? NO_EVENTS;
  }

  private take(): ServerEvent[] | undefined {
    return this.threads.receiveMessageOnPort(this.port)?.message as ServerEvent[] | undefined;
  }

  send(command: Command, handedOver?: ArrayBuffer): void {
    this.port.postMessage(command, handedOver && [handedOver]);
  }

  /** Returns once the port is free and the responses on their way have arrived, or have had `graceMs` to. */
  stop(graceMs: number): void {
    this.send(['stop', graceMs]);
    this.opening?.end();
    const deadline = performance.now() + graceMs + PATIENCE_MS;
    const isEnd = ([kind]: ServerEvent): boolean => kind === 'stopped' || kind === 'failed';
    while (!this.receive().some(isEnd) && performance.now() < deadline) continue;
    this.port.close();
    void this.worker.terminate();
  }
}

/** Ctrl-C ends `listen` without running its `finally`, and in the REPL the VM lives on. */
export class Fronts implements Service {
  private readonly open = new Set<Front>();

  constructor(private readonly vm: Vm) {}

  start(settings: Settings, open: () => Opening | undefined): Front {
    this.stopAbandoned();
    const front = new Front(this.vm, settings, open);
    this.open.add(front);
    return front;
  }

  stop(front: Front, graceMs = 0): void {
    if (this.open.delete(front)) front.stop(graceMs);
  }

  /** While `listen` runs, Blade code runs only deeper than it. */
  stopAbandoned(): void {
    for (const front of this.open) if (front.depth >= this.vm.stack.depth) this.stop(front);
  }

  close(): void {
    for (const front of this.open) this.stop(front);
  }
}
