// The functions that libcurl calls during a transfer. koffi has few slots for callbacks, so a thread registers one set,
// which serves whichever transfer is running.

import { koffi, lazy, type Pointer } from '../koffi';
import { libcurl, readBytes } from './library';

export interface Upload {
  /** Up to that many bytes. None means the end. */
  read(count: number): Uint8Array;
  /** Lets libcurl send the data again after a redirect or a challenge. */
  seek?(position: number): void;
}

export interface Sink {
  /** Where to put that many more bytes. */
  extend(count: number): Uint8Array;
}

export interface Transfer {
  readonly head: Sink;
  readonly body: Sink;
  readonly upload?: Upload;
  /** Gets what the VERBOSE option has libcurl say. */
  readonly log?: (kind: 'note' | 'received' | 'sent', text: Uint8Array) => void;
  /** Called between waits and with each block of data, since some protocols never wait. Throws to stop. */
  readonly poll?: () => void;
  /** The longest wait between two polls. */
  readonly sliceMs: number;
}

const READ_ABORT = 0x10000000;
const SEEK = { done: 0, failed: 1, impossible: 2 } as const;
const FROM_START = 0;
const LOGGED = ['note', 'received', 'sent'] as const;

/** What a callback threw waits here, since nothing may unwind through libcurl. */
export const running: { transfer?: Transfer; thrown?: { readonly error: unknown } } = {};

function guarded(refusal: number, work: (transfer: Transfer) => number): number {
  const { transfer, thrown } = running;
  if (transfer === undefined || thrown !== undefined) return refusal;
  try {
    transfer.poll?.();
    return work(transfer);
  } catch (error) {
    running.thrown = { error };
    return refusal;
  }
}

/** libcurl's `size` argument is always 1. */
function receiver(sink: 'head' | 'body'): (data: Pointer, size: 1, count: number) => number {
  return (data, _size, count) =>
    guarded(0, (transfer) => {
      if (count > 0) libcurl().copy(transfer[sink].extend(count), data, count);
      return count;
    });
}

function send(buffer: Pointer, _size: 1, room: number): number {
  return guarded(READ_ABORT, ({ upload }) => {
    const data = upload?.read(room).subarray(0, room);
    if (data === undefined || data.length === 0) return 0;
    libcurl().copy(buffer, data, data.length);
    return data.length;
  });
}

function seek(_user: null, offset: number, origin: number): number {
  return guarded(SEEK.failed, ({ upload }) => {
    if (upload?.seek === undefined || origin !== FROM_START) return SEEK.impossible;
    upload.seek(offset);
    return SEEK.done;
  });
}

function debug(_easy: Pointer, kind: number, data: Pointer, size: number): number {
  return guarded(0, ({ log }) => {
    if (kind < LOGGED.length) log?.(LOGGED[kind], readBytes(data, size));
    return 0;
  });
}

/** Each is the number of an option and the address to set it to. */
export const callbackOptions = lazy((): (readonly [number, Pointer])[] => {
  const ffi = koffi();
  const register = (code: (...args: never[]) => number, result: string, params: string[]): Pointer =>
    ffi.register(code, ffi.pointer(ffi.proto(result, params)));
  const block = ['void *', 'size_t', 'size_t', 'void *'];
  const [WRITE, READ, HEADER, DEBUG, REWIND] = [20011, 20012, 20079, 20094, 20167];
  return [
    [WRITE, register(receiver('body'), 'size_t', block)],
    [HEADER, register(receiver('head'), 'size_t', block)],
    [READ, register(send, 'size_t', block)],
    [REWIND, register(seek, 'int', ['void *', 'int64_t', 'int'])],
    [DEBUG, register(debug, 'int', ['void *', 'int', 'void *', 'size_t', 'void *'])],
  ];
});
