// The entry of a class: code of its own for each, so that V8 sees one hidden class being built and can inline it all.

import { checkNoArguments } from '../classes';
import type { BladeClass } from '../values/class';
import { signatureOf, type Entry, type MethodEntry } from '../values/function';
import { deepCopy, isContainer } from '../values/structure';
import type { Vm } from '../vm';
import { onSuspension } from './control-templates';
import { Generator, literal } from './generator';
import { growthOnEntry } from './growth';

export function translateConstructor(vm: Vm, of: BladeClass, initialize: MethodEntry | undefined): Entry {
  const code = new Generator();
  const signature = of.initializer && signatureOf(of.initializer);
  const named = Array.from({ length: signature?.arity ?? 0 }, (_, index) => `a${index}`);
  const params = ['caller', 'count', ...(signature?.variadic ? ['...rest'] : named)].join(', ');
  code.add(growthOnEntry(vm, code));
  code.add(`const self = new ${code.link(of.Blank, 'Blank')}();`);
  for (const [key, value] of of.defaults) {
    const initial = typeof value === 'object' && value !== null ? code.link(value, 'initial') : literal(value);
    code.add(
      `self[${literal(key)}] = ${isContainer(value) ? `${code.link(deepCopy, 'deepCopy')}(${initial})` : initial};`,
    );
  }
  const refuse = (depth: number, count: number): void => {
    vm.stack.depth = depth;
    checkNoArguments(of, count);
  };
  const call = initialize && `${code.link(initialize, 'initialize')}(self, ${params});`;
  const maySuspend = vm.tiers.savesFrames || !vm.runsOnce;
  if (call) code.add(maySuspend ? onSuspension(code, call, 'error.passConstructor(self);') : call);
  else code.add(`if (count > 0) ${code.link(refuse, 'refuse')}(caller, count);`);
  return code.build((body) => `function $new(${params}) {\n${body}\nreturn self; }`) as Entry;
}
