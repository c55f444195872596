// Variables, literals, indexes and members.

import { Op, type Instruction } from '../../compiler/instructions';
import { getIndex, peekIndex, pokeIndex, setIndex, slice } from '../indexing';
import { getCallee, getMember, setMember } from '../members';
import { Dict } from '../values/dict';
import { Cell, Closure } from '../values/function';
import { Module, type Variable } from '../values/module';
import type { Value } from '../values/value';
import { SOLE_KEY } from '../values/watcher';
import { assignable, getGlobal, setGlobal } from '../variables';
import { all, choose, type Context, type Template } from './context';
import { literal } from './generator';
import { growing } from './growth';
import { guessShape } from './member-guesses';

function assigned(c: Context, instruction: Instruction, slot: number): string {
  return choose(c.isPresent(slot), c.value(slot), c.slow(assignable, instruction, c.value(slot)));
}

/** `(barrier, place = value)`, where the place is the key's in the instruction's first operand. */
function store(c: Context, instruction: Instruction, key: string, place: string, value: string): string {
  return `(${c.barrier(instruction, c.object(instruction.operands[0]), key)}, ${place} = ${value})`;
}

/** A negative or fractional index must not reach `list[index]`: V8 would give up on the site for good. */
function isIndex(c: Context, slot: number): string {
  if (c.isRegister(slot)) return `typeof r${slot} === 'number' && r${slot} >>> 0 === r${slot}`;
  const index = c.constant(slot);
  return String(typeof index === 'number' && index >>> 0 === index);
}

export function listGuard(c: Context, slot: number): string {
  return c.isRegister(slot) ? `Array.isArray(r${slot})` : 'false';
}

/** The condition and the expression for reading an item of a list. `list[-1]` is common enough to have its own. */
function element(c: Context, list: number, index: number): [guard: string, read: string] {
  const fromEnd = -Number(c.constant(index));
  if (typeof c.constant(index) !== 'number' || !Number.isInteger(fromEnd) || fromEnd <= 0)
    return [all(c.isMadeBy(list, Array), isIndex(c, index)), `${c.value(list)}[${c.value(index)}]`];
  const length = `${c.object(list)}.length`;
  return [all(c.isMadeBy(list, Array), `${length} >= ${fromEnd}`), `${c.value(list)}[${length} - ${fromEnd}]`];
}

/** `t` keeps the target, which may be an operand, intact until the slow path has had its turn. */
function orElse(target: number, fast: string, slow: string): string {
  return `r${target} = (t = ${fast}) !== undefined ? t : ${slow};`;
}

