// What `echo` writes.

import { toText } from './operators';
import { Bytes } from './values/bytes';
import { Dict } from './values/dict';
import { describe, formatBytes, type Spelling } from './values/display';
import { isList, type Value } from './values/value';
import type { Vm } from './vm';

const ECHOED_BYTES = 20;

const ESCAPES: Readonly<Record<string, string | undefined>> = { '\n': 'n', '\r': 'r', '\t': 't' };

/** Escaped, so that an item's end is plain to see and a line end does not break the row. */
function literal(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(
    new RegExp(`[\\\\${quote}\\n\\r\\t]|\\$(?=\\{)`, 'g'),
    (char) => `\\${ESCAPES[char] ?? char}`,
  );
  return quote + escaped + quote;
}

const AS_TYPED: Spelling = {
  item: literal,
  key: (text) => (/^(?!(true|false|nil)$)[A-Za-z_]\w*$/.test(text) ? text : literal(text)),
};

function echoed(vm: Vm, value: Value): string {
  if (typeof value === 'string' && vm.host.interactive) return value.includes("'") ? `"${value}"` : `'${value}'`;
  if (vm.quotesItems && (isList(value) || value instanceof Dict)) return describe(value, [], AS_TYPED);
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
