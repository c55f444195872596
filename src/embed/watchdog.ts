// Stops running code at its time limit or on Ctrl-C.
//
// Blade code polls the deadline, and unwinds in good order. What does not poll is cut off by V8 a little later; that
// skips every `finally`, so nothing that a later run needs may depend on one.
//
// Having V8 stand by takes a native thread, and far longer than a short call does. So once runs have proved short, and
// always in a browser, the watchdog does without: code then polls more often, and built-ins poll too.

import { Halt } from '../vm/errors';
import { currentOverseer, LONGEST_TIMEOUT_MS, setOverseer, type Overseer } from '../vm/limits';
import type { Vm } from '../vm/vm';
import { platform } from './platform';

export const GRACE_MS = 100;

const SHORT_RUN_MS = 1;
/** V8 stands by until so many runs in a row have been short. */
const SHORT_RUNS_TO_TRUST = 8;
/** Without V8, the fuel between two polls. It doubles while polls come quickly, and starts over after a slow one. */
const FUEL = { first: 64, most: 512, ofBuiltIn: 32 };

export class Watchdog implements Overseer {
  private deadline = Infinity;
  private vm: Vm | undefined = undefined;
  private shortRuns = 0;
  /** Zero while V8 stands by. */
  private fuel = 0;
  private lastPoll = 0;
  private outerOverseer: Overseer | undefined = undefined;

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

  /** Comes before any code is translated. */
  attach(vm: Vm): void {
    if (this.timeLimitMs === undefined || this.breakOnSigint) return;
    this.vm = vm;
    vm.stack.toll = FUEL.ofBuiltIn;
  }

  poll(): void {
    if (this.deadline === Infinity) return;
    const now = performance.now();
    if (now > this.deadline) throw new Halt('timeout');
    if (this.fuel === 0 || this.vm === undefined) return;
    this.vm.stack.fuel = this.fuel = now - this.lastPoll > SHORT_RUN_MS ? 1 : Math.min(2 * this.fuel, FUEL.most);
    this.lastPoll = now;
  }

  readonly timeLeft = (): number | undefined =>
    this.deadline === Infinity ? undefined : Math.max(1, Math.ceil(this.deadline - performance.now()));

  readonly cutOff = platform.runBreakably && (<T>(action: () => T): T => this.breakably(action, this.deadline));

  /** Runs the action against the clock, which goes on until `disarm`. */
  watch<T>(action: () => T, deadline?: number): T {
    const { vm } = this;
    // Threads set the fuel themselves.
    const isTrusted = this.shortRuns >= SHORT_RUNS_TO_TRUST && vm?.peers === undefined;
    if (vm === undefined || (this.cutOff !== undefined && !isTrusted))
      return this.breakably(() => this.time(action, deadline), deadline);
    vm.stack.fuel = this.fuel = FUEL.first;
    this.outerOverseer = currentOverseer();
    setOverseer(this);
    return this.time(action, deadline);
  }

  private breakably<T>(action: () => T, deadline: number | undefined): T {
    const { timeLimitMs = Infinity, breakOnSigint } = this;
    const allowed = (deadline === undefined ? timeLimitMs : Math.max(0, deadline - performance.now())) + GRACE_MS;
    const timeout = allowed < LONGEST_TIMEOUT_MS ? Math.ceil(allowed) : undefined;
    return platform.runBreakably ? platform.runBreakably(action, { timeout, breakOnSigint }) : action();
  }

  /** A run that ends late has failed, even if no poll fell between the deadline and its end. */
  protected time<T>(action: () => T, deadline?: number): T {
    const { timeLimitMs, shortRuns } = this;
    // The first use of `performance` loads a part of Node, which the command does not otherwise need.
    const start = (this.lastPoll = timeLimitMs === undefined ? 0 : performance.now());
    if (timeLimitMs !== undefined) this.deadline = deadline ?? start + timeLimitMs;
    this.shortRuns = 0;
    try {
      return action();
    } finally {
      if (timeLimitMs !== undefined && performance.now() - start < SHORT_RUN_MS) this.shortRuns = shortRuns + 1;
      this.poll();
    }
  }

  disarm(): void {
    this.deadline = Infinity;
    if (this.fuel === 0) return;
    setOverseer(this.outerOverseer);
    this.outerOverseer = undefined;
    this.fuel = 0;
  }
}
