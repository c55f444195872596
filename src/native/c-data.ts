// Reading and writing the process's memory. A wrong address crashes the process.

import { bind, lazy, libc, type Pointer } from './koffi';

type Place = Pointer | Uint8Array;

const memory = lazy(() => ({
  copy: bind<(to: Place, from: Place, size: number) => void>(libc(), 'void memcpy(void *, const void *, size_t)'),
  length: bind<(text: Pointer) => number>(libc(), 'size_t strlen(const void *)'),
}));

export function readMemory(address: Pointer, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  if (size > 0) memory().copy(bytes, address, size);
  return bytes;
}

export function writeMemory(address: Pointer, bytes: Uint8Array): void {
  if (bytes.length > 0) memory().copy(address, bytes, bytes.length);
}

/** The bytes before the first zero. */
export function readCString(address: Pointer): Uint8Array {
  return readMemory(address, memory().length(address));
}

export function withTerminator(bytes: Uint8Array): Uint8Array {
  const terminated = new Uint8Array(bytes.length + 1);
  terminated.set(bytes);
  return terminated;
}
