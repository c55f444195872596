// Translates a function, or one loop of an interpreted frame, from bytecode to a JavaScript function.
// The result must behave exactly as the interpreter does, stack traces included.
// Registers become `let` variables, which V8 can keep in machine registers.

import type { LoopEntry, Routine } from '../routine';
import type { Cell, Entry, MethodEntry } from '../values/function';
import type { Vm } from '../vm';
import { translateBody } from './body';
import { Context } from './context';
import { onSuspension } from './control-templates';
import { headerOf, prologue } from './prologue';
import { leaving } from './signals';
import {
  array,
  assign,
  assignment,
  block,
  call,
  declare,
  functionOf,
  group,
  registers,
  returns,
  statement,
  subscript,
} from './syntax';

/**
 * Gives an `Entry` for a function or script, and for a method a function from its cells to a `MethodEntry`.
 *
 *     function $f(caller, count, r0) { prologue body }
 *     function withCells(cells) { let renewed; return function $m(r0, caller, count, r1) { prologue body }; }
 */
function translateRoutine(vm: Vm, routine: Routine): unknown {
  const { chunk } = routine;
  const c: Context = new Context(vm, routine, (value) => leaving(c, 'caller', returns(value)));
  translateBody(c, 0, chunk.code.length);
  const header = headerOf(chunk);
  const start = prologue(c, header);
  vm.stack.beacon?.translated();
  return c.code.build((body) => {
    // The parentheses make V8 compile the function at once, rather than parse it twice.
    const entry = group(functionOf(header.name, header.signature, start, saving(c, body)));
    return chunk.kind === 'method' ? functionOf('withCells', 'cells', declare(['renewed']), returns(entry)) : entry;
  });
}

/** On a suspension, `error.save(stack, d, routine, [r0, r1, ...]);` */
function saving({ vm, routine, code }: Context, body: string): string {
  if (!vm.tiers.savesFrames) return body;
  const frame = array(registers(0, routine.chunk.registerCount));
  const save = call('error.save', code.link(vm.stack, 'stack'), 'd', code.link(routine, 'routine'), frame);
  return onSuspension(code, body, statement(save));
}

export function translateFunction(vm: Vm, routine: Routine): Entry {
  return translateRoutine(vm, routine) as Entry;
}

export function translateMethod(vm: Vm, routine: Routine): (cells: readonly Cell[]) => MethodEntry {
  return translateRoutine(vm, routine) as (cells: readonly Cell[]) => MethodEntry;
}

/** `slots[2] = r2; slots[3] = r3;` */
function writeBack(from: number, to: number): string {
  return registers(from, to)
    .map((name, index) => assign(subscript('slots', from + index), name))
    .join(' ');
}

/**
 * `at` is the position of an EnterLoop. The frame's live registers are copied in, and back however the loop ends.
 * A suspension copies the others back too.
 *
 *     function $loop(d, slots) { let t, r0 = slots[0], r1; try { body } finally { slots[0] = r0; } }
 */
export function translateLoop(vm: Vm, routine: Routine, at: number): LoopEntry {
  const { code, registerCount } = routine.chunk;
  const [end, liveCount] = [code[at + 1], code[at + 2]];
  const c = new Context(vm, routine, (value) => returns(`{ value: ${value} }`));
  translateBody(c, at, end);
  const live = registers(0, liveCount).map((name, index) => assignment(name, subscript('slots', index)));
  const locals = declare(['t', ...live, ...registers(liveCount, registerCount)]);
  const last = leaving(c, 'd', writeBack(0, liveCount));
  vm.stack.beacon?.translated();
  return c.code.build((body) => {
    const saved = vm.tiers.savesFrames ? onSuspension(c.code, body, writeBack(liveCount, registerCount)) : body;
    return functionOf('$loop', 'd, slots', locals, `try ${block(saved)} finally ${block(last)}`);
  }) as LoopEntry;
}
