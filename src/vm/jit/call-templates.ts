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
import type { Context, Template } from './context';
import { literal } from './generator';
import { mayBeHeld } from './member-guesses';
import { directCall, type GuardedCall } from './native-calls';
import {
  all,
  any,
  assign,
  block,
  call,
  choose,
  commas,
  finds,
  group,
  ifElse,
  ifThen,
  isDefined,
  not,
  register,
  same,
  statement,
  statements,
  subscript,
} from './syntax';

const linkCallee = (vm: Vm, callee: Value): unknown => vm.tiers.link(callee);
const linkMember = (vm: Vm, site: MemberSite, self: Value): void => vm.tiers.linkMember(site, self);
const linkParent = (vm: Vm, site: MemberSite, parent: BladeClass): MethodEntry => vm.tiers.linkParent(site, parent);

const TYPE_GUARDS: readonly (readonly [BuiltinType, (c: Context, slot: number) => string])[] = [
  ['string', (c, slot) => c.is(slot, 'string')],
  ['list', (c, slot) => c.isMadeBy(slot, Array)],
  ['dict', (c, slot) => c.isMadeBy(slot, Dict)],
  ['bytes', (c, slot) => c.isMadeBy(slot, Bytes)],
  ['range', (c, slot) => c.isMadeBy(slot, Range)],
  ['file', (c, slot) => all(c.isSomething(slot), same(`${c.object(slot)}.typeName`, literal('file')))],
];

/** `d, 2, r3, r4`: the depth, the count and the arguments. */
function argumentList(c: Context, { values }: Instruction): string {
  return commas(['d', values.length, ...c.values(values)]);
}

/** Where the entry of the object's method is, once it has been linked. */
export function shortcut(object: string, name: string): string {
  return subscript(object, literal(shortcutKey(name)));
}

/** Puts `positions[d] = mark;` before the template's statements. */
function marked(template: Template): Template {
  return (c, instruction) => statements(statement(c.mark(instruction)), template(c, instruction));
}

/**
 * The second form is for a callee that seems to be a native function.
 *
 *     r0 = (isSomething(r1) && r1.run !== undefined ? r1 : linkCallee(r1)).run(d, 1, r2);
 *     r0 = r1 === guess && typeof r2 === 'number' ? native(r2, vm) : (...).run(d, 1, r2);
 */
const functionCall: Template = (c, instruction) => {
  const [target, callee] = instruction.operands;
  const [f, guess] = [c.value(callee), c.guesses.get(callee)];
  const isLinked = all(c.isSomething(callee), isDefined(`${c.object(callee)}.run`));
  const linked = group(choose(isLinked, f, c.slow(linkCallee, instruction, f)));
  const throughEntry = call(`${linked}.run`, argumentList(c, instruction));
  const direct = guess instanceof NativeFunction ? directCall(c, guess.spec, instruction) : undefined;
  if (direct === undefined) return assign(register(target), throughEntry);
  const isAsGuessed = same(f, c.code.link(guess, 'guess'));
  return assign(register(target), choose(all(isAsGuessed, direct.guard), direct.call, throughEntry));
};

/** `slot.isExtended === false && typeof r2 === 'number' ? native(r1, r2, vm) : slot.run(r1, d, 1, r2)` */
function builtinCall(c: Context, instruction: Instruction, slot: MethodSlot): string {
  const { method } = slot;
  const [self, name] = [c.value(instruction.operands[1]), c.code.link(slot, 'slot')];
  const throughEntry = call(`${name}.run`, self, argumentList(c, instruction));
  const direct = method instanceof NativeMethod ? directCall(c, method.spec, instruction, self) : undefined;
  if (direct === undefined) return throughEntry;
  const isUnextended = same(`${name}.isExtended`, 'false');
  return choose(all(isUnextended, direct.guard), direct.call, throughEntry);
}

/** One for each built-in type that has a method of the name. */
function builtinCalls(c: Context, instruction: Instruction, site: MemberSite): GuardedCall[] {
  return TYPE_GUARDS.flatMap(([type, isOfType]) => {
    const slot = c.vm.builtins.slot(type, site.name);
    return slot ? [{ guard: isOfType(c, instruction.operands[1]), call: builtinCall(c, instruction, slot) }] : [];
  });
}

