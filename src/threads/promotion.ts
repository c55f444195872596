// Decides when fibers would be quicker on workers. Three things must hold:
//
// 1. They compute for a good while between two synchronisations.
// 2. They have run for as long as starting workers and copying their data will take. So the move at worst doubles a program's time.
// 3. They write little of what they have in common. Otherwise every worker would spend its time on the others' writes.

import { CPU_COUNT } from '../system/process/processors';
import type { Continuation } from '../vm/suspension';
import type { Vm } from '../vm/vm';
import { Survey } from './survey';

/** Over `window` milliseconds of running, more than `grain` of them for each operation. Cold code seems coarse at first. */
const GRAINS = [
  { window: 20, grain: 2 },
  { window: 100, grain: 0.3 },
  { window: 400, grain: 0.02 },
];
/** A turn that took longer was mostly held up by the collector or the system. */
const LONGEST_TURN_MS = 8;
/** Copying that takes no longer than a worker's start is free. */
const FREE_COPYING_MS = 50;
/** What a worker costs until it is up to speed. The first few start side by side, on processors that were idle. */
const WORKER_MS = 200;
const UNDECIDED_MS = 200;
const TRIAL = { milliseconds: 20, batches: 5 };
/** The share of the running time that writes may cost. */
const WRITING_SHARE = 0.25;

export class Promotion {
  private readonly tallies = GRAINS.map((test) => ({ ...test, time: 0, operations: 0 }));
  /** How long the fibers have run, in all. */
  private time = 0;
  private nextSurvey = 0;
  private isCoarse = false;
  private trial: { readonly survey: Survey; readonly start: number } | undefined = undefined;

  constructor(private readonly vm: Vm) {}

  /** They have not been judged yet, and soon will be if they compute. */
  get isUndecided(): boolean {
    return this.nextSurvey === 0 && this.time < UNDECIDED_MS;
  }

  noteTurn(milliseconds: number, operations: number): void {
    this.time += milliseconds;
    for (const tally of this.tallies) {
      tally.time += Math.min(milliseconds, LONGEST_TURN_MS);
      tally.operations += operations;
      if (tally.time < tally.window) continue;
      this.isCoarse ||= tally.time > tally.grain * tally.operations && this.time >= this.nextSurvey;
      tally.time = tally.operations = 0;
    }
  }

  /** Between two rounds. */
  isDue(fibers: readonly { readonly continuation: Continuation }[]): boolean {
    if (this.trial !== undefined) {
      const length = this.time - this.trial.start;
      return (
        length >= TRIAL.milliseconds &&
        this.conclude(this.trial.survey.writingCost(TRIAL.batches) < WRITING_SHARE * length)
      );
    }
    if (!this.isCoarse || fibers.length === 0) return false;
    const limit = this.time + FREE_COPYING_MS - (WORKER_MS * Math.max(0, fibers.length - CPU_COUNT)) / CPU_COUNT;
    if (limit < 0) return false;
    const survey = new Survey(
      this.vm,
      fibers.map(({ continuation }) => continuation),
      limit,
    );
    this.trial = { survey, start: this.time };
    if (survey.copyingCost > limit) return this.conclude(false);
    return survey.worstWritingCost * TRIAL.batches < WRITING_SHARE * TRIAL.milliseconds && this.conclude(true);
  }

  /** Takes the survey's watchers away, if there are any. */
  endTrial(): void {
    this.trial?.survey.end();
    this.trial = undefined;
  }

  private conclude(isDue: boolean): boolean {
    this.endTrial();
    this.isCoarse = false;
    this.nextSurvey = 2 * this.time + FREE_COPYING_MS;
    return isDue;
  }
}
