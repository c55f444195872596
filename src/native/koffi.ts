// The door to native code. koffi loads at first use, so a program that needs none runs without it.

import type nodeOs from 'node:os';
import type Koffi from 'koffi';
import { Fault } from '../vm/errors';
import { packageFolder, requireInstalled } from './installation';

export type NativeLibrary = ReturnType<typeof Koffi.load>;

/** An address. NULL is `null`. */
export type Pointer = bigint;

/** C runs on a stack of koffi's, one for each thread. This is the most it allows; only what is used takes memory. */
const C_STACK_BYTES = 16 << 20;

let loaded: typeof Koffi | undefined;
let ownProcess: NativeLibrary | undefined;

export function koffi(): typeof Koffi {
  if (loaded !== undefined) return loaded;
  try {
    loaded = requireInstalled('koffi') as typeof Koffi;
  } catch {
    const advice =
      packageFolder() === undefined
        ? 'a bundle cannot hold it, so blade-ts must be installed beside the bundle'
        : "reinstall blade-ts with its optional dependencies, or run 'npm install koffi'";
    throw new Fault('Exception', `this needs the npm package koffi, which could not be loaded: ${advice}`);
  }
  enlargeStack(loaded);
  // Until it has loaded a library in this thread, koffi crashes at a call through a pointer.
  libc();
  return loaded;
}

function enlargeStack(ffi: typeof Koffi): void {
  try {
    ffi.config({ sync_stack_size: C_STACK_BYTES });
  } catch {
    // A host that uses koffi itself has settled the size.
    return;
  }
}

/** What Node itself is linked to, the C library included. */
export function libc(): NativeLibrary {
  return (ownProcess ??= koffi().load(null));
}

/** Runs `make` at the first call, and keeps its result. Bindings are declared with this, so importing one costs nothing. */
export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Whether the C library of a Unix can be called. */
export const hasPosixLibc = lazy(() => {
  try {
    return process.platform !== 'win32' && Boolean(libc());
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
});

/** Such as `ENOENT`. */
export function errnoName(errno: number): string {
  const { constants } = require('node:os') as typeof nodeOs;
  return Object.entries(constants.errno).find(([, code]) => code === errno)?.[0] ?? 'EINVAL';
}

// The declaration vouches for the type.
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function bind<F extends (...args: never[]) => unknown>(library: NativeLibrary, declaration: string): F {
  return library.func(declaration) as unknown as F;
}
