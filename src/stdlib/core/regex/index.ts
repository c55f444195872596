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

function compiler(extraModifiers: string): (vm: Vm, text: string) => Pattern | undefined {
  const cache = new Map<string, Pattern>();
  return (vm, text) => {
    if (text.length < 3) return undefined;
    let pattern = cache.get(text);
    const parts = pattern === undefined && DELIMITER.test(text) ? split(text) : undefined;
    if (parts !== undefined) {
      if (cache.size >= MAX_CACHED) cache.clear();
      // A run that is past its time must stop here, and not be cut off with the code half loaded.
      vm.host.poll?.();
      const compiled = require('./pattern') as typeof patterns;
      cache.set(text, (pattern = new compiled.Pattern(parts[0], parts[1] + extraModifiers)));
    }
    return pattern;
  };
}

/** `undefined` for plain text. */
export const patternOf = compiler('');
export const multilinePatternOf = compiler('m');
