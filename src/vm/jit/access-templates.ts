// Indexes and members.

import { Op, type Instruction } from '../../compiler/instructions';
import { getIndex, peekIndex, pokeIndex, setIndex, slice } from '../indexing';
import { getCallee, getMember, setMember } from '../members';
import { Module, type Variable } from '../values/module';
import type { Value } from '../values/value';
import type { Context, Template } from './context';
import { literal } from './generator';
import { guessShape } from './member-guesses';
import {
  all,
  any,
  assign,
  assignment,
  call,
  choose,
  finds,
  orElse,
  register,
  same,
  sequence,
  statement,
  subscript,
} from './syntax';

/** `(barrier, place = value)`, where the place is the key's in the instruction's first operand. */
function store(c: Context, instruction: Instruction, key: string, place: string, value: string): string {
  return sequence(c.barrier(instruction, c.object(instruction.operands[0]), key), assignment(place, value));
}

/** A negative or fractional index must not reach `list[index]`: V8 would give up on the site for good. */
function isIndex(c: Context, slot: number): string {
  if (c.isRegister(slot)) return all(c.is(slot, 'number'), same(`${register(slot)} >>> 0`, register(slot)));
  const index = c.constant(slot);
  return String(typeof index === 'number' && index >>> 0 === index);
}

/** The condition and the expression for reading an item of a list. `list[-1]` is common enough to have its own. */
function element(c: Context, list: number, index: number): [guard: string, read: string] {
  const [isList, constant] = [c.isMadeBy(list, Array), c.constant(index)];
  const isFromEnd = typeof constant === 'number' && Number.isInteger(constant) && constant < 0;
  if (!isFromEnd) return [all(isList, isIndex(c, index)), subscript(c.value(list), c.value(index))];
  const [length, distance] = [`${c.object(list)}.length`, -constant];
  return [all(isList, `${length} >= ${distance}`), subscript(c.value(list), `${length} - ${distance}`)];
}

/**
 *     r0 = (t = isMadeBy(r1, Array) && isIndex(r2) ? r1[r2] : peekIndex(r1, r2)) !== undefined
 *       ? t
 *       : getIndex(r1, r2);
 */
const readIndex: Template = (c, instruction) => {
  const [target, object, index] = instruction.operands;
  const [o, i] = c.values([object, index]);
  const [isInList, ofList] = element(c, object, index);
  const peek = call(c.code.link(peekIndex, 'peekIndex'), o, i);
  return assign(register(target), orElse(choose(isInList, ofList, peek), c.slow(getIndex, instruction, o, i)));
};

/**
 *     isMadeBy(r0, Array) && isIndex(r1) && r1 < r0.length && r2 !== undefined
 *       ? (barrier, r0[r1] = r2)
 *       : pokeIndex(r0, r1, r2) || setIndex(r0, r1, r2);
 */
const writeIndex: Template = (c, instruction) => {
  const [object, index, value] = instruction.operands;
  const [o, i, v] = c.values(instruction.operands);
  const isInList = all(c.isMadeBy(object, Array), isIndex(c, index), `${i} < ${c.object(object)}.length`);
  const inList = store(c, instruction, i, subscript(o, i), v);
  const poke = call(c.code.link(pokeIndex, 'pokeIndex'), o, i, v);
  const slow = c.slow(setIndex, instruction, o, i, v);
  return statement(choose(all(isInList, c.isPresent(value)), inList, `${poke} || ${slow}`));
};

const readSlice: Template = (c, instruction) => {
  const [target, ...parts] = instruction.operands;
  return assign(register(target), c.slow(slice, instruction, ...c.values(parts)));
};

/**
 * Tries an instance's field, a record of the guessed shape, and a record of the shape that the site last saw.
 *
 *     r0 = isSomething(r1) && ((t = r1[key]) !== undefined || readsRecord(r1, shape) || readsRecord(r1, site.shape))
 *       ? t
 *       : getMember(site, r1);
 */
