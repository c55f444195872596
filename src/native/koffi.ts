// The door to native code. koffi loads at first use, so a program that needs none runs without it.

import type Koffi from 'koffi';
import { lazy } from '../vm/cached';
import { Fault } from '../vm/errors';
import { whereAble } from './failures';
import { packageFolder, requireInstalled } from './installation';
import { CONVENTIONS } from './os/conventions';
import { IS_64_BIT } from './os/family';

export type NativeLibrary = ReturnType<typeof Koffi.load>;

/** An address. NULL is `null`. */
export type Pointer = bigint;

/** C runs on a stack of koffi's, one for each thread. This is the most it allows; only what is used takes memory. */
const C_STACK_BYTES = 16 << 20;

let loaded: typeof Koffi | undefined;

export function koffi(): typeof Koffi {
  if (loaded !== undefined) return loaded;
  if (!IS_64_BIT) throw new Fault('NotImplementedError', 'this needs a 64-bit build of Node');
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

/** Bindings are declared with this, so importing one costs nothing. */
export { lazy };

/** Node's executable, and on a Unix all that it is linked to. */
export const nodeItself = lazy(() => koffi().load(null));

export const libc = lazy(() => koffi().load(CONVENTIONS.cLibrary));

export const hasKoffi = lazy(() => whereAble(koffi) !== undefined);

function lacking<T>(name: string, find: () => T): T {
  try {
    return find();
  } catch (cause) {
    if (!String(cause).includes('Cannot find')) throw cause;
    throw new Fault('NotImplementedError', `this needs the C function ${name}, which this system lacks`);
  }
}

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- the declaration vouches for the type */

export function bind<F extends (...args: never[]) => unknown>(library: NativeLibrary, declaration: string): F {
  return lacking(/\w+(?=\()/.exec(declaration)?.[0] ?? declaration, () => library.func(declaration) as unknown as F);
}

/** For a name or a type that a declaration cannot spell. */
export function bindByName<F extends (...args: never[]) => unknown>(
  library: NativeLibrary,
  name: string,
  result: string,
  params: (string | ReturnType<typeof Koffi.struct>)[],
): F {
  return lacking(name, () => library.func(name, result, params) as unknown as F);
}

/* eslint-enable @typescript-eslint/no-unnecessary-type-parameters */

export function addressIn(library: NativeLibrary, name: string): Pointer {
  return lacking(name, () => library.symbol(name) as Pointer);
}

export function pointerAt(address: Pointer, offset = 0): Pointer | null {
  return koffi().decode(address, offset, 'void *') as Pointer | null;
}
