// The VM's door to the hints, which load only when one is read.

import type { Hint } from '../errors';
import type * as Running from './running';

type Hints = typeof Running;

export function hints(): Hints {
  return require('./running') as Hints;
}

/** A closure made here, and not by the caller, leaves the caller's variables in registers. */
export function lateHint<Name extends keyof Hints>(name: Name, ...args: Parameters<Hints[Name]>): Hint {
  return () => (hints()[name] as (...given: typeof args) => string | undefined)(...args);
}