const readMember: Template = (c, instruction) => {
  const [target, object, index] = instruction.operands;
  const site = c.routine.sites[index];
  const [name, shape] = [c.code.link(site, 'site'), guessShape(c.routine, site.name)];
  const inField = site.isBarred ? [] : [finds(subscript(c.object(object), literal(site.key)))];
  const inGuessedRecord = shape ? [c.readsRecord(object, c.code.link(shape, 'shape'), shape.slotOf(site.name))] : [];
  const inRecord = c.readsRecord(object, `${name}.shape`, `${name}.slot`);
  const isFound = all(c.isSomething(object), any(...inField, ...inGuessedRecord, inRecord));
  const read = choose(isFound, 't', c.slow(getMember, instruction, name, c.value(object)));
  return assign(register(target), ofGuessedModule(c, instruction, read));
};

/**
 *     isStorable && r0.hasFields === true ? (barrier, r0[key] = r1)
 *       : isStorable && r0.shape === site.shape ? (barrier, r0.slots[site.slot] = r1)
 *       : setMember(site, r0, r1);
 */
const writeMember: Template = (c, instruction) => {
  const [object, index, value] = instruction.operands;
  const site = c.routine.sites[index];
  const [o, v, name, key] = [c.object(object), c.value(value), c.code.link(site, 'site'), literal(site.key)];
  const isStorable = all(c.isSomething(object), c.isPresent(value));
  const hasFields = all(isStorable, same(`${o}.hasFields`, 'true'));
  const isRecord = all(isStorable, same(`${o}.shape`, `${name}.shape`));
  const inField = store(c, instruction, key, subscript(o, key), v);
  const inRecord = store(c, instruction, literal(site.name), subscript(`${o}.slots`, `${name}.slot`), v);
  const slow = c.slow(setMember, instruction, name, c.value(object), v);
  return statement(choose(hasFields, inField, choose(isRecord, inRecord, slow)));
};

/** `r0 = (t = site.peekModule(r1)) !== undefined ? t : getCallee(site, r1);` */
const readCallee: Template = (c, instruction) => {
  const [target, object, index] = instruction.operands;
  const [o, name] = [c.value(object), c.code.link(c.routine.sites[index], 'site')];
  const read = orElse(call(`${name}.peekModule`, o), c.slow(getCallee, instruction, name, o));
  return assign(register(target), ofGuessedModule(c, instruction, read));
};

export const ACCESS_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.GetIndex]: readIndex,
  [Op.SetIndex]: writeIndex,
  [Op.Slice]: readSlice,
  [Op.GetMember]: readMember,
  [Op.SetMember]: writeMember,
  [Op.GetCallee]: readCallee,
};

/** The variable that a GetMember or a GetCallee will read, if its object is the module that it seems to be. */
function guessedMember(c: Context, { operands: [, object, index] }: Instruction): Variable | undefined {
  const [module, site] = [c.guesses.get(object), c.routine.sites[index]];
  const variable = module instanceof Module && !site.isBarred ? module.namespace.variables.get(site.name) : undefined;
  return variable?.declared ? variable : undefined;
}

/** `r1 === module ? variable.value : otherwise` */
function ofGuessedModule(c: Context, instruction: Instruction, otherwise: string): string {
  const [object, variable] = [instruction.operands[1], guessedMember(c, instruction)];
  if (variable === undefined) return otherwise;
  const isAsGuessed = same(register(object), c.code.link(c.guesses.get(object), 'module'));
  return choose(isAsGuessed, `${c.code.link(variable, 'variable')}.value`, otherwise);
}

export function guessResult(c: Context, instruction: Instruction): Value {
  if (instruction.op === Op.GetGlobal) return c.routine.variables[instruction.operands[1]].value;
  const joinsText = instruction.op === Op.Add && instruction.operands.slice(1).some((slot) => c.holdsText(slot));
  if (joinsText || instruction.op === Op.Stringify) return '';
  return instruction.op === Op.GetMember || instruction.op === Op.GetCallee
    ? guessedMember(c, instruction)?.value
    : undefined;
}
