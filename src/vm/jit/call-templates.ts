// Calls. Each is one JavaScript call whose target is found inline, so that V8 can inline the callee in turn.
// When there is no target yet, the slow path finds it but does not make the call, so the site stays fast afterwards.

import { Op, type Instruction } from '../../compiler/instructions';
import type { MethodSlot } from '../builtins';
import type { MemberSite } from '../member-site';
import { Bytes } from '../values/bytes';
import { shortcutKey, type BladeClass } from '../values/class';
import { Dict } from '../values/dict';
import { Closure, NativeFunction, NativeMethod, type MethodEntry } from '../values/function';
import { Range } from '../values/range';
import type { BuiltinType, Value } from '../values/value';
import type { Vm } from '../vm';
import { all, choose, type Context, type Template } from './context';
import { literal } from './generator';
import { mayBeHeld } from './member-guesses';
import { directCall } from './native-calls';

const linkCallee = (vm: Vm, callee: Value): unknown => vm.tiers.link(callee);
const linkMember = (vm: Vm, site: MemberSite, self: Value): void => vm.tiers.linkMember(site, self);
const linkParent = (vm: Vm, site: MemberSite, parent: BladeClass): MethodEntry => vm.tiers.linkParent(site, parent);

const TYPE_GUARDS: readonly (readonly [BuiltinType, (c: Context, slot: number) => string])[] = [
  ['string', (c, slot) => c.is(slot, 'string')],
  ['list', (c, slot) => c.isMadeBy(slot, Array)],
  ['dict', (c, slot) => c.isMadeBy(slot, Dict)],
  ['bytes', (c, slot) => c.isMadeBy(slot, Bytes)],
  ['range', (c, slot) => c.isMadeBy(slot, Range)],
];

function argumentList(c: Context, { values }: Instruction): string {
  return ['d', values.length, ...c.values(values)].join(', ');
}

export function shortcut(name: string): string {
  return `[${literal(shortcutKey(name))}]`;
}

/**
 * Linking is a statement of its own, so the call has one form whether or not it has ever needed linking.
 * V8 then inlines each of the methods that the site has seen.
 */
function methodCall(c: Context, instruction: Instruction, site: MemberSite): string {
  const [target, object] = instruction.operands;
  const [self, args] = [c.value(object), argumentList(c, instruction)];
  const link = c.slow(linkMember, instruction, c.code.link(site, 'site'), self);
  const linked = `${c.code.link(c.vm.tiers, 'tiers')}.linked(${self}, ${args})`;
  if (site.isBarred || !c.isRegister(object)) return `${link}; r${target} = ${linked};`;
  const entry = c.object(object) + shortcut(site.name);
  const isLinked = `${entry} !== undefined`;
  return `if (!(${all(c.isSomething(object), isLinked)})) ${link}; r${target} = ${isLinked} ? ${entry}(${self}, ${args}) : ${linked};`;
}

/** The start of an `if`, for a function in an instance's field, or in a record where no extension could hide it. */
function heldCall(c: Context, instruction: Instruction, site: MemberSite): string {
  const [target, object] = instruction.operands;
  if (!mayBeHeld(c.routine, site.name)) return '';
  const [o, name] = [c.object(object), c.code.link(site, 'site')];
  const inField = `${o}.class !== undefined && (t = ${o}[${literal(site.key)}]) !== undefined`;
  const isUnextended = `${c.code.link(c.vm.builtins.extensions, 'extensions')}.size === 0`;
  const inRecord = all(c.readsRecord(object, `${name}.shape`, `${name}.slot`), isUnextended);
  const isClosure = `t !== null && t.constructor === ${c.code.link(Closure, 'Closure')} && t.run !== undefined`;
  const guard = all(c.isSomething(object), `(${inField} || ${inRecord})`, isClosure);
  return `if (${guard}) r${target} = t.run(${argumentList(c, instruction)}); else`;
}

function builtinCall(c: Context, instruction: Instruction, slot: MethodSlot): string {
  const { method } = slot;
  const [self, name] = [c.value(instruction.operands[1]), c.code.link(slot, 'slot')];
  const throughEntry = `${name}.run(${self}, ${argumentList(c, instruction)})`;
  const direct = method instanceof NativeMethod ? directCall(c, method.spec, instruction, self) : undefined;
  return direct ? choose(all(`${name}.isExtended === false`, direct.guard), direct.call, throughEntry) : throughEntry;
}

export const CALL_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.Call]: (c, instruction) => {
    const [target, callee] = instruction.operands;
    const [f, guess] = [c.value(callee), c.guesses.get(callee)];
    const linked = choose(
      all(c.isSomething(callee), `${c.object(callee)}.run !== undefined`),
      f,
      c.slow(linkCallee, instruction, f),
    );
    const general = `(${linked}).run(${argumentList(c, instruction)})`;
    const direct = guess instanceof NativeFunction ? directCall(c, guess.spec, instruction) : undefined;
    const call = direct
      ? choose(all(`${f} === ${c.code.link(guess, 'guess')}`, direct.guard), direct.call, general)
      : general;
    return `${c.mark(instruction)}; r${target} = ${call};`;
  },
  [Op.Invoke]: (c, instruction) => {
    const [target, object, index] = instruction.operands;
    const site = c.routine.sites[index];
    const builtins = TYPE_GUARDS.flatMap(([type, guard]) => {
      const slot = c.vm.builtins.slot(type, site.name);
      return slot ? [`if (${guard(c, object)}) r${target} = ${builtinCall(c, instruction, slot)}; else`] : [];
    });
    return `${c.mark(instruction)}; ${builtins.join(' ')} ${heldCall(c, instruction, site)} { ${methodCall(c, instruction, site)} }`;
  },
  [Op.InvokeParent]: (c, instruction) => {
    const [target, object, index, superclass] = instruction.operands;
    const site = c.routine.sites[index];
    const slow = c.slow(linkParent, instruction, c.code.link(site, 'site'), c.value(superclass));
    const known = site.name === '' ? '.initializer?.run' : `.prototype${shortcut(site.name)}`;
    const call = `t(${c.value(object)}, ${argumentList(c, instruction)})`;
    return `${c.mark(instruction)}; t = ${c.object(superclass)}${known} ?? ${slow}; r${target} = ${call};`;
  },
  [Op.Return]: (c, { operands: [value] }) => c.returning(c.value(value)),
};
