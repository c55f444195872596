// The loop of `each`, `map`, `filter` and `reduce` for a fiber, whose callback may be suspended halfway.
// The call that began the loop is then made again, and finds in the VM how far the loop had got.

import { apply } from '../../vm/calls';
import { resume } from '../../vm/interpreter';
import { Suspension } from '../../vm/suspension';
import { Closure } from '../../vm/values/function';
import type { List } from '../../vm/values/list';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import type { Gathering } from './walk';

/** Loops within loops are rebuilt one by one at every turn, on the native stack. Deeper ones go to a worker. */
const MAX_DEPTH = 100;

export function mayBeSuspended(vm: Vm, callback: Value): callback is Closure {
  const isWanted = (vm.isSuspendable && vm.stack.depth < MAX_DEPTH) || vm.interruptedCallback !== undefined;
  return isWanted && callback instanceof Closure;
}

/** A fold does not get nil items. */
export function walkInFiber<T extends Value>(
  vm: Vm,
  items: List,
  callback: Closure,
  how: Gathering<T>,
  from: number,
): T {
  let { interruptedCallback: interrupted } = vm;
  let [index, total, item] = (interrupted?.progress ?? [from, how.total, null]) as [number, T, Value];
  const { depth } = vm.stack;
  vm.interruptedCallback = undefined;
  try {
    for (; interrupted !== undefined || index < items.length; index++) {
      if (interrupted === undefined) item = items[index];
      const inner = interrupted?.continuation;
      interrupted = undefined;
      if (how.folds && item === null) continue;
      const args = how.folds ? [total, item, index, items] : [item, index, items];
      const result = inner?.frames.length ? resume(vm, inner, depth) : apply(vm, callback, args);
      vm.stack.depth = depth;
      total = how.absorb(total, result, item, index);
    }
    return total;
  } catch (error) {
    if (error instanceof Suspension) error.passCallback([index, total, item]);
    throw error;
  }
}
