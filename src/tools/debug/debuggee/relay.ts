// The entry of a thread in each process of the program. No VM has an event loop, so this keeps their sockets for them.

import { writeSync } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { BroadcastChannel, workerData } from 'node:worker_threads';
import type { FromVm } from '../messages';
import { BELL, RECEPTION, type RelayData } from './relay-terms';

/** The sentinel goes first, since it ends the whole group. */
const SENTINEL_MS = 1000;

const { address, words } = workerData as RelayData;

function ring(): void {
  Atomics.add(words, BELL, 1);
  Atomics.notify(words, BELL);
}

function listen(name: string, hear: (text: string) => void): BroadcastChannel {
  const channel = new BroadcastChannel(name);
  channel.onmessage = (message) => hear((message as { data: string }).data);
  return channel;
}

function join(name: string): void {
  const socket = connect({ host: '127.0.0.1', port: address.port, noDelay: true });
  const channel = listen(name, (line) => socket.write(`${line}\n`));
  socket.write(`${JSON.stringify({ kind: 'hello', secret: address.secret, pid: process.pid } satisfies FromVm)}\n`);
  socket.on('close', () => setTimeout(() => process.kill(process.pid, 'SIGKILL'), SENTINEL_MS));
  createInterface(socket)
    .on('error', ({ message }: Error) => writeSync(2, `The program cannot reach its debugger: ${message}\n`))
    .on('line', (line) => {
      channel.postMessage(line);
      ring();
    });
}

listen(RECEPTION, join);
ring();
