// C's heap as typed arrays, so that reading a pixel or a field takes no call.
//
// Node frees a view of foreign memory only when its event loop turns, and that waits for the script to end. So there
// is one lasting view of each stretch of addresses, and all else is cut from those.

import { koffi } from '../koffi';

const STRETCH_BYTES = 1 << 24;
/** A view reaches this far into the next stretch, so nothing may be longer. */
const OVERLAP_BYTES = 1 << 18;
/** Up to this many, a loop is done sooner than a call of `fill`. */
const FEW_ITEMS = 48;

class Stretch {
  readonly buffer: ArrayBuffer;
  readonly ints: Int32Array;

  constructor(readonly start: number) {
    this.buffer = koffi().view(BigInt(start), STRETCH_BYTES + OVERLAP_BYTES);
    this.ints = new Int32Array(this.buffer);
  }
}

const stretches = new Map<number, Stretch>();
let latest: Stretch | undefined;

function stretchAt(address: number): Stretch {
  if (latest !== undefined && address >= latest.start && address < latest.start + STRETCH_BYTES) return latest;
  return (latest = findStretch(address));
}

function findStretch(address: number): Stretch {
  const index = Math.floor(address / STRETCH_BYTES);
  let stretch = stretches.get(index);
  if (stretch === undefined) stretches.set(index, (stretch = new Stretch(index * STRETCH_BYTES)));
  return stretch;
}

export function intsAt(address: number, count: number): Int32Array {
  const { buffer, start } = stretchAt(address);
  return new Int32Array(buffer, (address - start) | 0, count);
}

export function bytesAt(address: number, count: number): Uint8Array {
  const { buffer, start } = stretchAt(address);
  return new Uint8Array(buffer, (address - start) | 0, count);
}

/** Makes no view, which would take longer than filling a short row. */
export function fillInts(address: number, count: number, value: number): void {
  const { ints, start } = stretchAt(address);
  const first = (address - start) >> 2;
  if (count > FEW_ITEMS) ints.fill(value, first, first + count);
  else for (let at = first; at < first + count; at++) ints[at] = value;
}

/** The pointer that two of the integers hold. */
export function addressIn(ints: Int32Array, index: number): number {
  return (ints[index] >>> 0) + ints[index + 1] * 2 ** 32;
}

/** The pointer that is stored there. */
export function addressAt(address: number): number {
  const { ints, start } = stretchAt(address);
  return addressIn(ints, (address - start) >> 2);
}