export const DATA_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.Move]: (c, { operands: [target, value] }) => `r${target} = ${c.value(value)};`,
  [Op.Assign]: (c, instruction) =>
    `r${instruction.operands[0]} = ${assigned(c, instruction, instruction.operands[1])};`,
  [Op.NewCell]: (c, { operands: [target, value] }) =>
    `r${target} = new ${c.code.link(Cell, 'Cell')}(${c.value(value)});`,
  [Op.GetCell]: (_, { operands: [target, cell] }) => `r${target} = r${cell}.value;`,
  [Op.SetCell]: (c, instruction) => {
    const [cell, value] = instruction.operands;
    return `${c.barrier(instruction, c.object(cell), literal(SOLE_KEY))}; r${cell}.value = ${assigned(c, instruction, value)};`;
  },

  // A variable never loses its value or its declaration, so what holds now needs no check later.
  [Op.GetGlobal]: (c, instruction) => {
    const [target, index] = instruction.operands;
    const variable = c.routine.variables[index];
    const name = c.code.link(variable, 'variable');
    if (variable.value !== undefined) return `r${target} = ${name}.value;`;
    return orElse(target, `${name}.value`, c.slow(getGlobal, instruction, name));
  },
  [Op.SetGlobal]: (c, instruction) => {
    const [index, value] = instruction.operands;
    const variable = c.routine.variables[index];
    const name = c.code.link(variable, 'variable');
    const isPlain = all(String(variable.declared), c.isPresent(value), `${name}.watcher === undefined`);
    return `${choose(isPlain, `${name}.value = ${c.value(value)}`, c.slow(setGlobal, instruction, name, c.value(value)))};`;
  },

  [Op.NewList]: growing((c, { operands: [target], values }) => `r${target} = [${c.values(values).join(', ')}];`),
  [Op.NewRecord]: growing((c, { operands: [target, record], values }) => {
    const slots = values.map((slot) => (c.isRegister(slot) ? `r${slot} ?? null` : c.value(slot)));
    const shape = c.code.link(c.routine.shapes[record], 'shape');
    return `r${target} = new ${c.code.link(Dict, 'Dict')}(${shape}, [${slots.join(', ')}]);`;
  }),
  [Op.NewClosure]: growing((c, { operands: [target, child], values }) => {
    const routine = c.code.link(c.routine.child(child), 'routine');
    return `r${target} = new ${c.code.link(Closure, 'Closure')}(${routine}, [${c.values(values).join(', ')}]);`;
  }),

  [Op.GetIndex]: (c, instruction) => {
    const [target, object, index] = instruction.operands;
    const [o, i] = c.values([object, index]);
    const fast = choose(...element(c, object, index), `${c.code.link(peekIndex, 'peekIndex')}(${o}, ${i})`);
    return orElse(target, fast, c.slow(getIndex, instruction, o, i));
  },
  [Op.SetIndex]: (c, instruction) => {
    const [object, index, value] = instruction.operands;
    const [o, i, v] = c.values(instruction.operands);
    const guard = all(
      c.isMadeBy(object, Array),
      isIndex(c, index),
      `${i} < ${c.object(object)}.length`,
      c.isPresent(value),
    );
    const other = `${c.code.link(pokeIndex, 'pokeIndex')}(${o}, ${i}, ${v}) || ${c.slow(setIndex, instruction, o, i, v)}`;
    return `${choose(guard, store(c, instruction, i, `${o}[${i}]`, v), other)};`;
  },
  [Op.Slice]: (c, instruction) => {
    const [target, ...parts] = instruction.operands;
    return `r${target} = ${c.slow(slice, instruction, ...c.values(parts))};`;
  },

  [Op.GetMember]: (c, instruction) => {
    const [target, object, index] = instruction.operands;
    const site = c.routine.sites[index];
    const [o, name] = [c.object(object), c.code.link(site, 'site')];
    const shape = guessShape(c.routine, site.name);
    const ways = [
      ...(site.isBarred ? [] : [`(t = ${o}[${literal(site.key)}]) !== undefined`]),
      ...(shape ? [c.readsRecord(object, c.code.link(shape, 'shape'), shape.slotOf(site.name))] : []),
      c.readsRecord(object, `${name}.shape`, `${name}.slot`),
    ];
    const isFound = `(${ways.join(' || ')})`;
    const read = choose(
      all(c.isSomething(object), isFound),
      't',
      c.slow(getMember, instruction, name, c.value(object)),
    );
    return `r${target} = ${ofGuessedModule(c, instruction, read)};`;
  },
  [Op.SetMember]: (c, instruction) => {
    const [object, index, value] = instruction.operands;
    const site = c.routine.sites[index];
    const [o, v, name] = [c.object(object), c.value(value), c.code.link(site, 'site')];
    const isStorable = all(c.isSomething(object), c.isPresent(value));
    const slow = c.slow(setMember, instruction, name, c.value(object), v);
    const inRecord = store(c, instruction, literal(site.name), `${o}.slots[${name}.slot]`, v);
    const inField = store(c, instruction, literal(site.key), `${o}[${literal(site.key)}]`, v);
    const ofRecord = choose(all(isStorable, `${o}.shape === ${name}.shape`), inRecord, slow);
    return `${choose(all(isStorable, `${o}.hasFields === true`), inField, ofRecord)};`;
  },
  [Op.GetCallee]: (c, instruction) => {
    const [target, object, index] = instruction.operands;
    const [o, name] = [c.value(object), c.code.link(c.routine.sites[index], 'site')];
    const other = `(t = ${name}.peekModule(${o})) !== undefined ? t : ${c.slow(getCallee, instruction, name, o)}`;
    return `r${target} = ${ofGuessedModule(c, instruction, other)};`;
  },
};

/** The variable that a GetMember or a GetCallee will read, if its object is the module that it seems to be. */
function guessedMember(c: Context, { operands: [, object, index] }: Instruction): Variable | undefined {
  const [module, site] = [c.guesses.get(object), c.routine.sites[index]];
  const variable = module instanceof Module && !site.isBarred ? module.namespace.variables.get(site.name) : undefined;
  return variable?.declared ? variable : undefined;
}

function ofGuessedModule(c: Context, instruction: Instruction, otherwise: string): string {
  const [object, variable] = [instruction.operands[1], guessedMember(c, instruction)];
  if (variable === undefined) return otherwise;
  return choose(
    `r${object} === ${c.code.link(c.guesses.get(object), 'module')}`,
    `${c.code.link(variable, 'variable')}.value`,
    otherwise,
  );
}

export function guessResult(c: Context, instruction: Instruction): Value {
  if (instruction.op === Op.GetGlobal) return c.routine.variables[instruction.operands[1]].value;
  return instruction.op === Op.GetMember || instruction.op === Op.GetCallee
    ? guessedMember(c, instruction)?.value
    : undefined;
}
