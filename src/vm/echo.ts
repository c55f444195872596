// What `echo` writes.

import { toText } from './operators';
import { Bytes } from './values/bytes';
import { formatBytes } from './values/display';
import type { Value } from './values/value';
import type { Vm } from './vm';

const ECHOED_BYTES = 20;

function echoed(vm: Vm, value: Value): string {
  if (typeof value === 'string' && vm.host.interactive) return value.includes("'") ? `"${value}"` : `'${value}'`;
  if (value instanceof Bytes && value.length > ECHOED_BYTES) {
    return `(${formatBytes(value.view.subarray(0, ECHOED_BYTES))}  ...${value.length})`;
  }
  return toText(vm, value);
}

export function echo(vm: Vm, value: Value): void {
  if (value !== undefined) vm.host.stdout.write(`${echoed(vm, value)}\n`);
}

/** The REPL shows the value of an expression unless it is nil, and keeps it as `_`. */
export function show(vm: Vm, value: Value): void {
  if (value === null || value === undefined) return;
  vm.stack.routine?.namespace.define('_', value);
  echo(vm, value);
}
