// Loops -> instructions. Every loop is `block { loop { ... block { body } ... Repeat } }`:
// `break` leaves the outer block and `continue` the inner one.

import type { Span } from '../lexer/source';
import type * as ast from '../parser/ast';
import type { Region } from './bytecode';
import type { Slot } from './emitter';
import { branch, effect, operand, steppedBound } from './expressions';
import { LOOP_STATE, Op } from './instructions';
import type { Unit } from './unit';

interface LoopParts {
  readonly before?: (exit: Region) => void;
  readonly body: () => void;
  readonly after?: (exit: Region) => void;
}

/** `head` is the source that decides on another turn. */
function loop(unit: Unit, head: Span, { before, body, after }: LoopParts): void {
  const { code } = unit;
  code.within('block', (exit) => {
    code.jump(Op.EnterLoop, exit, code.top);
    code.within('loop', (again) => {
      before?.(exit);
      code.within('block', (next) => {
        unit.loops.push({ break: exit, continue: next });
        body();
        unit.loops.pop();
      });
      unit.markTurn(head);
      after?.(exit);
      code.jump(Op.Repeat, again);
    });
  });
}

export function iterLoop(unit: Unit, node: ast.Iter, body: () => void): void {
  const { condition, steps } = node;
  loop(unit, node, {
    before: (exit) => condition && branch(unit, condition, false, exit),
    body,
    after: () => steps.forEach((step) => effect(unit, step)),
  });
}

export function doLoop(unit: Unit, { condition }: ast.DoWhile, body: () => void): void {
  loop(unit, condition, { body, after: (exit) => branch(unit, condition, false, exit) });
}

export function forLoop(unit: Unit, node: ast.For, body: () => void): void {
  const { key, item, subject } = node;
  const { code } = unit;
  const state = code.allocate(LOOP_STATE.size);
  const counts = !key && subject.kind === 'binary' && subject.operator === '..' && !steppedBound(subject);
  unit.scoped(() => {
    const sources = (counts ? [subject.left, subject.right] : [subject]).map((part) => operand(unit, part));
    code.from(subject).emit(counts ? Op.CountStart : Op.ForStart, [state, ...sources]);
  });
  const updates = [loopVariable(unit, key, state + LOOP_STATE.key), loopVariable(unit, item, state + LOOP_STATE.item)];
  loop(unit, node, {
    before: (exit) => {
      code.from(subject).jump(counts ? Op.CountNext : Op.ForNext, exit, state);
      for (const update of updates) update?.();
    },
    body,
    after: () => {
      if (key && unit.localOf(key)?.reassigned) unit.scoped(() => code.emit(Op.ForSeek, [state, operand(unit, key)]));
    },
  });
}

/** A captured loop variable is one cell for all turns. Gives the code that fills it at each. */
function loopVariable(unit: Unit, name: ast.Name | undefined, register: Slot): (() => void) | undefined {
  const local = name && unit.localOf(name);
  if (!local) return undefined;
  if (!local.captured) {
    unit.place(local, register);
    return undefined;
  }
  unit.declare(name, (cell) => unit.code.emit(Op.Move, [cell, unit.code.constant(null)]));
  return () => unit.store(name, register);
}
