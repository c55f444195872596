// Translated code counts the objects that it makes, as `countGrowth` does, so that a full heap can raise.

import { checkGrowth, heapWatch } from '../limits';
import type { Vm } from '../vm';
import type { Template } from './context';
import type { Generator } from './generator';
import { call, ifThen, statement } from './syntax';

/** `if (--heapWatch.countdown < 0) check;`, or nothing where the heap is not ours to watch. */
function counting(code: Generator, check: () => string): string {
  if (heapWatch.check === undefined) return '';
  return ifThen(`--${code.link(heapWatch, 'heapWatch')}.countdown < 0`, statement(check()));
}

/** For an instruction that makes an object which can hold others. */
export function growing(template: Template): Template {
  return (c, instruction) => counting(c.code, () => c.slow(checkGrowth, instruction)) + template(c, instruction);
}

/** For an entry that makes one. The fault is its caller's. */
export function growthOnEntry(vm: Vm, code: Generator): string {
  const check = (depth: number): void => {
    vm.stack.depth = depth;
    checkGrowth();
  };
  return counting(code, () => call(code.link(check, 'check'), 'caller'));
}
