// A function of the library need not poll during one pass over its input. With a huge input that may take seconds,
// so under an overseer such a call is one that can be cut off.

import { currentOverseer } from '../limits';
import { Bytes } from '../values/bytes';
import type { NativeCode } from './specs';

const HUGE_LENGTH = 1 << 18;
const QUICK_MS = 1;

const isHuge = (value: unknown): boolean =>
  (typeof value === 'string' || Array.isArray(value) || value instanceof Bytes) && value.length > HUGE_LENGTH;

export function overseen(run: NativeCode): NativeCode {
  // A function that only picks at its input would be slowed a hundredfold.
  let hasBeenQuick = false;
  return (...args) => {
    const cutOff = currentOverseer()?.cutOff;
    if (cutOff === undefined || hasBeenQuick || !args.some(isHuge)) return run(...args);
    return cutOff(() => {
      const start = performance.now();
      const result = run(...args);
      hasBeenQuick = performance.now() - start < QUICK_MS;
      return result;
    });
  };
}
