// Blade has no regex literal: a string such as '/a+/i' is taken for a pattern by its looks. This tells which strings
// are patterns, and compiles each of them once.

import { Dict } from '../../../vm/values/dict';
import { Shape, type Key } from '../../../vm/values/shape';
import { unitsAt } from '../../../vm/values/char-index';
import type { Value } from '../../../vm/values/value';
import { backtracker } from './backtracker';
import { parsePattern } from './syntax';
import { translate } from './translate';
import { mayExplode, type Match, type Search, type Tree } from './tree';

export class Pattern {
  readonly search: Search;
  readonly groupCount: number;
  /** In alphabetical order, as results list them. */
  readonly names: readonly string[];
  private readonly tree: Tree;
  private isExplosive: boolean | undefined = undefined;
  private readonly shapes: (Shape | undefined)[] = [];

  constructor(
    source: string,
    readonly modifiers: string,
  ) {
    const anchored = modifiers.includes('A');
    this.tree = parsePattern(source, modifiers);
    this.search = translate(this.tree, anchored) ?? backtracker(this.tree, anchored);
    this.groupCount = this.tree.groups.length - 1;
    this.names = [...this.tree.names.keys()].sort();
  }

  get mayExplode(): boolean {
    return (this.isExplosive ??= mayExplode(this.tree.root));
  }

  /** Calls `visit` with each match, from left to right. */
  each(text: string, offset: number, visit: (match: Match) => void): void {
    for (let match; offset <= text.length && (match = this.search(text, offset));) {
      visit(match);
      offset = match.index + match[0].length;
      if (match[0] === '') offset += unitsAt(text, offset);
    }
  }

  /** A group that took no part is ''. */
  group(match: Match, key: Key): string {
    if (typeof key === 'number') return match[key] ?? '';
    const taken = this.tree.names.get(String(key))?.find((index) => match[index] !== undefined);
    return taken === undefined ? '' : (match[taken] ?? '');
  }

  /** A dictionary with a value for the first `count` numbers, counting 0, and for every name. */
  result(count: number, valueOf: (key: Key) => Value): Dict {
    const shape = (this.shapes[count] ??= Shape.of([...Array(count).keys(), ...this.names]));
    const values: Value[] = [];
    for (const key of shape.keys) values.push(valueOf(key));
    return new Dict(shape, values);
  }
}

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

function compiler(extraModifiers: string): (text: string) => Pattern | undefined {
  const cache = new Map<string, Pattern>();
  return (text) => {
    if (text.length < 3) return undefined;
    let pattern = cache.get(text);
    const parts = pattern === undefined && DELIMITER.test(text) ? split(text) : undefined;
    if (parts !== undefined) {
      if (cache.size >= MAX_CACHED) cache.clear();
      cache.set(text, (pattern = new Pattern(parts[0], parts[1] + extraModifiers)));
    }
    return pattern;
  };
}

/** `undefined` for plain text. */
export const patternOf = compiler('');
export const multilinePatternOf = compiler('m');
