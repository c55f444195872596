// Stops running code at its time limit or on Ctrl-C.
//
// Blade code polls the deadline, and unwinds in good order. What cannot poll, such as a regular expression, is cut off
// by V8 a little later; that skips every `finally`, so nothing that a later run needs may depend on one.

import { Halt } from '../vm/errors';
import { platform } from './platform';

export const GRACE_MS = 100;
export const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export class Watchdog {
  private deadline = Infinity;

  constructor(
    readonly timeLimitMs: number | undefined,
    private readonly breakOnSigint: boolean,
  ) {}

  get isNeeded(): boolean {
    return this.timeLimitMs !== undefined || this.breakOnSigint;
  }

  /** Code that is never polled runs a little faster. */
  get polls(): boolean {
    return this.timeLimitMs !== undefined;
  }

  poll(): void {
    if (this.deadline !== Infinity && performance.now() > this.deadline) throw new Halt('timeout');
  }

  readonly timeLeft = (): number | undefined =>
    this.deadline === Infinity ? undefined : Math.max(1, Math.ceil(this.deadline - performance.now()));

  /** Runs the action against the clock, which goes on until `disarm`. */
  watch<T>(action: () => T, deadline?: number): T {
    const { timeLimitMs = Infinity, breakOnSigint } = this;
    const allowed = (deadline === undefined ? timeLimitMs : Math.max(0, deadline - performance.now())) + GRACE_MS;
    const timeout = allowed < LONGEST_TIMEOUT_MS ? Math.ceil(allowed) : undefined;
    const { runBreakably } = platform;
    return runBreakably
      ? runBreakably(() => this.time(action, deadline), { timeout, breakOnSigint })
      : this.time(action, deadline);
  }

  /** A run that ends late has failed, even if no poll fell between the deadline and its end. */
  protected time<T>(action: () => T, deadline?: number): T {
    // The first use of `performance` loads a part of Node, which the command does not otherwise need.
    if (this.timeLimitMs !== undefined) this.deadline = deadline ?? performance.now() + this.timeLimitMs;
    try {
      return action();
    } finally {
      this.poll();
    }
  }

  disarm(): void {
    this.deadline = Infinity;
  }
}
