// The sizes past which V8 would abort the process or exhaust its stack. Each is checked first, and raises instead.

import { Fault } from './errors';
import { isChanging } from './values/whole-change';

export const MAX_CALL_DEPTH = 100_000;
/** For printing, comparing, copying and encoding. */
export const MAX_DATA_DEPTH = 2000;
export const MAX_LIST_LENGTH = 80_000_000;
export const MAX_DICT_LENGTH = 2 ** 24;
/** In UTF-16 units. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;
export const MAX_BYTES_LENGTH = 2 ** 31 - 1;
/** A timer that is set for longer goes off at once. */
export const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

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

const UNWATCHED_GROWTHS = 1 << 24;
/** After a refusal, the script gets this many in which to handle it. */
const GROWTHS_OF_GRACE = 10_000;
const [BYTES_PER_GROWTH, BYTES_PER_ITEM] = [4096, 8];

/** Raises unless the heap has room for so many more bytes. Gives how many growths may pass before it is asked again. */
export type HeapCheck = (bytes: number) => number;

/** The heap is the process's, so only a host that owns the process sets `check`. */
export const heapWatch: { countdown: number; check?: HeapCheck } = { countdown: 0, check: undefined };

/** For each new object, item, entry or piece of text. Translated code does the same inline. */
export function countGrowth(): void {
  if (--heapWatch.countdown < 0) checkGrowth();
}

/** Comes before a list or a string is made, or gets that much longer, in one step. */
export function makeRoom(kind: 'list' | 'string', length: number): void {
  checkLength(kind, length);
  const bytes = kind === 'list' ? length * BYTES_PER_ITEM : length;
  if ((heapWatch.countdown -= 1 + ((bytes / BYTES_PER_GROWTH) | 0)) < 0) askForRoom(bytes);
}

export function checkGrowth(): void {
  askForRoom(0);
}

/** Comes before one step that takes about that much of the heap. */
export function askForRoom(bytes: number): void {
  heapWatch.countdown = GROWTHS_OF_GRACE;
  heapWatch.countdown = heapWatch.check?.(bytes) ?? UNWATCHED_GROWTHS;
  if (overseer === undefined) return;
  heapWatch.countdown = Math.min(heapWatch.countdown, STEPS_PER_POLL);
  if (!isChanging()) overseer.poll();
}

const STEPS_PER_POLL = 64;

/** Keeps a time limit while nothing stands by to cut the running code off, so that built-ins must poll. */
export interface Overseer {
  poll(): void;
  /** Runs what cannot poll, and cuts it off if need be. That is costly, and not possible everywhere. */
  readonly cutOff: (<T>(action: () => T) => T) | undefined;
}

let overseer: Overseer | undefined;

export const currentOverseer = (): Overseer | undefined => overseer;

export function setOverseer(next: Overseer | undefined): void {
  overseer = next;
  if (next !== undefined) heapWatch.countdown = Math.min(heapWatch.countdown, STEPS_PER_POLL);
}

/** For each step of a built-in whose time may be out of proportion to its arguments. A growth counts as one too. */
export const countStep = countGrowth;

/** Comes before one pass over that many items. */
export function countPass(length: number): void {
  if ((heapWatch.countdown -= 1 + (length >> 8)) < 0) checkGrowth();
}

export function checkDataDepth(depth: number): void {
  countStep();
  if (depth <= MAX_DATA_DEPTH) return;
  throw new Fault('RangeError', `data is nested more than ${MAX_DATA_DEPTH} levels deep, or contains itself`);
}

export function stackOverflow(): Fault {
  return new Fault('Exception', 'stack overflow');
}
