// Jumps, loops and statements.

import { CURSOR_POSITION, Op, type Instruction } from '../../compiler/instructions';
import { echo } from '../echo';
import { failedAssertion, raise } from '../exceptions';
import { startLoop } from '../iteration';
import { poll, reachStatement } from '../stack';
import { Suspension } from '../suspension';
import { rangeBound } from '../values/range';
import type { Value } from '../values/value';
import type { Vm } from '../vm';
import type { Context, Template } from './context';
import { literal, type Generator } from './generator';
import { asAside } from './signals';
import {
  assign,
  block,
  call,
  choose,
  ifElse,
  ifThen,
  register,
  same,
  statement,
  statements,
  subscript,
  throws,
} from './syntax';

const bound = (_vm: Vm, value: Value): number => rangeBound(value);

/** V8 inlines nothing through a proxy. Otherwise it would compile a whole synchronisation into every loop. */
const pollOutOfLine = new Proxy(poll, {});

/** `if (--stack.fuel < 0) poll();`, or nothing at all unless the host polls or the program may have threads. */
export function pollStatement(c: Context, instruction: Pick<Instruction, 'at'>): string {
  if (!c.vm.polls) return '';
  const runsOutOfFuel = `--${c.code.link(c.vm.stack, 'stack')}.fuel < 0`;
  return ifThen(runsOutOfFuel, statement(c.slow(pollOutOfLine, instruction)));
}

/** `try { body } catch (error) { if (error instanceof Suspension) { handler } throw error; }` */
export function onSuspension(code: Generator, body: string, handler: string): string {
  const isSuspension = `error instanceof ${code.link(Suspension, 'Suspension')}`;
  return `try ${block(body)} catch (error) ${block(ifThen(isSuspension, block(handler)), throws('error'))}`;
}

function stateRegisters(first: number): string[] {
  return [0, 1, 2, 3].map((offset) => register(first + offset));
}

function isList(c: Context, slot: number): string {
  return c.isRegister(slot) ? call('Array.isArray', register(slot)) : 'false';
}

/** `switch (r0) { case 1: break L2; case "a": break L1; default: break L0; }` */
const switchJump: Template = (c, { operands: [otherwise, table, subject] }) => {
  const targets = c.routine.chunk.switches[table];
  const cases = Array.from(targets, ([value, target]) => `case ${literal(value)}: ${c.jump(target)}`);
  return `switch (${c.value(subject)}) ${block(cases.join(' '), `default: ${c.jump(otherwise)}`)}`;
};

/**
 *     subject = Array.isArray(r0) ? r0 : startLoop(r0);
 *     index = Array.isArray(subject) ? 0 : CURSOR_POSITION;
 */
const forStart: Template = (c, instruction) => {
  const [state, iterable] = instruction.operands;
  const [subject, index] = stateRegisters(state);
  const value = c.value(iterable);
  return statements(
    assign(subject, choose(isList(c, iterable), value, c.slow(startLoop, instruction, value))),
    assign(index, choose(isList(c, state), '0', String(CURSOR_POSITION))),
  );
};

/**
 *     if (index >= 0) {
 *       if (index >= subject.length) break L0;
 *       key = index; item = subject[index++];
 *     } else {
 *       positions[d] = mark; stack.depth = d;
 *       if (!subject.advance()) break L0;
 *       key = subject.key; item = subject.item;
 *     }
 */
const forNext: Template = (c, instruction) => {
  const [exit, state] = instruction.operands;
  const [subject, index, key, item] = stateRegisters(state);
  const [o, leave] = [c.object(state), c.jump(exit)];
  const stepList = block(
    ifThen(`${index} >= ${o}.length`, leave),
    assign(key, index),
    assign(item, subscript(subject, `${index}++`)),
  );
  const stepCursor = block(
    statement(c.mark(instruction)),
    statement(c.publishDepth),
    asAside(c, instruction, ifThen(`!${o}.advance()`, leave)),
    assign(key, `${o}.key`),
    assign(item, `${o}.item`),
  );
  return ifElse(`${index} >= 0`, stepList, stepCursor);
};

/** `next = bound(r0); end = bound(r1); direction = end < next ? -1 : 1;` */
const countStart: Template = (c, instruction) => {
  const [state, ...bounds] = instruction.operands;
  const [next, end, direction] = stateRegisters(state);
  const [lower, upper] = bounds.map((slot) => c.slow(bound, instruction, c.value(slot)));
  const countsDown = `${end} < ${next}`;
  return statements(assign(next, lower), assign(end, upper), assign(direction, choose(countsDown, '-1', '1')));
};

/** `if (next === end) break L0; item = next; next += direction;` */
const countNext: Template = (c, { operands: [exit, state] }) => {
  const [next, end, direction, item] = stateRegisters(state);
  return statements(ifThen(same(next, end), c.jump(exit)), assign(item, next), statement(`${next} += ${direction}`));
};

/** `reachStatement(place);` */
const statementMark: Template = (c, instruction) => {
  const [start, end] = instruction.operands;
  const place = c.code.link({ source: c.routine.chunk.source, span: { start, end } }, 'place');
  return statement(c.slow(reachStatement, instruction, place));
};

export const CONTROL_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.Jump]: (c, { operands: [target] }) => c.jump(target),
  [Op.Switch]: switchJump,
  [Op.EnterLoop]: () => '',
  [Op.Repeat]: pollStatement,

  [Op.ForStart]: forStart,
  [Op.ForNext]: forNext,
  [Op.CountStart]: countStart,
  [Op.CountNext]: countNext,

  [Op.Statement]: statementMark,
  [Op.Echo]: (c, instruction) => statement(c.slow(echo, instruction, c.value(instruction.operands[0]))),
  [Op.Raise]: (c, instruction) => throws(c.slow(raise, instruction, c.value(instruction.operands[0]))),
  [Op.Fail]: (c, instruction) => throws(c.slow(failedAssertion, instruction, c.value(instruction.operands[0]))),
};
