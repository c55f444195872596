// Variables and literals.

import { Op, type Instruction } from '../../compiler/instructions';
import { Dict } from '../values/dict';
import { Cell, Closure } from '../values/function';
import { SOLE_KEY } from '../values/watcher';
import { assignable, getGlobal, setGlobal } from '../variables';
import type { Context, Template } from './context';
import { literal } from './generator';
import { growing } from './growth';
import {
  all,
  array,
  assign,
  assignment,
  choose,
  construct,
  isUndefined,
  orElse,
  register,
  statement,
  statements,
} from './syntax';

/** `r1 !== undefined ? r1 : assignable(r1)` */
function assigned(c: Context, instruction: Instruction, slot: number): string {
  return choose(c.isPresent(slot), c.value(slot), c.slow(assignable, instruction, c.value(slot)));
}

const writeLocal: Template = (c, instruction) => {
  const [target, value] = instruction.operands;
  return assign(register(target), assigned(c, instruction, value));
};

const newCell: Template = (c, { operands: [target, value] }) =>
  assign(register(target), construct(c.code.link(Cell, 'Cell'), c.value(value)));

/** `barrier; r0.value = assigned(r1);` */
const writeCell: Template = (c, instruction) => {
  const [cell, value] = instruction.operands;
  return statements(
    statement(c.barrier(instruction, c.object(cell), literal(SOLE_KEY))),
    assign(`${register(cell)}.value`, assigned(c, instruction, value)),
  );
};

/**
 * A variable never loses its value or its declaration, so what holds now needs no check later.
 *
 *     r0 = variable.value;
 *     r0 = (t = variable.value) !== undefined ? t : getGlobal(variable);
 */
const readGlobal: Template = (c, instruction) => {
  const [target, index] = instruction.operands;
  const variable = c.routine.variables[index];
  const name = c.code.link(variable, 'variable');
  if (variable.value !== undefined) return assign(register(target), `${name}.value`);
  return assign(register(target), orElse(`${name}.value`, c.slow(getGlobal, instruction, name)));
};

/** `r0 !== undefined && variable.watcher === undefined ? variable.value = r0 : setGlobal(variable, r0);` */
const writeGlobal: Template = (c, instruction) => {
  const [index, value] = instruction.operands;
  const variable = c.routine.variables[index];
  const [name, v] = [c.code.link(variable, 'variable'), c.value(value)];
  const isPlain = all(String(variable.declared), c.isPresent(value), isUndefined(`${name}.watcher`));
  return statement(choose(isPlain, assignment(`${name}.value`, v), c.slow(setGlobal, instruction, name, v)));
};

const newList: Template = (c, { operands: [target], values }) => assign(register(target), array(c.values(values)));

/** `r0 = new Dict(shape, [r1 ?? null, "a"]);` */
const newRecord: Template = (c, { operands: [target, record], values }) => {
  const slots = values.map((slot) => (c.isRegister(slot) ? `${register(slot)} ?? null` : c.value(slot)));
  const shape = c.code.link(c.routine.shapes[record], 'shape');
  return assign(register(target), construct(c.code.link(Dict, 'Dict'), shape, array(slots)));
};

/** `r0 = new Closure(routine, [r1, r2]);` */
const newClosure: Template = (c, { operands: [target, child], values }) => {
  const routine = c.code.link(c.routine.child(child), 'routine');
  return assign(register(target), construct(c.code.link(Closure, 'Closure'), routine, array(c.values(values))));
};

export const DATA_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.Move]: (c, { operands: [target, value] }) => assign(register(target), c.value(value)),
  [Op.Assign]: writeLocal,
  [Op.NewCell]: newCell,
  [Op.GetCell]: (_, { operands: [target, cell] }) => assign(register(target), `${register(cell)}.value`),
  [Op.SetCell]: writeCell,
  [Op.GetGlobal]: readGlobal,
  [Op.SetGlobal]: writeGlobal,

  [Op.NewList]: growing(newList),
  [Op.NewRecord]: growing(newRecord),
  [Op.NewClosure]: growing(newClosure),
};
