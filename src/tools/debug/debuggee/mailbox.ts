// One VM's line to the adapter, by way of the relay. Looking for mail costs one read of shared memory.

import threads, { BroadcastChannel, Worker, type MessagePort } from 'node:worker_threads';
import { packageFile } from '../../../native/installation';
import type { Address, FromVm, ToVm } from '../messages';
import { BELL, HIT_WORDS, RECEPTION, type RelayData } from './relay-terms';

/** The main thread starts the relay. Workers inherit its words. */
function sharedWords(address: Address): Int32Array {
  if (!threads.isMainThread) return threads.getEnvironmentData(RECEPTION) as Int32Array;
  const words = new Int32Array(new SharedArrayBuffer((1 + HIT_WORDS) * Int32Array.BYTES_PER_ELEMENT));
  const workerData: RelayData = { address, words };
  // Asking for its streams keeps Node from making ours non-blocking.
  new Worker(packageFile('relay.js', '--debug'), { workerData, execArgv: [], stdout: true, stderr: true }).unref();
  threads.setEnvironmentData(RECEPTION, words);
  Atomics.wait(words, BELL, 0);
  return words;
}

export class Mailbox {
  private readonly words: Int32Array;
  private readonly channel = new BroadcastChannel(`${RECEPTION} ${threads.threadId}`).unref();
  /** The bell's count when the box was last found empty. */
  private heard = 0;

  /** Nothing may be sent until the first message has come. */
  constructor(address: Address) {
    this.words = sharedWords(address);
    const reception = new BroadcastChannel(RECEPTION);
    reception.postMessage(this.channel.name);
    reception.close();
  }

  get mayHaveMail(): boolean {
    return this.words[BELL] !== this.heard;
  }

  send(message: FromVm): void {
    this.channel.postMessage(JSON.stringify(message));
  }

  take(waits: boolean): ToVm | undefined {
    for (;;) {
      const count = Atomics.load(this.words, BELL);
      // Node takes a broadcast channel here, though its types do not say so.
      const received = threads.receiveMessageOnPort(this.channel as unknown as MessagePort);
      if (received !== undefined) return JSON.parse(received.message as string) as ToVm;
      this.heard = count;
      if (!waits) return undefined;
      Atomics.wait(this.words, BELL, count);
    }
  }

  /** Gives the hits so far, in all the threads of the process. */
  countHit(breakpoint: number): number {
    return Atomics.add(this.words, 1 + (breakpoint % HIT_WORDS), 1) + 1;
  }
}
