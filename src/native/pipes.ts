// Pipes, and waiting for descriptors, on Linux. What Node calls a pipe to a child is a socket.

import { bind, errnoName, koffi, lazy, libc } from './koffi';

const O_CLOEXEC = 0o2000000;
const O_NONBLOCK = 0o4000;
const [F_GETFL, F_SETFL] = [3, 4];
const POLLIN = 1;

const c = lazy(() => ({
  pipe: bind<(ends: Int32Array, flags: number) => number>(libc(), 'int pipe2(void *, int)'),
  close: bind<(fd: number) => number>(libc(), 'int close(int)'),
  poll: bind<(fds: Int32Array, count: number, ms: number) => number>(libc(), 'int poll(void *, unsigned long, int)'),
  fcntl: bind<(fd: number, command: number, type: 'int', value: number) => number>(libc(), 'int fcntl(int, int, ...)'),
}));

export interface Pipe {
  readonly reading: number;
  readonly writing: number;
}

/** Or the name of the errno. No child inherits an end unless it is handed it. */
export function openPipe(): Pipe | string {
  const ends = new Int32Array(2);
  return c().pipe(ends, O_CLOEXEC) === 0 ? { reading: ends[0], writing: ends[1] } : errnoName(koffi().errno());
}

/** In a worker, Node warns of closing a descriptor that it did not open. */
export function closeEnd(fd: number): void {
  c().close(fd);
}

/** Those on which a read would return at once, if only with the end of input. A signal cuts the wait short. */
export function readableAmong(fds: readonly number[], withinMs: number): number[] {
  const entries = new Int32Array(fds.flatMap((fd) => [fd, POLLIN]));
  if (c().poll(entries, fds.length, withinMs) <= 0) return [];
  return fds.filter((_, index) => entries[2 * index + 1] >>> 16 !== 0);
}

/** Node makes a standard stream non-blocking once a host uses it, which few programs can cope with. */
export function makeBlocking(fd: number): void {
  const flags = c().fcntl(fd, F_GETFL, 'int', 0);
  if (flags > 0 && (flags & O_NONBLOCK) !== 0) c().fcntl(fd, F_SETFL, 'int', flags & ~O_NONBLOCK);
}
