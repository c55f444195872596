// Blade has no regex literal: a string such as '/a+/i' is taken for a pattern by its looks. This tells which strings
// are patterns, and compiles each of them once. The rest of the folder loads with the first.

import type { Vm } from '../../../vm/vm';
import type * as patterns from './pattern';
import type { Pattern } from './pattern';

export type { Pattern };

const DELIMITER = /^[^\sA-Za-z\d\\\x80-\uffff]/;
const MODIFIERS = /^[imsxADUJug]*$/;
const MAX_CACHED = 1000;

function split(text: string): [source: string, modifiers: string] | undefined {
  const end = text.lastIndexOf(text[0]);
  let backslashes = 0;
  while (text[end - 1 - backslashes] === '\\') backslashes++;
  const modifiers = text.slice(end + 1);
  return end > 1 && backslashes % 2 === 0 && MODIFIERS.test(modifiers) ? [text.slice(1, end), modifiers] : undefined;
}

let engine: typeof patterns | undefined;

function loadEngine(vm: Vm): typeof patterns {
  // A run that is past its time must stop here, and not be cut off with the code half loaded.
  vm.host.poll?.();
  return require('./pattern') as typeof patterns;
}

/** When the newer patterns are too many, they become the older ones. So those in constant use stay compiled. */
class Cache {
  private newer = new Map<string, Pattern>();
  private older = new Map<string, Pattern>();

  constructor(private readonly extraModifiers: string) {}

  readonly patternOf = (vm: Vm, text: string): Pattern | undefined =>
    text.length < 3 ? undefined : (this.newer.get(text) ?? this.add(vm, text));

  private add(vm: Vm, text: string): Pattern | undefined {
    const pattern = this.older.get(text) ?? this.parse(vm, text);
    if (pattern === undefined) return undefined;
    if (this.newer.size >= MAX_CACHED) [this.older, this.newer] = [this.newer, new Map<string, Pattern>()];
    this.newer.set(text, pattern);
    return pattern;
  }

  private parse(vm: Vm, text: string): Pattern | undefined {
    const parts = DELIMITER.test(text) ? split(text) : undefined;
    return parts && new (engine ??= loadEngine(vm)).Pattern(parts[0], parts[1] + this.extraModifiers);
  }
}

/** `undefined` for plain text. */
export const { patternOf } = new Cache('');
export const multilinePatternOf = new Cache('m').patternOf;
