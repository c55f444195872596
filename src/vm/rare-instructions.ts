// The instructions that need no fast path. Keeping them out of the interpreter's loop keeps that small enough for V8
// to optimise well. The casts restate what the compiler guarantees about each operand.

import { CURSOR_POSITION, decode, Op } from '../compiler/instructions';
import { defineField, defineMethod, extend, newClass } from './classes';
import { echo, show } from './echo';
import { failedAssertion, raise } from './exceptions';
import type { Frame } from './frames';
import { slice } from './indexing';
import { indexAfter, startLoop } from './iteration';
import { getParentMember } from './members';
import { importAll, importMember, importModule } from './modules';
import { bitNot } from './operators';
import type { Cursor } from './routine';
import { reachStatement } from './stack';
import type { BladeClass } from './values/class';
import { BladeMethod, type Cell } from './values/function';
import type { Module } from './values/module';
import type { Value } from './values/value';
import { defineGlobal } from './variables';
import type { Vm } from './vm';

/** Gives the position of the next instruction. */
export function executeRare(vm: Vm, { routine, slots }: Pick<Frame, 'routine' | 'slots'>, pc: number): number {
  const { code, registerCount } = routine.chunk;
  const [op, a, b, c, d]: [Op, number, number, number, number] = [
    code[pc],
    code[pc + 1],
    code[pc + 2],
    code[pc + 3],
    code[pc + 4],
  ];
  const values = slots as Value[];
  switch (op) {
    case Op.BitNot:
      slots[a] = bitNot(vm, values[b]);
      return pc + 3;
    case Op.Slice:
      slots[a] = slice(vm, values[b], values[c], values[d]);
      return pc + 5;
    case Op.ForStart:
      slots[a] = startLoop(vm, values[b]);
      slots[a + 1] = Array.isArray(slots[a]) ? 0 : CURSOR_POSITION;
      return pc + 3;
    case Op.Echo:
      echo(vm, values[a]);
      return pc + 2;
    case Op.Statement:
      if (vm.inspector) vm.inspector.reach(routine, slots, a);
      else reachStatement(vm, { source: routine.chunk.source, span: { start: a, end: b } });
      return pc + 3;
    case Op.Land:
      vm.inspector?.land();
      return pc + 1;
    case Op.Raise:
      throw raise(vm, values[a]);
    case Op.Fail:
      throw failedAssertion(vm, values[a]);
  }
  const { values: listed, next } = decode(code, pc);
  const method = (child: number): BladeMethod =>
    new BladeMethod(
      routine.child(child),
      listed.map((slot) => slots[slot] as Cell),
    );
  switch (op) {
    case Op.DefineGlobal:
      defineGlobal(vm, routine.variables[a], values[b]);
      break;
    case Op.AppendItems:
      (values[a] as Value[]).push(...listed.map((slot) => values[slot]));
      break;
    case Op.NewClass:
      slots[a] = newClass(
        vm,
        values[b] as string,
        listed.map((slot) => values[slot]),
      );
      break;
    case Op.DefineField:
      defineField(vm, values[a] as BladeClass, b === 1, values[c] as string, values[d]);
      break;
    case Op.DefineMethod:
      defineMethod(vm, values[a] as BladeClass, b === 1, method(c));
      break;
    case Op.Extend:
      extend(vm, values[a], a >= registerCount, method(b));
      break;
    case Op.GetParentMember:
      slots[a] = getParentMember(vm, routine.sites[c], values[b], values[d] as BladeClass);
      break;
    case Op.ForSeek:
      if (Array.isArray(slots[a])) slots[a + 1] = indexAfter(values[b]);
      else (slots[a] as Cursor).seek(values[b]);
      break;
    case Op.Show:
      show(vm, values[a]);
      break;
    case Op.Import:
      slots[a] = importModule(vm, values[b] as string, values[c] as string);
      break;
    case Op.ImportMember:
      slots[a] = importMember(vm, values[b] as Module, values[c] as string);
      break;
    case Op.ImportAll:
      importAll(vm, values[a] as Module);
      break;
    default:
      throw new Error(`unknown opcode ${op}`);
  }
  return next;
}
