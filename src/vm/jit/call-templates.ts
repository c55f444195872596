// Calls. Each is one JavaScript call whose target is found inline, so that V8 can inline the callee in turn.
// When there is no target yet, the slow path gives the entry to call instead of making the call itself:
// a site that has only ever seen one target stays fast.

import { Op, type Instruction } from '../../compiler/instructions';
import type { MemberSite } from '../member-site';
import { Bytes } from '../values/bytes';
import { shortcutKey, type BladeClass } from '../values/class';
import { Dict } from '../values/dict';
import type { MethodEntry } from '../values/function';
import { Range } from '../values/range';
import type { BuiltinType, Value } from '../values/value';
import type { Vm } from '../vm';
import { choose, type Context, type Template } from './context';
import { listGuard } from './data-templates';
import { literal } from './generator';

const linkCallee = (vm: Vm, callee: Value): unknown => vm.tiers.link(callee);
const linkMember = (vm: Vm, site: MemberSite, self: Value): MethodEntry => vm.tiers.linkMember(site, self);
const linkParent = (vm: Vm, site: MemberSite, parent: BladeClass): MethodEntry => vm.tiers.linkParent(site, parent);

const TYPE_GUARDS: readonly (readonly [BuiltinType, (c: Context, slot: number) => string])[] = [
  ['string', (c, slot) => c.is(slot, 'string')],
  ['list', listGuard],
  ['dict', (c, slot) => `${c.value(slot)} instanceof ${c.code.link(Dict, 'Dict')}`],
  ['bytes', (c, slot) => `${c.value(slot)} instanceof ${c.code.link(Bytes, 'Bytes')}`],
  ['range', (c, slot) => `${c.value(slot)} instanceof ${c.code.link(Range, 'Range')}`],
];

function argumentList(c: Context, { values }: Instruction): string {
  return ['d', values.length, ...c.values(values)].join(', ');
}

function shortcut({ name }: MemberSite): string {
  return `[${literal(shortcutKey(name))}]`;
}

export const CALL_TEMPLATES: Readonly<Record<number, Template>> = {
  [Op.Call]: (c, instruction) => {
    const [target, callee] = instruction.operands;
    const f = c.value(callee);
    const linked = `${f}?.run !== undefined ? ${f} : ${c.slow(linkCallee, instruction, f)}`;
    return `${c.mark(instruction)} r${target} = (${linked}).run(${argumentList(c, instruction)});`;
  },
  [Op.Invoke]: (c, instruction) => {
    const [target, object, index] = instruction.operands;
    const site = c.routine.sites[index];
    const self = c.value(object);
    const slow = c.slow(linkMember, instruction, c.code.link(site, 'site'), self);
    const entry = TYPE_GUARDS.reduceRight(
      (otherwise, [type, guard]) => {
        const slot = c.vm.builtins.slot(type, site.name);
        return slot ? choose(guard(c, object), `${c.code.link(slot, type)}.run`, otherwise) : otherwise;
      },
      site.isBarred ? slow : `${self}?.${shortcut(site)} ?? ${slow}`,
    );
    return `${c.mark(instruction)} t = ${entry}; r${target} = t(${self}, ${argumentList(c, instruction)});`;
  },
  [Op.InvokeParent]: (c, instruction) => {
    const [target, object, index, superclass] = instruction.operands;
    const site = c.routine.sites[index];
    const slow = c.slow(linkParent, instruction, c.code.link(site, 'site'), c.value(superclass));
    const known = site.name === '' ? '.initializer?.run' : `.prototype${shortcut(site)}`;
    const call = `t(${c.value(object)}, ${argumentList(c, instruction)})`;
    return `${c.mark(instruction)} t = ${c.value(superclass)}${known} ?? ${slow}; r${target} = ${call};`;
  },
  [Op.Return]: (c, { operands: [value] }) => c.returning(c.value(value)),
};
