// What the command hands to a tool.

import type { BladeOptions } from '../../embed/options';
import type { Rigging } from '../../vm/host';

export interface Invocation<Flag extends string = never> {
  readonly operands: readonly string[];
  /** A flag without a value has the empty string. */
  readonly given: { get(flag: Flag): string | undefined; has(flag: Flag): boolean };
  /** For any Blade code that the tool runs. */
  readonly options: BladeOptions;
  /** Runs the command line's script as the command would without the tool, and gives its exit status. */
  readonly runScript: (rigging: Rigging) => number;
}

/** Gives the exit status. */
export type Tool<Flag extends string = never> = (invocation: Invocation<Flag>) => number | Promise<number>;
