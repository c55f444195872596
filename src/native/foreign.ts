// Functions and callbacks that are known only when a program runs.

import { cached } from '../vm/cached';
import { addressOf } from './address';
import { koffi, type Pointer } from './koffi';

/** One of koffi's names for a number, `void` or `void *`, or the members of a struct. */
export type Layout = string | readonly Layout[];

/** A number, a boolean, an address, memory to point at, or what `structFrom` gives. */
export type Foreign = unknown;
export type ForeignFunction = (...args: Foreign[]) => Foreign;

type KoffiType = string | ReturnType<ReturnType<typeof koffi>['struct']>;

/** koffi never frees a type or a function, so each is made once. */
function memoized<A extends unknown[], T>(make: (...args: A) => T): (...args: A) => T {
  const made = new Map<string, T>();
  return (...args) => cached(made, JSON.stringify(args), () => make(...args));
}

const typeOf: (layout: Layout) => KoffiType = memoized((layout: Layout) =>
  typeof layout === 'string'
    ? layout
    : koffi().struct(Object.fromEntries(layout.map((member, index) => [`m${index}`, typeOf(member)]))),
);

const prototypeOf = memoized((result: Layout, params: readonly Layout[]) =>
  koffi().proto(typeOf(result), params.map(typeOf)),
);

const functionAtText = memoized(
  (address: string, result: Layout, params: readonly Layout[]) =>
    koffi().decode(BigInt(address), prototypeOf(result, params)) as ForeignFunction,
);

export function functionAt(address: Pointer, result: Layout, params: readonly Layout[]): ForeignFunction {
  return functionAtText(String(address), result, params);
}

/** `run` must not throw: C would get garbage for a result. */
export function registerCallback(run: ForeignFunction, result: Layout, params: readonly Layout[]): Pointer {
  return koffi().register(run, koffi().pointer(prototypeOf(result, params)));
}

export function unregisterCallback(address: Pointer): void {
  koffi().unregister(address);
}

/** Between a struct's bytes and the form in which it is passed by value. */
export function structConverter(layout: Layout): {
  fromBytes(bytes: Uint8Array): Foreign;
  intoBytes(struct: Foreign, bytes: Uint8Array): void;
} {
  const type = typeOf(layout);
  return {
    fromBytes: (bytes): Foreign => koffi().decode(addressOf(bytes), type),
    intoBytes: (struct, bytes) => koffi().encode(addressOf(bytes), type, struct),
  };
}
