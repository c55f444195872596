// The sizes past which V8 would abort the process or exhaust its stack. Each is checked first, and raises instead.

import { Fault } from './errors';

export const MAX_CALL_DEPTH = 100_000;
/** For printing, comparing, copying and encoding. */
export const MAX_DATA_DEPTH = 2000;
export const MAX_LIST_LENGTH = 80_000_000;
export const MAX_DICT_LENGTH = 2 ** 24;
/** In UTF-16 units. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;
export const MAX_BYTES_LENGTH = 2 ** 31 - 1;

const LIMITS = {
  list: [MAX_LIST_LENGTH, 'items'],
  dictionary: [MAX_DICT_LENGTH, 'entries'],
  string: [MAX_STRING_LENGTH, 'characters'],
  'bytes object': [MAX_BYTES_LENGTH, 'bytes'],
} as const;

export function tooLong(kind: keyof typeof LIMITS): Fault {
  const [limit, unit] = LIMITS[kind];
  return new Fault('RangeError', `a ${kind} may have at most ${limit} ${unit}`);
}

/** The first comparison, with the least of the limits, spares the usual call a look-up. */
export function checkLength(kind: keyof typeof LIMITS, length: number): void {
  if (length > MAX_DICT_LENGTH && length > LIMITS[kind][0]) throw tooLong(kind);
}

const GROWTHS_PER_CHECK = 4096;

/** The heap is the process's, so only a host that owns the process sets `check`, which raises if it is nearly full. */
export const heapWatch: { countdown: number; check?: () => void } = { countdown: GROWTHS_PER_CHECK, check: undefined };

/** For the steps by which a runaway program usually grows: an item, an entry, a piece of text. */
export function countGrowth(): void {
  if (--heapWatch.countdown > 0) return;
  heapWatch.countdown = GROWTHS_PER_CHECK;
  heapWatch.check?.();
}

export function checkDataDepth(depth: number): void {
  if (depth <= MAX_DATA_DEPTH) return;
  throw new Fault('RangeError', `data is nested more than ${MAX_DATA_DEPTH} levels deep, or contains itself`);
}

export function stackOverflow(): Fault {
  return new Fault('Exception', 'stack overflow');
}
