// The VM's door to the hints, which load only when one is read.

import type * as Running from './running';

type Hints = typeof Running;

function load(): Hints | undefined {
  try {
    return require('./running') as Hints;
  } catch {
    // The script may have used up the file descriptors. Its error matters more than the hint.
    return undefined;
  }
}

/** A closure made here, and not by the caller, leaves the caller's variables in registers. */
export function lateHint<Name extends keyof Hints>(
  name: Name,
  ...args: Parameters<Hints[Name]>
): () => string | undefined {
  return () => (load()?.[name] as ((...given: typeof args) => string | undefined) | undefined)?.(...args);
}
