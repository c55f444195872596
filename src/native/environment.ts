// The C library's environment, byte for byte.

import { decodeUtf8 } from '../vm/values/utf8';
import { readCString } from './c-data';
import { cString, POINTER_BYTES } from './c-strings';
import { bind, koffi, lazy, libc, type Pointer } from './koffi';

const c = lazy(() => ({
  environ: libc().symbol('environ') as unknown,
  getenv: bind<(name: Uint8Array) => Pointer | null>(libc(), 'void *getenv(const void *)'),
  setenv: bind<(name: Uint8Array, value: Uint8Array, overwrites: number) => number>(
    libc(),
    'int setenv(const void *, const void *, int)',
  ),
}));

export function getVariable(name: string): string | undefined {
  const value = c().getenv(cString(name));
  return value === null ? undefined : decodeUtf8(readCString(value));
}

export function setVariable(name: string, value: string): void {
  c().setenv(cString(name), cString(value), 1);
}

/** Each as `name=value`. */
export function allVariables(): string[] {
  const table = koffi().decode(c().environ, 'void *') as Pointer | null;
  const entries: string[] = [];
  while (table !== null) {
    const entry = koffi().decode(table, entries.length * POINTER_BYTES, 'void *') as Pointer | null;
    if (entry === null) break;
    entries.push(decodeUtf8(readCString(entry)));
  }
  return entries;
}
