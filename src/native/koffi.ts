// The door to native code. koffi loads at first use, so a program that needs none runs without it.

import type Koffi from 'koffi';
import { Fault } from '../vm/errors';

export type NativeLibrary = ReturnType<typeof Koffi.load>;

/** An address. NULL is `null`. */
export type Pointer = bigint;

let loaded: typeof Koffi | undefined;
let ownProcess: NativeLibrary | undefined;

export function koffi(): typeof Koffi {
  if (loaded !== undefined) return loaded;
  try {
    loaded = require('koffi') as typeof Koffi;
  } catch {
    const advice = "reinstall blade-ts with its optional dependencies, or run 'npm install koffi'";
    throw new Fault('Exception', `this needs the npm package koffi, which could not be loaded: ${advice}`);
  }
  // Until it has loaded a library in this thread, koffi crashes at a call through a pointer.
  libc();
  return loaded;
}

/** What Node itself is linked to, the C library included. */
export function libc(): NativeLibrary {
  return (ownProcess ??= koffi().load(null));
}

/** The first of the names that loads. `advice` says what to install. */
export function loadLibrary(names: readonly string[], advice: string): NativeLibrary {
  const ffi = koffi();
  for (const name of names) {
    try {
      return ffi.load(name);
    } catch {
      continue;
    }
  }
  throw new Fault('Exception', `could not load ${names[0]}: ${advice}`);
}

/** Runs `make` at the first call, and keeps its result. Bindings are declared with this, so importing one costs nothing. */
export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

// The declaration vouches for the type.
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function bind<F extends (...args: never[]) => unknown>(library: NativeLibrary, declaration: string): F {
  return library.func(declaration) as unknown as F;
}
