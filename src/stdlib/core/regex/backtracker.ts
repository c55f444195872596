// Matches the patterns that a JavaScript RegExp cannot express: recursion, conditions, atomic groups, `\K` and the like.
// It walks the tree with its pending steps and its untried choices on the heap, so long input needs no deep stack.

import { Fault } from '../../../vm/errors';
import { unitsAt } from '../../../vm/values/char-index';
import { groupsNamed, widthOf, type GroupName, type Match, type Node, type Search, type Tree } from './tree';

/** Steps for one attempt at one offset, as PCRE limits its own. */
const MATCH_LIMIT = 20_000_000;

/** A function gives false to backtrack. */
type Step = Node | (() => boolean);

interface Pending {
  readonly step: Step;
  readonly rest: Pending | undefined;
}

interface State {
  pending: Pending | undefined;
  at: number;
  /** A start and an end for each group, or -1. Never changed in place, since choices share it. */
  bounds: readonly number[];
}

export function backtracker(tree: Tree, anchored: boolean): Search {
  const leaves = new Map<Node, RegExp>();
  return (text, offset) => {
    for (let start = offset; start <= text.length; start += unitsAt(text, start)) {
      const match = new Attempt(tree, leaves, text, offset, start).run();
      if (match !== null || anchored) return match;
    }
    return null;
  };
}

class Attempt {
  private state: State;
  private readonly choices: State[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly leaves: Map<Node, RegExp>,
    private readonly text: string,
    private readonly searchStart: number,
    start: number,
  ) {
    const bounds = new Array<number>(tree.groups.length * 2).fill(-1).with(0, start);
    this.state = { pending: { step: tree.root, rest: undefined }, at: start, bounds };
  }

  run(): Match | null {
    for (let steps = 0; this.state.pending !== undefined; steps++) {
      if (steps > MATCH_LIMIT) throw new Fault('ValueError', 'regular expression match limit exceeded');
      const { step, rest } = this.state.pending;
      this.state.pending = rest;
      if (typeof step === 'function' ? step() : this.enter(step)) continue;
      const choice = this.choices.pop();
      if (choice === undefined) return null;
      this.state = choice;
    }
    const { at, bounds } = this.state;
    const groups = this.tree.groups.map((_, index) => this.textOf(index));
    return Object.assign(groups, { 0: this.text.slice(bounds[0], at), index: bounds[0] });
  }

  private textOf(group: GroupName): string | undefined {
    const { bounds } = this.state;
    const index = groupsNamed(this.tree, group).find((candidate) => bounds[candidate * 2 + 1] >= 0);
    return index === undefined ? undefined : this.text.slice(bounds[index * 2], bounds[index * 2 + 1]);
  }

  private before(steps: readonly Step[]): Pending | undefined {
    return steps.reduceRight((rest: Pending | undefined, step) => ({ step, rest }), this.state.pending);
  }

  private next(...steps: Step[]): true {
    this.state.pending = this.before(steps);
    return true;
  }

  /** What to try, from here, if everything after this fails. */
  private otherwise(...steps: Step[]): void {
    this.choices.push({ ...this.state, pending: this.before(steps) });
  }

  /** A step that drops the choices made from now until then. */
  private commit(): Step {
    const { length } = this.choices;
    return () => (this.choices.length = length) >= 0;
  }

  private update(change: Partial<State> | (() => Partial<State>)): Step {
    return () => {
      Object.assign(this.state, typeof change === 'function' ? change() : change);
      return true;
    };
  }

  private enter(node: Node): boolean {
    const { at, bounds } = this.state;
    switch (node.kind) {
      case 'character':
      case 'assertion': {
        let leaf = this.leaves.get(node);
        if (leaf === undefined) this.leaves.set(node, (leaf = new RegExp(node.source, node.foldsCase ? 'iuy' : 'uy')));
        leaf.lastIndex = at;
        const matches = leaf.test(this.text);
        this.state.at = leaf.lastIndex;
        return matches;
      }
      case 'sequence':
        this.state.pending = this.before(node.parts);
        return true;
      case 'choice':
        for (let index = node.parts.length - 1; index > 0; index--) this.otherwise(node.parts[index]);
        return this.next(node.parts[0]);
      case 'group': {
        const close = (): Partial<State> => ({
          bounds: this.state.bounds.toSpliced(node.index * 2, 2, at, this.state.at),
        });
        return this.next(node.body, this.update(close));
      }
      case 'atomic':
        return this.next(node.body, this.commit());
      case 'look': {
        const commit = this.commit();
        const body = node.behind ? () => this.lookBehind(node.body) : node.body;
        if (node.negated) this.otherwise();
        return this.next(body, commit, node.negated ? () => false : this.update({ at }));
      }
      case 'repeat':
        return this.repeat(node, 0);
      case 'reference': {
        const wanted = this.textOf(node.group);
        if (wanted === undefined) return false;
        const found = this.text.slice(at, (this.state.at += wanted.length));
        return node.ignoresCase ? found.toLowerCase() === wanted.toLowerCase() : found === wanted;
      }
      case 'recursion':
        return this.next(this.tree.groups[groupsNamed(this.tree, node.group)[0]], this.update({ bounds }));
      case 'isSet':
        return this.textOf(node.group) !== undefined;
      case 'condition': {
        const commit = this.commit();
        this.otherwise(node.no);
        return this.next(node.test, commit, node.yes);
      }
      case 'keep':
        return this.next(this.update({ bounds: bounds.with(0, at) }));
      case 'searchStart':
        return at === this.searchStart;
    }
  }

  /** Tries each start from which the body could end here. */
  private lookBehind(body: Node): boolean {
    const end = this.state.at;
    const [min, max] = widthOf(body);
    for (let at = Math.max(0, end - max * 2); at <= end - min; at++) {
      this.otherwise(this.update({ at }), body, () => this.state.at === end);
    }
    return false;
  }

  private repeat(node: Node & { kind: 'repeat' }, done: number): boolean {
    if (done >= node.max) return true;
    const { at } = this.state;
    const again = (): boolean => (this.state.at === at && done >= node.min) || this.repeat(node, done + 1);
    if (done < node.min) return this.next(node.body, again);
    if (node.lazy) {
      this.otherwise(node.body, again);
      return true;
    }
    this.otherwise();
    return this.next(node.body, again);
  }
}
