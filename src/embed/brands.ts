// Tests for JavaScript's own kinds of object that also hold for those of another realm, such as a frame's.

const isTagged = (value: unknown, tag: string): boolean =>
  typeof value === 'object' && value !== null && (value as Record<symbol, unknown>)[Symbol.toStringTag] === tag;

export const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && isTagged(value, 'Uint8Array');

export const isMap = (value: unknown): boolean => value instanceof Map || isTagged(value, 'Map');

export const isSet = (value: unknown): boolean => value instanceof Set || isTagged(value, 'Set');

export const isPromise = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise || isTagged(value, 'Promise');

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
