// The module and its state. The state is a Blade dictionary in the module, so that threads share it.

import { number, type Param } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { Dict } from '../../vm/values/dict';
import { removeItem, type List } from '../../vm/values/list';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { Enum } from '../enum';

export const log = new ModuleSpec('log', {
  doc:
    'Logging. Each message has a level, and goes to every registered transport that takes that level. ' +
    'At first there is one transport, for the console.',
  needs: [],
  admitsText: true,
});

export enum Level {
  None,
  Debug,
  Info,
  Warning,
  Error,
  Critical,
}

const LEVEL_NAMES = Object.values(Level).filter((name) => typeof name === 'string');

log.constant('LogLevel', {
  doc: 'The levels as an enumeration, from the least severe to the most.',
  example: ['log.LogLevel', '<Enum None=0 Debug=1 Info=2 Warning=3 Error=4 Critical=5>'],
  value: (vm) => vm.construct(Enum, [...LEVEL_NAMES]),
});

for (const [value, name] of LEVEL_NAMES.entries()) log.constant(name, { doc: `\`LogLevel.${name}\`.`, value });

export const level: Param<number> = number('level').refusing('invalid log level', 'ValueError');

export function checkLevel(value: number): Level {
  if (value in Level) return value;
  throw new Fault('ValueError', 'invalid log level', 'use one of the constants, such as log.Info');
}

export function nameOfLevel(value: number): string {
  return Level[checkLevel(value)].toUpperCase();
}

export function stateOf(vm: Vm): Dict {
  const state = vm.builtins.namespaceOf(log).get('_state');
  if (state instanceof Dict) return state;
  throw new Fault('TypeError', '_state of the log module must not be replaced');
}

export function transportsOf(vm: Vm): List {
  const transports = stateOf(vm).get('transports');
  return isList(transports) ? transports : [];
}

export function removeTransport(transport: Value, vm: Vm): void {
  const transports = transportsOf(vm);
  if (transports.includes(transport)) removeItem(transports, transports.indexOf(transport));
}
