// A process's sampler, as its main thread sees it.

import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { packageFile } from '../../native/installation';
import { Fault } from '../../vm/errors';
import type { Profile } from './profile';
import { STAGE, type SamplerData } from './protocol';

/** A thread that has failed can say so only through the event loop, which a script never reaches. */
const PATIENCE_MS = 30_000;

export class Sampler {
  static ofThisThread: Sampler | undefined;

  /** By `performance.now()`. Absent until some code has run. */
  startedAt: number | undefined = undefined;
  private readonly stage = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly results: MessagePort | undefined;

  constructor(role: 'command' | 'child', folder: string | undefined) {
    const { port1: results, port2: port }: Partial<MessageChannel> = role === 'command' ? new MessageChannel() : {};
    const workerData: SamplerData = { stage: this.stage, folder, port };
    // Asking for its streams keeps Node from making ours non-blocking.
    const options = { workerData, transferList: port ? [port] : [], execArgv: [], stdout: true, stderr: true };
    new Worker(packageFile('sampler.js', '--profile'), options).on('error', () => undefined).unref();
    this.results = results;
    Sampler.ofThisThread = this;
  }

  /** It starts while the script is being compiled, but must miss none of the run. */
  awaitStart(): void {
    if (this.startedAt !== undefined) return;
    if (!this.leaves(STAGE.starting)) throw new Fault('Exception', "the profiler's thread did not start");
    this.startedAt = performance.now();
  }

  /** Only the command's gives a profile, which takes in those of the child processes. */
  stop(): Profile | undefined {
    if (Atomics.exchange(this.stage, 0, STAGE.stopping) === STAGE.stopped) return undefined;
    Atomics.notify(this.stage, 0);
    if (this.startedAt === undefined || !this.leaves(STAGE.stopping)) return undefined;
    return this.results && (receiveMessageOnPort(this.results)?.message as Profile | undefined);
  }

  private leaves(stage: number): boolean {
    return Atomics.wait(this.stage, 0, stage, PATIENCE_MS) !== 'timed-out';
  }
}
