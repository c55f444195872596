// Tells which patterns could keep V8 searching for ever. It has no limit on backtracking, so it is not given those.
//
// The time doubles with each character when a loop can match one text in two ways, as in `(a+)+` or `(a|ab|b)*`, and
// something after it can fail. To find out, the loop is laid out as an automaton with a state for each character of the
// pattern, and two walks are made over it in step, to see whether they can part and meet again.

import { CharSet } from './characters/char-set';
import { firstOf, followersOf, type Next } from './lookahead';
import { childrenOf, contains, mayBeEmpty, type Node, type Repeat } from './tree';

/** A repeat of so few turns multiplies the ways by little. */
const FEW_TURNS = 3;
/** Larger counts behave like this one. */
const MAX_UNROLLED = 8;
/** A loop that takes more work to judge is taken to be ambiguous. */
const MAX_WORK = 100_000;
/** The time is a power of the length when repeats vie for the same text. See `rivalry`. */
const [MAX_RIVALRY, FEWEST_RIVALS] = [10, 4];

interface State {
  readonly id: number;
  readonly set: CharSet;
  /** A state is here twice if it can be reached in two ways. */
  readonly next: State[];
}

interface Fragment {
  readonly first: readonly State[];
  readonly last: readonly State[];
  readonly mayBeEmpty: boolean;
}

const EMPTY: Fragment = { first: [], last: [], mayBeEmpty: true };

class Automaton {
  private readonly states: State[] = [];
  private work = 0;
  private hasTwoEmptyWays = false;

  static isAmbiguous(loop: Repeat): boolean {
    const automaton = new Automaton();
    automaton.looped(automaton.build(loop.body));
    return automaton.hasTwoEmptyWays || automaton.isTooLarge || automaton.walksMeetAgain();
  }

  private get isTooLarge(): boolean {
    return this.work > MAX_WORK;
  }

  private build(node: Node): Fragment {
    if (this.isTooLarge) return EMPTY;
    switch (node.kind) {
      case 'character':
        return this.single(node.set);
      case 'lineBreak':
        return this.single(node.first);
      case 'reference':
        return this.single(CharSet.ANY);
      case 'sequence':
        return node.parts.reduce((before, part) => this.joined(before, this.build(part)), EMPTY);
      case 'choice':
        return this.either(node.parts.map((part) => this.build(part)));
      case 'group':
      case 'atomic':
        return this.build(node.body);
      case 'repeat':
        return this.unrolled(node);
      default:
        return EMPTY;
    }
  }

  private single(set: CharSet): Fragment {
    const state = { id: this.work++, set, next: [] };
    this.states.push(state);
    return { first: [state], last: [state], mayBeEmpty: false };
  }

  private link(from: readonly State[], to: readonly State[]): void {
    this.work += from.length * to.length;
    if (!this.isTooLarge) for (const state of from) for (const target of to) state.next.push(target);
  }

  private joined(a: Fragment, b: Fragment): Fragment {
    this.link(a.last, b.first);
    return {
      first: a.mayBeEmpty ? [...a.first, ...b.first] : a.first,
      last: b.mayBeEmpty ? [...a.last, ...b.last] : b.last,
      mayBeEmpty: a.mayBeEmpty && b.mayBeEmpty,
    };
  }

  private either(parts: readonly Fragment[]): Fragment {
    const emptyWays = parts.filter((part) => part.mayBeEmpty).length;
    this.hasTwoEmptyWays ||= emptyWays > 1;
    const [first, last] = [parts.flatMap((part) => part.first), parts.flatMap((part) => part.last)];
    return { first, last, mayBeEmpty: emptyWays > 0 };
  }

  private looped(body: Fragment): Fragment {
    this.link(body.last, body.first);
    return body;
  }

  private unrolled({ min, max, body }: Repeat): Fragment {
    let whole = EMPTY;
    for (let turn = Math.min(min, MAX_UNROLLED); turn > 0; turn--) whole = this.joined(whole, this.build(body));
    if (max === min) return whole;
    const rest = max === min + 1 ? this.build(body) : this.looped(this.build(body));
    return this.joined(whole, this.either([rest, EMPTY]));
  }

  private walksMeetAgain(): boolean {
    const pairs = this.states.map((state) => [state, state]);
    const seen = new Set<number>();
    for (const [a, b] of pairs) {
      this.work += a.next.length * b.next.length;
      if (this.isTooLarge) return true;
      for (const [index, left] of a.next.entries()) {
        for (const right of a === b ? b.next.slice(index + 1) : b.next) {
          if (left === right) return true;
          const key = Math.min(left.id, right.id) * MAX_WORK + Math.max(left.id, right.id);
          if (!seen.has(key) && left.set.overlaps(right.set)) pairs.push([left, right]);
          seen.add(key);
        }
      }
    }
    return false;
  }
}

