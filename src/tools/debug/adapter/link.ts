// The adapter's lines to the VMs of the program, and the door by which they come in.

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { Refusal, type Address, type FromVm, type NamedThread, type Questions, type ToVm } from '../messages';

/** In bytes. Anyone on the machine can connect, and must not be listened to for long. */
const LONGEST_HELLO = 1000;

export type News = Exclude<FromVm, { kind: 'hello' | 'answer' }>;
type Answer = Extract<FromVm, { kind: 'answer' }>;

export interface Listener {
  joined(link: Link): void;
  heard(link: Link, news: News): void;
  left(link: Link): void;
}

/** A VM has not answered in time. */
export class Silence extends Refusal {
  constructor() {
    super('the thread is inside a native call, and cannot be looked at until that returns');
  }
}

export class Link {
  threads: readonly NamedThread[] = [];
  /** It has let a question expire, and said nothing since. */
  isStuck = false;
  private lastQuestion = 0;
  private readonly awaited = new Map<number, (answer: Answer) => void>();

  constructor(
    private readonly socket: Socket,
    readonly pid: number,
    private readonly listener: Listener,
  ) {
    socket.on('close', () => {
      for (const [id, settle] of this.awaited) settle({ kind: 'answer', id, refusal: 'the program has ended' });
      listener.left(this);
    });
  }

  send(message: ToVm): void {
    if (this.socket.writable) this.socket.write(`${JSON.stringify(message)}\n`);
  }

  ask<Name extends keyof Questions>(
    patienceMs: number,
    name: Name,
    ...args: Parameters<Questions[Name]>
  ): Promise<ReturnType<Questions[Name]>> {
    const id = ++this.lastQuestion;
    this.send({ kind: 'question', id, name, args, expires: Date.now() + patienceMs });
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.awaited.delete(id);
        this.isStuck = true;
        reject(new Silence());
      }, patienceMs);
      this.awaited.set(id, ({ value, refusal }) => {
        this.awaited.delete(id);
        clearTimeout(timer);
        if (refusal === undefined) resolve(value as ReturnType<Questions[Name]>);
        else reject(new Refusal(refusal));
      });
    });
  }

  hear(message: FromVm): void {
    this.isStuck = false;
    if (message.kind === 'answer') this.awaited.get(message.id)?.(message);
    else if (message.kind !== 'hello') this.listener.heard(this, message);
  }
}

/** `undefined` for a line that a process's end has cut short, or a stranger's. */
function messageIn(line: string): FromVm | undefined {
  try {
    return (JSON.parse(line) as FromVm | null) ?? undefined;
  } catch {
    return undefined;
  }
}

function admit(socket: Socket, secret: string, listener: Listener): void {
  let link: Link | undefined;
  const hear = (message: FromVm | undefined): void => {
    if (link !== undefined) return message && link.hear(message);
    if (message?.kind !== 'hello' || message.secret !== secret) return void socket.destroy();
    listener.joined((link = new Link(socket, message.pid, listener)));
  };
  createInterface(socket)
    .on('error', () => undefined)
    .on('line', (line) => hear(messageIn(line)));
  socket.on('error', () => undefined);
  socket.on('data', () => link === undefined && socket.bytesRead > LONGEST_HELLO && socket.destroy());
}

/** A socket, since threads and child processes can each open one for themselves, on every system. */
export async function openDoor(listener: Listener): Promise<Address> {
  const secret = randomUUID();
  const server = createServer({ noDelay: true }, (socket) => admit(socket, secret, listener));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: (server.address() as AddressInfo).port, secret };
}
