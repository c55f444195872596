// V8 aborts the process when its heap is full. These raise a little before that.

import type v8 from 'node:v8';
import { Fault } from '../vm/errors';
import { collectGarbage } from './garbage';

/** Shares of the heap. The gap keeps a program that hovers near the limit from collecting all the time. */
const [CROWDED, FULL] = [0.8, 0.75];
/** The most that any Node keeps for young objects. V8 counts it in the limit, but nothing can stay there. */
const NURSERY_BYTES = 192 << 20;

const ADVICE = 'NODE_OPTIONS=--max-old-space-size=MEGABYTES gives Node a larger heap';

export const heapBytes = (): number => (require('node:v8') as typeof v8).getHeapStatistics().used_heap_size;

function shareInUse(): number {
  const { used_heap_size: used, heap_size_limit: limit } = (require('node:v8') as typeof v8).getHeapStatistics();
  return used / Math.max(limit - NURSERY_BYTES, limit / 2);
}

export function isHeapFull(): boolean {
  if (shareInUse() < CROWDED) return false;
  collectGarbage();
  return shareInUse() > FULL;
}

export function checkHeap(hint = ADVICE): void {
  if (isHeapFull()) throw new Fault('Exception', 'out of memory', hint);
}
