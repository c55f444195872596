// The system's socket calls. Every descriptor made here is non-blocking and closes on exec.
// A call that fails gives the negative of its errno.

import { bind, koffi, lazy, libc } from './koffi';
import { PLATFORM, SOCKET } from './socket-platforms';

export const POLLIN = 1;
export const POLLOUT = 4;

const [F_SETFD, F_GETFL, F_SETFL, FD_CLOEXEC] = [2, 3, 4, 1];
const SOCKADDR_STORAGE_SIZE = 128;

type Address = Uint8Array;
type Size = Int32Array;

const c = lazy(() => {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as for `bind`
  const call = <A extends unknown[]>(declaration: string): ((...args: A) => number) => {
    const [{ errno }, native] = [koffi(), bind<(...args: A) => number>(libc(), declaration)];
    return (...args) => {
      const result = native(...args);
      return result < 0 ? -errno() : result;
    };
  };
  return {
    socket: call<[number, number, number]>('int socket(int, int, int)'),
    bind: call<[number, Address, number]>('int bind(int, const void *, uint32_t)'),
    connect: call<[number, Address, number]>('int connect(int, const void *, uint32_t)'),
    listen: call<[number, number]>('int listen(int, int)'),
    // Plain `accept` ignores the extra argument.
    accept: call<[number, Address, Size, number]>(
      `int ${PLATFORM.creationFlags === undefined ? 'accept' : 'accept4'}(int, void *, void *, int)`,
    ),
    sendto: call<[number, Uint8Array, number, number, Address | null, number]>(
      'intptr_t sendto(int, const void *, size_t, int, const void *, uint32_t)',
    ),
    recvfrom: call<[number, Uint8Array, number, number, Address | null, Size | null]>(
      'intptr_t recvfrom(int, void *, size_t, int, void *, void *)',
    ),
    getsockname: call<[number, Address, Size]>('int getsockname(int, void *, void *)'),
    getsockopt: call<[number, number, number, Int32Array, Size]>('int getsockopt(int, int, int, void *, void *)'),
    setsockopt: call<[number, number, number, Int32Array, number]>('int setsockopt(int, int, int, void *, uint32_t)'),
    shutdown: call<[number, number]>('int shutdown(int, int)'),
    close: call<[number]>('int close(int)'),
    fcntl: call<[number, number, 'int', number]>('int fcntl(int, int, ...)'),
    poll: call<[Int32Array, number, number]>('int poll(void *, unsigned long, int)'),
    strerror: bind<(errno: number) => string>(libc(), 'str strerror(int)'),
  };
});

/** Where a call puts the address that it reports. */
export class AddressBuffer {
  readonly storage = new Uint8Array(SOCKADDR_STORAGE_SIZE);
  readonly size = Int32Array.of(SOCKADDR_STORAGE_SIZE);

  get address(): Address {
    return this.storage.subarray(0, this.size[0]);
  }
}

function configure(fd: number): number {
  if (fd < 0) return fd;
  c().fcntl(fd, F_SETFD, 'int', FD_CLOEXEC);
  c().fcntl(fd, F_SETFL, 'int', c().fcntl(fd, F_GETFL, 'int', 0) | PLATFORM.O_NONBLOCK);
  return fd;
}

function create(make: (flags: number) => number): number {
  return PLATFORM.creationFlags === undefined ? configure(make(0)) : make(PLATFORM.creationFlags);
}

export const errno = (name: string): number => koffi().os.errno[name];
export const errorText = (code: number): string => c().strerror(code);

export const sockets = {
  open: (family: number, type: number, protocol: number): number =>
    create((flags) => c().socket(family, type | flags, protocol)),
  accept: (fd: number, peer: AddressBuffer): number =>
    create((flags) => c().accept(fd, peer.storage, peer.size, flags)),
  duplicate: (fd: number): number => configure(c().fcntl(fd, PLATFORM.F_DUPFD_CLOEXEC, 'int', 0)),
  bind: (fd: number, address: Address): number => c().bind(fd, address, address.length),
  connect: (fd: number, address: Address): number => c().connect(fd, address, address.length),
  listen: (fd: number, backlog: number): number => c().listen(fd, backlog),
  /** Node ignores SIGPIPE, so a closed peer gives EPIPE. */
  send: (fd: number, data: Uint8Array, flags: number, to?: Address): number =>
    c().sendto(fd, data, data.length, flags, to ?? null, to?.length ?? 0),
  receive: (fd: number, into: Uint8Array, size: number, flags: number, from?: AddressBuffer): number =>
    c().recvfrom(fd, into, size, flags, from?.storage ?? null, from?.size ?? null),
  localAddress: (fd: number, into: AddressBuffer): number => c().getsockname(fd, into.storage, into.size),
  getOption: (fd: number, option: number, into: Int32Array): number =>
    c().getsockopt(fd, SOCKET.SOL_SOCKET, option, into, Int32Array.of(into.byteLength)),
  setOption: (fd: number, option: number, value: Int32Array): number =>
    c().setsockopt(fd, SOCKET.SOL_SOCKET, option, value, value.byteLength),
  shutdown: (fd: number, how: number): number => c().shutdown(fd, how),
  close: (fd: number): number => c().close(fd),
  /** Also true after an error on the socket, which the next call reports. */
  isReady(fd: number, events: number, milliseconds: number): boolean {
    // `struct pollfd` is the descriptor and two shorts, of which little-endian systems have `events` first.
    request.set([fd, events]);
    return c().poll(request, 1, milliseconds) > 0;
  },
};

const request = new Int32Array(2);
