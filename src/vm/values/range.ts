import { Fault } from '../errors';
import { lateHint } from '../hints/late';
import type { Value } from './value';
import { SOLE_KEY, type Watcher } from './watcher';

/** Whole numbers from `lower` towards `upper`, which is left out. `step` is a size; the bounds give the direction. */
export class Range {
  step = 1;
  declare watcher?: Watcher;

  constructor(
    readonly lower: number,
    readonly upper: number,
  ) {}

  get count(): number {
    return Math.ceil(Math.abs(this.upper - this.lower) / this.step);
  }

  setStep(step: number): void {
    this.watcher?.willSet(SOLE_KEY);
    this.step = step;
  }

  at(index: number): number {
    return this.lower + (this.upper < this.lower ? -index : index) * this.step;
  }
}

/** Bounds are whole, and small enough that counting reaches them. */
export function rangeBound(value: Value): number {
  if (typeof value !== 'number')
    throw new Fault('RangeError', 'invalid range boundaries', lateHint('hintForUncalled', value));
  if ((value | 0) === value) return value | 0;
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(Math.trunc(value) || 0, Number.MAX_SAFE_INTEGER));
}
