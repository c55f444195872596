// The loop of the methods that call a function for each item. It can go on after a callback has waited for a promise.

import type { Runner } from '../../vm/jit/tiers';
import type { Cursor } from '../../vm/routine';
import type { List } from '../../vm/values/list';
import { isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { resumable, type Rest } from '../../vm/waiting/wait';

const WARMING_TURNS = 64;

export type Steps = Omit<Cursor, 'seek'>;

/** What is made of the callback's results. */
export interface Gathering<T extends Value> {
  readonly total: T;
  /** The callback gets the total first. */
  readonly folds?: true;
  readonly absorb: (total: T, result: Value, item: Value, key: Value) => T;
  /** The walk ends once the total is no longer what it began as. */
  readonly endsOnChange?: true;
  readonly finish?: (total: T) => Value;
}

export const EACH: Gathering<undefined> = { total: undefined, absorb: () => undefined };
export const SOME: Gathering<boolean> = { total: false, absorb: (_, verdict) => isTruthy(verdict), endsOnChange: true };
export const EVERY: Gathering<boolean> = { ...SOME, total: true };

export const folding = (total: Value): Gathering<Value> => ({ total, folds: true, absorb: (_, next) => next });

/** The length is read afresh, so the walk sees changes made meanwhile. */
export class ListSteps implements Steps {
  key: number;
  item: Value = null;

  constructor(
    private readonly items: List,
    from = 0,
    private readonly skipsNil = false,
  ) {
    this.key = from - 1;
  }

  advance(): boolean {
    while (++this.key < this.items.length)
      if ((this.item = this.items[this.key]) !== null || !this.skipsNil) return true;
    return false;
  }
}

export class IndexSteps implements Steps {
  key = -1;
  item: Value = null;

  constructor(
    private readonly count: () => number,
    private readonly at: (index: number) => Value,
  ) {}

  advance(): boolean {
    if (++this.key >= this.count()) return false;
    this.item = this.at(this.key);
    return true;
  }
}

/** The callback gets each item, its key and, if there is one, the subject. */
export function walk<T extends Value>(vm: Vm, steps: Steps, callback: Value, subject: Value, how: Gathering<T>): Value {
  return walkOn(vm, steps, callback, subject, how, how.total, undefined);
}

function walkOn<T extends Value>(
  vm: Vm,
  steps: Steps,
  callback: Value,
  subject: Value,
  how: Gathering<T>,
  soFar: T,
  unfinished: Rest | undefined,
): Value {
  const { stack } = vm;
  const { depth } = stack;
  let total = soFar;
  let runner: Runner | undefined;
  try {
    if (unfinished !== undefined) total = how.absorb(total, unfinished(), steps.item, steps.key);
    for (let turn = 0; !(how.endsOnChange && total !== how.total) && steps.advance(); turn++) {
      const { item, key } = steps;
      // The second look finds a callback that has become hot.
      if (runner === undefined || turn === WARMING_TURNS) runner = vm.tiers.repeatedly(callback, turn);
      let result: Value;
      if (how.folds) result = runner.run(depth, 4, total, item, key, subject);
      else result = subject === undefined ? runner.run(depth, 2, item, key) : runner.run(depth, 3, item, key, subject);
      stack.depth = depth;
      total = how.absorb(total, result, item, key);
    }
  } catch (error) {
    // An arrow function here would cost every walk an allocation.
    throw resumable(error, (walkOn<T>).bind(undefined, vm, steps, callback, subject, how, total));
  }
  return how.finish ? how.finish(total) : total;
}

/** Yields the arguments of each call, and is given its result. */
export type Dialogue = Generator<Value[], Value, Value>;

/** For a method that is not a walk. It is slower than calling back directly, and so serves only runs that may wait. */
export function converse(vm: Vm, callback: Value, dialogue: Dialogue, unfinished?: Rest): Value {
  try {
    let turn = unfinished ? dialogue.next(unfinished()) : dialogue.next();
    while (turn.done !== true) turn = dialogue.next(vm.call(callback, ...turn.value));
    return turn.value;
  } catch (error) {
    throw resumable(error, (call) => converse(vm, callback, dialogue, call));
  }
}
