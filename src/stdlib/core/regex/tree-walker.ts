// Matches by walking a pattern's tree. That is slow, but needs no preparing, and compiling a pattern takes many times
// as long as one search of a short text. So a pattern is walked until it has taken as many steps as compiling would.

import { unitsAt } from '../../../vm/values/char-index';
import { NO_MATCH, stepBack } from './backtracker/text';
import type { CharSet } from './characters/char-set';
import { mayBeEmpty, type Match, type Node, type Repeat, type Tree } from './tree';

const STEPS_WORTH_COMPILING = 600;

/**
 * What is left to match: the parts of a sequence from `from` on, the end of a group that began at the offset `from`,
 * or the turns of a repeat after `from` of them.
 */
interface Rest {
  readonly node: Node;
  readonly from: number;
  readonly outer: Rest | undefined;
}

/** The parser spells only a few. */
const assertions = new Map<string, RegExp>();

function holds(source: string, text: string, at: number): boolean {
  let assertion = assertions.get(source);
  if (assertion === undefined) assertions.set(source, (assertion = new RegExp(source, 'uy')));
  assertion.lastIndex = at;
  return assertion.test(text);
}

/** The plain text that every match starts with. */
function prefixOf(node: Node): string {
  if (node.kind === 'group') return prefixOf(node.body);
  let prefix = '';
  for (const part of node.kind === 'sequence' ? node.parts : [node]) {
    if (part.kind === 'assertion') continue;
    const code = part.kind === 'character' ? part.set.single : undefined;
    // Half of a pair could be found inside a whole one.
    if (code === undefined || code >= 0xd800) return part.kind === 'group' ? prefix + prefixOf(part) : prefix;
    prefix += String.fromCharCode(code);
  }
  return prefix;
}

export class TreeWalker {
  private knownPrefix: string | undefined = undefined;
  private steps: number;
  private text = '';
  private groups: (string | undefined)[] = [];

  constructor(private readonly tree: Tree) {
    const { refusesEmpty, skipsCrLf } = tree.options;
    this.steps = refusesEmpty === 'never' && !skipsCrLf ? STEPS_WORTH_COMPILING : 0;
  }

  /** With one, a search costs few steps however long the text is. */
  get prefix(): string {
    return (this.knownPrefix ??= prefixOf(this.tree.root));
  }

  /** `undefined` once the steps have run out, or at a kind of node that it does not know. */
  search(text: string, offset: number): Match | null | undefined {
    const { root, groups, options } = this.tree;
    this.groups = groups.map(() => undefined);
    this.text = text;
    let start = offset;
    let end = this.walk(root, start, undefined);
    while (end === NO_MATCH && this.steps > 0 && !options.isAnchored && start < text.length) {
      start = text.indexOf(this.prefix, start + unitsAt(text, start));
      if (start < 0) break;
      end = this.walk(root, start, undefined);
    }
    this.text = '';
    if (this.steps <= 0) return undefined;
    if (end === NO_MATCH) return null;
    const match = this.groups as { 0: string; index: number } & (string | undefined)[];
    match[0] = text.slice(start, end);
    match.index = start;
    return match;
  }

  /** Gives where the whole match ends. */
  private walk(node: Node, at: number, rest: Rest | undefined): number {
    if (--this.steps <= 0) return NO_MATCH;
    switch (node.kind) {
      case 'character':
        return this.has(node.set, at) ? this.goOn(at + unitsAt(this.text, at), rest) : NO_MATCH;
      case 'assertion':
        return holds(node.source, this.text, at) ? this.goOn(at, rest) : NO_MATCH;
      case 'sequence':
        return this.goOn(at, { node, from: 0, outer: rest });
      case 'group':
        return this.walk(node.body, at, { node, from: at, outer: rest });
      case 'choice':
        return node.parts.reduce((end, part) => (end === NO_MATCH ? this.walk(part, at, rest) : end), NO_MATCH);
      case 'repeat':
        if (node.body.kind === 'character') return this.run(node, node.body.set, at, rest);
        return mayBeEmpty(node.body) ? this.giveUp() : this.turn(node, 0, at, rest);
      default:
        return this.giveUp();
    }
  }

  private goOn(at: number, rest: Rest | undefined): number {
    if (rest === undefined) return at;
    const { node, from, outer } = rest;
    if (node.kind === 'sequence') {
      if (from === node.parts.length) return this.goOn(at, outer);
      return this.walk(node.parts[from], at, { node, from: from + 1, outer });
    }
    if (node.kind === 'repeat') return this.turn(node, from, at, outer);
    const end = this.goOn(at, outer);
    // A group is noted on the way back from a match, so that nothing need be undone. Its last turn comes first.
    if (end !== NO_MATCH && node.kind === 'group') this.groups[node.index] ??= this.text.slice(from, at);
    return end;
  }

  private turn(node: Repeat, taken: number, at: number, outer: Rest | undefined): number {
    const mayEnd = taken >= node.min;
    let end = mayEnd && node.lazy ? this.goOn(at, outer) : NO_MATCH;
    if (end === NO_MATCH && taken < node.max) end = this.walk(node.body, at, { node, from: taken + 1, outer });
    return end === NO_MATCH && mayEnd && !node.lazy ? this.goOn(at, outer) : end;
  }

  private run({ min, max, lazy }: Repeat, set: CharSet, at: number, rest: Rest | undefined): number {
    let count = 0;
    for (; count < (lazy ? min : max) && this.has(set, at) && --this.steps > 0; count++) at += unitsAt(this.text, at);
    while (count >= min && --this.steps > 0) {
      const end = this.goOn(at, rest);
      if (end !== NO_MATCH || (lazy && (count === max || !this.has(set, at)))) return end;
      at = lazy ? at + unitsAt(this.text, at) : stepBack(this.text, at);
      count += lazy ? 1 : -1;
    }
    return NO_MATCH;
  }

  private has(set: CharSet, at: number): boolean {
    return at < this.text.length && set.search(this.text.codePointAt(at) ?? 0);
  }

  private giveUp(): number {
    this.steps = 0;
    return NO_MATCH;
  }
}
