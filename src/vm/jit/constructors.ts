// The entry of a class: code of its own for each, so that V8 sees one hidden class being built and can inline it all.

import { checkNoArguments } from '../classes';
import type { BladeClass } from '../values/class';
import { signatureOf, type Entry, type MethodEntry } from '../values/function';
import { deepCopy, isContainer } from '../values/structure';
import type { Value } from '../values/value';
import type { Vm } from '../vm';
import { onSuspension } from './control-templates';
import { Generator, literal } from './generator';
import { growthOnEntry } from './growth';
import { assign, call, commas, construct, functionOf, ifThen, returns, statement, subscript } from './syntax';

/** `caller, count, a0, a1`, or `caller, count, ...rest` */
function parametersOf({ initializer }: BladeClass): string {
  const signature = initializer && signatureOf(initializer);
  const named = Array.from({ length: signature?.arity ?? 0 }, (_, index) => `a${index}`);
  return commas(['caller', 'count', ...(signature?.variadic ? ['...rest'] : named)]);
}

/** Each instance gets its own copy of a container. */
function initialValue(code: Generator, value: Value): string {
  const initial = typeof value === 'object' && value !== null ? code.link(value, 'initial') : literal(value);
  return isContainer(value) ? call(code.link(deepCopy, 'deepCopy'), initial) : initial;
}

/** `initialize(self, caller, count, a0);`, and on a suspension `error.passConstructor(self);` */
function runInitializer(vm: Vm, code: Generator, initialize: MethodEntry, params: string): string {
  const run = statement(call(code.link(initialize, 'initialize'), 'self', params));
  const maySuspend = vm.tiers.savesFrames || !vm.runsOnce;
  return maySuspend ? onSuspension(code, run, 'error.passConstructor(self);') : run;
}

/** `if (count > 0) refuse(caller, count);` */
function refuseArguments(vm: Vm, code: Generator, of: BladeClass): string {
  const refuse = (depth: number, count: number): void => {
    vm.stack.depth = depth;
    checkNoArguments(of, count);
  };
  return ifThen('count > 0', statement(call(code.link(refuse, 'refuse'), 'caller', 'count')));
}

/**
 *     function $new(caller, count, a0) {
 *       const self = new Blank();
 *       self[key] = 0; self[otherKey] = deepCopy(initial);
 *       initialize(self, caller, count, a0);
 *       return self;
 *     }
 */
export function translateConstructor(vm: Vm, of: BladeClass, initialize: MethodEntry | undefined): Entry {
  const code = new Generator();
  const params = parametersOf(of);
  code.add(growthOnEntry(vm, code));
  code.add(assign('const self', construct(code.link(of.Blank, 'Blank'))));
  for (const [key, value] of of.defaults) code.add(assign(subscript('self', literal(key)), initialValue(code, value)));
  code.add(initialize ? runInitializer(vm, code, initialize, params) : refuseArguments(vm, code, of));
  return code.build((body) => functionOf('$new', params, body, returns('self'))) as Entry;
}
