// Decides when running code synchronises unasked: every few milliseconds, but never for more than a small share of its time.

import { restoreFlags } from '../system/v8/flags';
import { POLL_INTERVAL } from '../vm/stack';
import type { Vm } from '../vm/vm';

const PERIOD_MS = 2;
/** The code runs this many times as long as its last synchronisation took. What it writes twice meanwhile crosses once. */
const WORK_PER_SYNC = 10;
const LONGEST_PERIOD_MS = 500;
const FIRST_INTERVAL = 16;

/** A thread that has run this long, with at most so many synchronisations in a period, is one that computes. */
const COMPUTING = { milliseconds: 100, synchronizations: 8 };

export class Pulse {
  private interval = FIRST_INTERVAL;
  private lastPoll = 0;
  private due = 0;
  private computed = 0;
  private synchronizations = 0;

  constructor(private readonly vm: Vm) {}

  /** For each poll. A loop whose turns are slow must poll after fewer of them. */
  isDue(): boolean {
    const time = performance.now();
    const fitting = (this.interval * PERIOD_MS) / (time - this.lastPoll);
    this.vm.stack.fuel = this.interval = Math.max(1, Math.min(fitting, 4 * this.interval, POLL_INTERVAL)) | 0;
    this.lastPoll = time;
    return time >= this.due;
  }

  /** After the synchronisation that was due. `synchronizations` counts all that the thread has made. */
  restart(synchronizations: number): void {
    const time = performance.now();
    const period = Math.min(Math.max(PERIOD_MS, WORK_PER_SYNC * (time - this.lastPoll)), LONGEST_PERIOD_MS);
    [this.due, this.lastPoll] = [time + period, time];
    this.computed =
      synchronizations - this.synchronizations > COMPUTING.synchronizations ? 0 : this.computed + PERIOD_MS;
    this.synchronizations = synchronizations;
    if (this.computed >= COMPUTING.milliseconds && this.vm.tiers.isThrifty) this.vm.tiers.spend();
  }

  /** For the start of a thread, of whose pace nothing is known. */
  reset(): void {
    this.vm.stack.fuel = this.interval = FIRST_INTERVAL;
    this.lastPoll = performance.now();
    this.due = this.lastPoll + PERIOD_MS;
  }

  /** Asks for no larger budgets from V8 until the thread has computed for a while. A thread that is alone gives them back. */
  economize(isAlone: boolean): void {
    if (isAlone) restoreFlags();
    this.vm.tiers.isThrifty = true;
    this.computed = 0;
  }
}
