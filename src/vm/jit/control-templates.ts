// Jumps, loops and statements.

import { CURSOR_POSITION, Op, type Instruction } from '../../compiler/instructions';
import { echo } from '../echo';
import { failedAssertion, raise } from '../exceptions';
import { startLoop } from '../iteration';
import { poll } from '../stack';
import { Suspension } from '../suspension';
import { rangeBound } from '../values/range';
import type { Value } from '../values/value';
import type { Vm } from '../vm';
import { choose, type Context, type Template } from './context';
import { listGuard } from './data-templates';
import { literal, type Generator } from './generator';

const bound = (_vm: Vm, value: Value): number => rangeBound(value);

/** V8 inlines nothing through a proxy. Otherwise it would compile a whole synchronisation into every loop. */
const pollOutOfLine = new Proxy(poll, {});

/** Nothing at all unless the host polls or the program may have threads. */
export function pollStatement(c: Context, instruction: Pick<Instruction, 'at'>): string {
  return c.vm.polls ? `if (--${c.code.link(c.vm.stack, 'stack')}.fuel < 0) ${c.slow(pollOutOfLine, instruction)};` : '';
}

/** `try { body } catch (error) { if (error instanceof Suspension) { statements } throw error; }` */
export function onSuspension(code: Generator, body: string, statements: string): string {
  const isSuspension = `error instanceof ${code.link(Suspension, 'Suspension')}`;
  return `try {\n${body}\n} catch (error) { if (${isSuspension}) { ${statements} } throw error; }`;
}

function stateRegisters(first: number): string[] {
  return [0, 1, 2, 3].map((offset) => `r${first + offset}`);
}

export const CONTROL_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.Jump]: (c, { operands: [target] }) => c.jump(target),
  [Op.Switch]: (c, { operands: [otherwise, table, subject] }) => {
    const cases = Array.from(
      c.routine.chunk.switches[table],
      ([value, target]) => `case ${literal(value)}: ${c.jump(target)}`,
    );
    return `switch (${c.value(subject)}) { ${cases.join(' ')} default: ${c.jump(otherwise)} }`;
  },
  [Op.EnterLoop]: () => '',
  [Op.Repeat]: pollStatement,

  [Op.ForStart]: (c, instruction) => {
    const [state, value] = instruction.operands;
    const [subject, index] = stateRegisters(state);
    return `${subject} = ${choose(listGuard(c, value), c.value(value), c.slow(startLoop, instruction, c.value(value)))}; ${index} = ${listGuard(c, state)} ? 0 : ${CURSOR_POSITION};`;
  },
  [Op.ForNext]: (c, instruction) => {
    const [exit, state] = instruction.operands;
    const [subject, index, key, item] = stateRegisters(state);
    const ofList = `if (${index} >= ${c.object(state)}.length) ${c.jump(exit)} ${key} = ${index}; ${item} = ${subject}[${index}++];`;
    const ofCursor = `${c.mark(instruction)}; ${c.publishDepth}; if (!${c.object(state)}.advance()) ${c.jump(exit)} ${key} = ${c.object(state)}.key; ${item} = ${c.object(state)}.item;`;
    return `if (${index} >= 0) { ${ofList} } else { ${ofCursor} }`;
  },
  [Op.CountStart]: (c, instruction) => {
    const [state, ...bounds] = instruction.operands;
    const [next, end, direction] = stateRegisters(state);
    const [lower, upper] = bounds.map((slot) => c.slow(bound, instruction, c.value(slot)));
    return `${next} = ${lower}; ${end} = ${upper}; ${direction} = ${end} < ${next} ? -1 : 1;`;
  },
  [Op.CountNext]: (c, { operands: [exit, state] }) => {
    const [next, end, direction, item] = stateRegisters(state);
    return `if (${next} === ${end}) ${c.jump(exit)} ${item} = ${next}; ${next} += ${direction};`;
  },

  [Op.Echo]: (c, instruction) => `${c.slow(echo, instruction, c.value(instruction.operands[0]))};`,
  [Op.Raise]: (c, instruction) => `throw ${c.slow(raise, instruction, c.value(instruction.operands[0]))};`,
  [Op.Fail]: (c, instruction) => `throw ${c.slow(failedAssertion, instruction, c.value(instruction.operands[0]))};`,
};
