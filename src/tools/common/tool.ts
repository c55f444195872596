// What the command hands to a tool.

import type { BladeOptions } from '../../embed/options';

export interface Invocation<Flag extends string = never> {
  readonly operands: readonly string[];
  /** A flag without a value has the empty string. */
  readonly given: { get(flag: Flag): string | undefined; has(flag: Flag): boolean };
  /** For any Blade code that the tool runs. */
  readonly options: BladeOptions;
}

/** Gives the exit status. */
export type Tool<Flag extends string = never> = (invocation: Invocation<Flag>) => number | Promise<number>;
