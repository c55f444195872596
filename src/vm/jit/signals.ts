// What translated code tells the beacon. Where the VM has none, none of this leaves a trace in the code.

import type { Instruction } from '../../compiler/instructions';
import { HERE, withMark } from '../beacon';
import type { Context } from './context';
import type * as signalPlan from './signal-plan';
import { assign, block, call, ifThen, statement, statements, subscript } from './syntax';

const PLACE = subscript(HERE, 0);

const never = (): void => undefined;

/**
 * A branch that is never taken. V8 must have every variable ready there, and starts a new block after it.
 *
 *     if (here[1] !== 0) never();
 */
function fence(c: Context): string {
  return ifThen(`${subscript(HERE, 1)} !== 0`, statement(call(c.code.link(never, 'never'))));
}

/** `here[0] = markBits | d;`, or in a very large program `positions[d] = mark; here[0] = d;` */
function showLine(c: Context, instruction: Instruction): string {
  const bits = withMark(c.markOf(instruction));
  if (bits === undefined) return statements(statement(c.mark(instruction)), assign(PLACE, 'd'));
  return assign(PLACE, `${bits} | d`);
}

/** Gives what goes before each instruction from `start` to `end`, unless there is nothing to show. */
export function signalsFor(c: Context, start: number, end: number): ((instruction: Instruction) => string) | undefined {
  if (c.vm.stack.beacon === undefined) return undefined;
  const { planSignals } = require('./signal-plan') as typeof signalPlan;
  const plan = planSignals(c.routine.chunk, start, end, c.vm.tiers.overloaded.size > 0);
  if (![...plan.values()].some(({ shows }) => shows)) return undefined;
  c.signals = plan;
  return ({ at }) => {
    const { fenceBefore, shows, fenceAfter } = plan.get(at) ?? {};
    return [fenceBefore && fence(c), shows && showLine(c, shows), fenceAfter && fence(c)].filter(Boolean).join(' ');
  };
}

/** For the statement after which the function at the depth goes on: `{ here[0] = depth; last }` */
export function leaving({ signals }: Context, depth: string, last: string): string {
  return signals ? block(assign(PLACE, depth), last) : last;
}

/** For a statement that has its mark, in case its line is not being shown: `t = here[0]; here[0] = d; aside here[0] = t;` */
export function asAside({ signals }: Context, { at }: Instruction, aside: string): string {
  if (!signals?.get(at)?.isAside) return aside;
  return statements(assign('t', PLACE), assign(PLACE, 'd'), aside, assign(PLACE, 't'));
}
