// What the methods of a `BladeValue` do inside the VM. The host has the rights of code outside the value's class.

import { MemberSite } from '../vm/member-site';
import { getCallee, getMember, memberNames, setMember } from '../vm/members';
import { Module } from '../vm/values/module';
import { admitForeign } from '../vm/values/text';
import type { Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';

const siteOf = (name: string): MemberSite => new MemberSite({ name: admitForeign(name), viaSelf: false });

export function methodOf(vm: Vm, object: Value, name: string): Value {
  return getCallee(vm, siteOf(name), object);
}

export function readMember(vm: Vm, object: Value, name: string): Value {
  return memberNames(vm, object).includes(name) ? getMember(vm, siteOf(name), object) : undefined;
}

export function writeMember(vm: Vm, object: Value, name: string, value: Value): void {
  if (object instanceof Module) object.namespace.define(admitForeign(name), value);
  else setMember(vm, siteOf(name), object, value);
}