const isVariable = (node: Node): node is Repeat => node.kind === 'repeat' && node.min < node.max;
const hasWays = (node: Node): boolean => node.kind === 'choice' || isVariable(node);

function cannotFail(node: Node): boolean {
  if (node.kind === 'repeat') return node.min === 0 || cannotFail(node.body);
  if (node.kind === 'choice') return node.parts.some(cannotFail);
  return (node.kind === 'sequence' || node.kind === 'group') && childrenOf(node).every(cannotFail);
}

function hasExplosiveLoop(node: Node, mayFailAfter: boolean, isInLoop: boolean): boolean {
  if (node.kind === 'character') return false;
  if (node.kind === 'look') return hasExplosiveLoop(node.body, false, isInLoop);
  if (node.kind === 'sequence') {
    const lastToFail = node.parts.findLastIndex((part) => !cannotFail(part));
    return node.parts.some((part, index) => hasExplosiveLoop(part, mayFailAfter || index < lastToFail, isInLoop));
  }
  if (node.kind !== 'repeat') return childrenOf(node).some((child) => hasExplosiveLoop(child, mayFailAfter, isInLoop));
  const mayFail = mayFailAfter || node.min > 1;
  const loops = node.max > (isInLoop ? 1 : FEW_TURNS);
  if (loops && mayFail && contains(node.body, hasWays) && Automaton.isAmbiguous(node)) return true;
  return hasExplosiveLoop(node.body, mayFail, isInLoop || node.max > 1);
}

/**
 * Counts the repeats and choices that could leave text to what follows them, and twice if that is a repeat.
 * Three such repeats in a row are common, as in `\s*(.*?)\s*`; four are too many.
 */
function rivalry(node: Node, after: Next, isBeforeRepeat: boolean): number {
  const vies = (a: Next, b: Next): boolean => a !== undefined && b !== undefined && a.overlaps(b);
  const inner = (child: Node): number => rivalry(child, after, isBeforeRepeat);
  switch (node.kind) {
    case 'sequence': {
      const followers = followersOf(node.parts, after);
      const isRepeatAt = (index: number): boolean =>
        index < node.parts.length ? contains(node.parts[index], isVariable) : isBeforeRepeat;
      const scores = node.parts.map((part, index) => rivalry(part, followers[index], isRepeatAt(index + 1)));
      const isChained = scores.some((_, index) => index >= 2 && Math.min(...scores.slice(index - 2, index + 1)) >= 2);
      return isChained ? Infinity : scores.reduce((sum, score) => sum + score, 0);
    }
    case 'choice': {
      const [first, ...others] = node.parts.slice(0, MAX_UNROLLED).map((part) => firstOf(part, after));
      const own = others.some((other) => vies(first, other)) ? 1 / 2 : 0;
      return node.parts.reduce((most, part) => Math.max(most, inner(part)), 0) + own;
    }
    case 'repeat': {
      const own = isVariable(node) && !mayBeEmpty(node.body) && vies(firstOf(node.body, after), after);
      const weight = (isBeforeRepeat ? 2 : 1) * (node.max === node.min + 1 ? 1 / 4 : 1);
      return (node.max && inner(node.body) * Math.min(node.max, FEW_TURNS)) + (own ? weight : 0);
    }
    default:
      return childrenOf(node).reduce((sum, child) => sum + inner(child), 0);
  }
}

function countWays(node: Node): number {
  const inside = childrenOf(node).reduce((sum, child) => sum + countWays(child), 0);
  return Number(hasWays(node)) + inside * (node.kind === 'repeat' ? Math.min(node.max, FEW_TURNS) : 1);
}

export function mayExplode(root: Node): boolean {
  if (hasExplosiveLoop(root, false, false)) return true;
  return countWays(root) >= FEWEST_RIVALS && rivalry(root, CharSet.NONE, false) >= MAX_RIVALRY;
}

/** The power of the text's length that a search may cost because of repeats that follow each other. */
export function highestPower(root: Node): number {
  const rivals = Math.floor(Math.min(rivalry(root, CharSet.NONE, false), MAX_RIVALRY) / 2);
  return rivals === 0 ? 1 : rivals + 2;
}
