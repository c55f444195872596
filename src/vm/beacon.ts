// Shows a VM's call stack to another thread, which samples it. A VM has a beacon only while it is being profiled.
//
// The stack's `positions` already say where each caller is. They do not say how deep the running function is, nor on
// which line translated code is between its calls. One more word, `here`, says both, so that they are read together.

import { MAX_CALL_DEPTH } from './limits';
import type { Routine } from './routine';

/** Translated code finds `here` in this global. V8 takes a link for a constant only outside a loop that it enters midway. */
export const HERE = '$bladeBeacon';

export interface Beacon {
  /** The first word is the depth of the running function, or that and a mark: see `withMark`. The second is always 0. */
  readonly here: Int32Array;
  /** Takes the place of the stack's own. */
  readonly positions: Int32Array;
  /** The interpreter goes on with the routine, at the depth. */
  interprets(routine: Routine, depth: number): void;
  /** Hears of each of the stack's marks, in order. */
  marked(routine: Routine, position: number): void;
  /** The code that has those marks is about to run. */
  translated(): void;
}

const DEPTH_BITS = 32 - Math.clz32(MAX_CALL_DEPTH + 1);

/** Marks are negative, and so is this. The depth goes in its low bits. `undefined` if the mark leaves them no room. */
export function withMark(mark: number): number | undefined {
  return (mark << DEPTH_BITS) >> DEPTH_BITS === mark ? mark << DEPTH_BITS : undefined;
}

export const depthIn = (here: number): number => (here < 0 ? here & ((1 << DEPTH_BITS) - 1) : here);
export const markIn = (here: number): number | undefined => (here < 0 ? here >> DEPTH_BITS : undefined);
