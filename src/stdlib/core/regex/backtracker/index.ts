// Searches with the patterns that V8 cannot express, such as recursion and verbs, or might never finish.
//
// A search that goes back too often starts again with a program that remembers its dead ends, whose time is linear in the
// text. Where more than the place decides a failure, as with a reference, it goes on up to a limit, as PCRE2 does.

import { countStep } from '../../../../vm/limits';
import { unitsAt } from '../../../../vm/values/char-index';
import { firstOf, type Next } from '../lookahead';
import {
  childrenOf,
  contains,
  TEXT_START,
  widthOf,
  type Match,
  type Node,
  type SearchOptions,
  type Tree,
} from '../tree';
import { compile } from './compiler';
import { Matcher } from './matcher';
import { matchLimit } from './memory';
import { allows, stepBack } from './text';

/** How often a whole search may go back before it tries harder, and how often one attempt may then. */
const [PATIENCE, MATCH_LIMIT] = [20_000, 20_000_000];

function dependsOnHistory(node: Node): boolean {
  if (node.kind === 'condition') return node.test.kind !== 'look' && node.test.kind !== 'constant';
  if (node.kind !== 'look') return ['reference', 'call', 'verb', 'scriptRun'].includes(node.kind);
  const isVariable = (part: Node): boolean => widthOf(part)[0] !== widthOf(part)[1];
  return (
    !node.isAtomic || (node.behind && (node.body.kind === 'choice' ? node.body.parts : [node.body]).some(isVariable))
  );
}

function startsAnchored(node: Node): boolean {
  if (node.kind === 'choice') return node.parts.every(startsAnchored);
  if (node.kind === 'sequence' || node.kind === 'group') return childrenOf(node).slice(0, 1).some(startsAnchored);
  return node === TEXT_START || node.kind === 'searchStart';
}

/** Characters that are in every match. */
function requiredIn(node: Node): number[] {
  if (node.kind === 'character') return node.set.single === undefined ? [] : [node.set.single];
  const isPassed = ['sequence', 'group', 'atomic'].includes(node.kind) || (node.kind === 'repeat' && node.min > 0);
  return isPassed ? childrenOf(node).flatMap(requiredIn) : [];
}

/** PCRE2 looks past a verb at the start for a literal character, and for no other set. That shows in the result. */
function startOf({ root, options }: Tree): Next {
  if (options.triesEveryStart) return undefined;
  const beyondVerbs = firstOf(root, undefined, true);
  return firstOf(root, undefined) ?? (beyondVerbs?.isLiteral === true ? beyondVerbs : undefined);
}

export class Backtracker {
  private readonly quick: Matcher;
  private thorough: Matcher | undefined = undefined;
  private readonly start: Next;
  private readonly startFinder: RegExp | undefined;
  private readonly isAnchored: boolean;

  /** `patience` is for tests, which try both programs on everything. */
  constructor(
    private readonly tree: Tree,
    private readonly patience = PATIENCE,
  ) {
    this.quick = new Matcher(compile(tree, false));
    this.start = startOf(tree);
    this.startFinder = this.start && new RegExp(this.start.source, 'gu');
    this.isAnchored = tree.options.isAnchored || startsAnchored(tree.root);
  }

  search(text: string, offset: number): Match | null {
    return this.find(text, offset, this.isAnchored, this.tree.options.refusesEmpty) ?? null;
  }

  /** `undefined` where it would have to try harder. */
  searchIfEasy(text: string, offset: number): Match | null | undefined {
    return this.find(text, offset, this.isAnchored, this.tree.options.refusesEmpty, true);
  }

  /** A match that starts at the offset and is not an empty one there. */
  searchAgain(text: string, offset: number): Match | null {
    return this.find(text, offset, true, this.tree.options.refusesEmpty === 'always' ? 'always' : 'atStart') ?? null;
  }

  private find(
    text: string,
    offset: number,
    isAnchored: boolean,
    refusesEmpty: SearchOptions['refusesEmpty'],
    givesUp = false,
  ): Match | null | undefined {
    let matcher = this.quick;
    let isPatient = true;
    matcher.begin(text, offset, refusesEmpty);
    matcher.fuel = this.patience;
    try {
      for (let at = isAnchored ? offset : this.nextStart(text, offset); at <= text.length;) {
        countStep();
        if (!isPatient) matcher.fuel = MATCH_LIMIT;
        const outcome = matcher.attempt(at);
        if (outcome === 'matched') return matcher.match;
        if (outcome === 'exhausted') {
          if (givesUp) return undefined;
          if (!isPatient) throw matchLimit();
          if (this.lacksRequired(text, at)) break;
          isPatient = false;
          matcher.end();
          (matcher = this.thorough ??= this.makeThorough()).begin(text, offset, refusesEmpty);
        } else if (outcome === 'abandoned' || isAnchored || at === text.length) {
          break;
        } else {
          at = this.nextStart(text, this.after(text, at, matcher.skipTo));
        }
      }
      return null;
    } finally {
      matcher.end();
    }
  }

  private after(text: string, at: number, skipTo: number): number {
    const next = skipTo > at ? skipTo : at + unitsAt(text, at);
    return this.tree.options.skipsCrLf && text.startsWith('\r\n', next - 1) ? next + 1 : next;
  }

  /** Past the end if there is none. */
  private nextStart(text: string, at: number): number {
    const { startFinder } = this;
    if (startFinder === undefined || allows(this.start, text, at)) return at;
    startFinder.lastIndex = at;
    return startFinder.test(text) ? stepBack(text, startFinder.lastIndex) : text.length + 1;
  }

  private lacksRequired(text: string, at: number): boolean {
    const { root } = this.tree;
    if (contains(root, (node) => node.kind === 'verb' && node.verb === 'accept')) return false;
    return requiredIn(root).some((code) => !text.includes(String.fromCodePoint(code), at));
  }

  private makeThorough(): Matcher {
    const { tree } = this;
    const canRemember = !contains(tree.root, dependsOnHistory) && tree.options.refusesEmpty !== 'always';
    const isMoved = contains(tree.root, (node) => node.kind === 'keep');
    return canRemember && !isMoved ? new Matcher(compile(tree, true)) : this.quick;
  }
}
