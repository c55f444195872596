// V8 enters a long loop halfway, and then knows nothing of its variables' types, so it boxes a running total at every
// turn. Before each inner loop we let it see that such a variable is a number. If it is not, the other branch changes
// nothing.

import type { Region } from '../../compiler/bytecode';
import { instructionsOf, Op, OPERANDS } from '../../compiler/instructions';
import type { Value } from '../values/value';
import type { Context } from './context';
import { assign, call, choose, register } from './syntax';

const ARITHMETIC: readonly Op[] = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.Modulo];
/** In words of bytecode. A box costs little beside a longer body. */
const MAX_LOOP_SIZE = 1000;

const unchanged = (value: Value): Value => value;

/** The registers that the loop reads before it writes them, and then gives the result of arithmetic. */
function accumulatorsOf(c: Context, { start, end }: Region): Set<number> {
  const isCarriedIn = new Map<number, boolean>();
  const accumulators = new Set<number>();
  for (const { op, operands, values } of instructionsOf(c.routine.chunk.code, start, end)) {
    const read = [...operands.filter((_, index) => OPERANDS[op][index] === 'value'), ...values];
    for (const slot of read) if (!isCarriedIn.has(slot)) isCarriedIn.set(slot, true);
    if (OPERANDS[op][0] !== 'result') continue;
    if (!isCarriedIn.has(operands[0])) isCarriedIn.set(operands[0], false);
    if (ARITHMETIC.includes(op) && isCarriedIn.get(operands[0])) accumulators.add(operands[0]);
  }
  return accumulators;
}

/** `r0 = typeof r0 === 'number' ? +r0 : unchanged(r0);` */
function retype(c: Context, slot: number): string {
  const total = register(slot);
  return assign(total, choose(c.is(slot, 'number'), `+${total}`, call(c.code.link(unchanged, 'unchanged'), total)));
}

/** The statements that go before the region. */
export function retypeAccumulators(c: Context, region: Region): string {
  const isInnerLoop = region.kind === 'loop' && c.open.some(({ kind }) => kind === 'loop');
  if (!isInnerLoop || region.end - region.start > MAX_LOOP_SIZE) return '';
  return Array.from(accumulatorsOf(c, region), (slot) => retype(c, slot)).join(' ');
}
