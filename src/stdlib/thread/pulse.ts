// Decides when running code synchronises unasked: every few milliseconds, but never for more than a small share of its time.

import { POLL_INTERVAL, type CallStack } from '../../vm/stack';

const PERIOD_MS = 2;
/** The code runs this many times as long as its last synchronisation took. What it writes twice meanwhile crosses once. */
const WORK_PER_SYNC = 20;
const LONGEST_PERIOD_MS = 1000;

export class Pulse {
  private interval = 1;
  private lastPoll = 0;
  private due = 0;

  constructor(private readonly stack: CallStack) {}

  /** For each poll. A loop whose turns are slow must poll after fewer of them. */
  isDue(): boolean {
    const time = performance.now();
    const fitting = (this.interval * PERIOD_MS) / (time - this.lastPoll);
    this.stack.fuel = this.interval = Math.max(1, Math.min(fitting, 4 * this.interval, POLL_INTERVAL)) | 0;
    this.lastPoll = time;
    return time >= this.due;
  }

  /** After the synchronisation that was due. */
  restart(): void {
    const time = performance.now();
    this.due = time + Math.min(Math.max(PERIOD_MS, WORK_PER_SYNC * (time - this.lastPoll)), LONGEST_PERIOD_MS);
    this.lastPoll = time;
  }

  /** For the start of a thread, of whose pace nothing is known. */
  reset(): void {
    this.stack.fuel = this.interval = 16;
    this.lastPoll = performance.now();
    this.due = this.lastPoll + PERIOD_MS;
  }
}