/**
 * For a function in an instance's field, or in a record where no extension could hide it.
 *
 *     guard: isSomething(r1)
 *              && (r1.class !== undefined && (t = r1[key]) !== undefined || readsRecord(r1) && extensions.size === 0)
 *              && t !== null && t.constructor === Closure && t.run !== undefined
 *     call:  t.run(d, 1, r2)
 */
function heldCall(c: Context, instruction: Instruction, site: MemberSite): GuardedCall {
  const object = instruction.operands[1];
  const [o, name] = [c.object(object), c.code.link(site, 'site')];
  const inField = all(isDefined(`${o}.class`), finds(subscript(o, literal(site.key))));
  const isUnextended = same(`${c.code.link(c.vm.builtins.extensions, 'extensions')}.size`, '0');
  const inRecord = all(c.readsRecord(object, `${name}.shape`, `${name}.slot`), isUnextended);
  const isLinkedClosure = all('t !== null', same('t.constructor', c.code.link(Closure, 'Closure')), isDefined('t.run'));
  return {
    guard: all(c.isSomething(object), any(inField, inRecord), isLinkedClosure),
    call: call('t.run', argumentList(c, instruction)),
  };
}

/**
 * Linking is a statement of its own, so the call has one form whether or not it has ever needed linking.
 * V8 then inlines each of the methods that the site has seen.
 *
 *     if (!(isSomething(r1) && r1[shortcut] !== undefined)) linkMember(site, r1);
 *     r0 = r1[shortcut] !== undefined ? r1[shortcut](r1, d, 1, r2) : tiers.linked(r1, d, 1, r2);
 */
function methodCall(c: Context, instruction: Instruction, site: MemberSite): string {
  const [target, object] = instruction.operands;
  const [self, args] = [c.value(object), argumentList(c, instruction)];
  const link = statement(c.slow(linkMember, instruction, c.code.link(site, 'site'), self));
  const callLinked = call(`${c.code.link(c.vm.tiers, 'tiers')}.linked`, self, args);
  if (site.isBarred || !c.isRegister(object)) return block(link, assign(register(target), callLinked));
  const entry = shortcut(c.object(object), site.name);
  return block(
    ifThen(not(all(c.isSomething(object), isDefined(entry))), link),
    assign(register(target), choose(isDefined(entry), call(entry, self, args), callLinked)),
  );
}

/**
 *     if (typeof r1 === 'string') r0 = builtinCall;
 *     else if (isMadeBy(r1, Array)) r0 = builtinCall;
 *     else if (heldCall.guard) r0 = heldCall.call;
 *     else { methodCall }
 */
const memberCall: Template = (c, instruction) => {
  const [target, , index] = instruction.operands;
  const site = c.routine.sites[index];
  const ways = builtinCalls(c, instruction, site);
  if (mayBeHeld(c.routine, site.name)) ways.push(heldCall(c, instruction, site));
  return ways.reduceRight(
    (otherwise, way) => ifElse(way.guard, assign(register(target), way.call), otherwise),
    methodCall(c, instruction, site),
  );
};

/**
 * A site without a name calls the parent's initializer.
 *
 *     t = r3.prototype[shortcut] ?? linkParent(site, r3);
 *     r1 = t(r0, d, 1, r2);
 */
const parentCall: Template = (c, instruction) => {
  const [target, object, index, superclass] = instruction.operands;
  const [site, parent] = [c.routine.sites[index], c.object(superclass)];
  const known = site.name === '' ? `${parent}.initializer?.run` : shortcut(`${parent}.prototype`, site.name);
  const link = c.slow(linkParent, instruction, c.code.link(site, 'site'), c.value(superclass));
  return statements(
    assign('t', `${known} ?? ${link}`),
    assign(register(target), call('t', c.value(object), argumentList(c, instruction))),
  );
};

export const CALL_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.Call]: marked(functionCall),
  [Op.Invoke]: marked(memberCall),
  [Op.InvokeParent]: marked(parentCall),
  [Op.Return]: (c, { operands: [value] }) => c.returning(c.value(value)),
};
