// An open socket. The system never blocks on it: a wait is a series of short polls, between which the host may stop
// the program and another thread may close the socket.

import { blocking } from '../../native/blocking';
import type { Direction } from '../../native/os/interface';
import { errno, sockets } from '../../native/sockets';
import type { Scalar } from '../../vm/values/native-object';
import type { Vm } from '../../vm/vm';
import { HandleKind, Resource, Resources, type Ticket } from '../../system/resources';
import { POLL_SLICE_MS } from '../../system/waiting';
import { illegalState } from './errors';

export class Descriptor extends Resource {
  readonly weight = 1;
  /** The name that it has connected to, which TLS checks a certificate by. */
  host: string | undefined = undefined;

  constructor(
    vm: Vm,
    readonly fd: number,
    /** Kept here, since a program can change the fields of its Socket. */
    readonly family: number,
    readonly isStream: boolean,
    ticket?: Ticket,
  ) {
    super(vm, ticket);
  }

  get details(): Scalar[] {
    return [this.isOpen ? this.fd : -1, this.family, this.isStream, this.host ?? null];
  }

  /** Makes a system call, while the descriptor is sure to be this socket's. */
  call(systemCall: (fd: number) => number): number {
    const result = this.exclusively(() => (this.isOpen ? systemCall(this.fd) : undefined));
    if (result === undefined) throw illegalState(this.vm, 'it has been closed');
    return result;
  }

  /** Makes the call until it would not block. If the time runs out first, gives the negative of EAGAIN. */
  callWhenReady(to: Direction, milliseconds: number, systemCall: (fd: number) => number): number {
    let deadline: number | undefined;
    for (;;) {
      const result = this.call(systemCall);
      if (!wouldBlock(result)) return result;
      if (!this.waitFor(to, (deadline ??= performance.now() + milliseconds))) return result;
    }
  }

  /** False if the deadline comes first. Also ends when the socket is closed. */
  waitFor(to: Direction, deadline: number): boolean {
    for (let left; (left = deadline - performance.now()) > 0;) {
      this.vm.flush();
      this.vm.host.poll?.();
      if (!this.isOpen || blocking(() => sockets.isReady(this.fd, to, Math.ceil(Math.min(left, POLL_SLICE_MS)))))
        return true;
    }
    return false;
  }

  protected release(): void {
    sockets.close(this.fd);
  }
}

export const descriptors = new HandleKind(
  'socket',
  '<socket>',
  (vm, ticket, [fd, family, isStream, host]) => {
    const own = ticket === undefined && fd !== -1 ? sockets.inherit(Number(fd)) : Number(fd);
    const descriptor = new Descriptor(vm, own, Number(family), isStream === true, ticket);
    if (typeof host === 'string') descriptor.host = host;
    return descriptor;
  },
  ({ fd }) => fd,
);

export function wouldBlock(result: number): boolean {
  return result < 0 && result === -errno('EAGAIN');
}

/** Runs a call that makes a descriptor. If there are none left, sockets that the program has forgotten give up theirs. */
export function withRoom(vm: Vm, make: () => number): number {
  const resources = vm.service(Resources);
  resources.makeRoom();
  const result = make();
  if (result !== -errno('EMFILE')) return result;
  resources.closeUnreachable();
  return make();
}
