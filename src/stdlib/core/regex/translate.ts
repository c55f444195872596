// Turns a pattern into a JavaScript RegExp, where that matches exactly what PCRE2 would.

import { groupsNamed, mayBeEmpty, mayPreferEmpty, type Node, type Repeat, type Tree } from './tree';

/** What lies between a node and the root. */
interface Surroundings {
  /** The groups that are sure to have matched by now. */
  readonly certain: Set<number>;
  readonly loops: boolean;
  /** The node may take no part in one turn of a loop around it. */
  readonly skippedInTurn: boolean;
  /** JavaScript matches a lookbehind from right to left. */
  readonly isBackwards: boolean;
}

const mayBeSkipped = (around: Surroundings): Surroundings => ({
  ...around,
  certain: new Set(around.certain),
  skippedInTurn: around.loops,
});

class Translator {
  isFaithful = true;
  private groupCount = 0;

  constructor(private readonly tree: Tree) {}

  spell(node: Node, around: Surroundings): string {
    switch (node.kind) {
      case 'character':
        return node.set.source;
      case 'assertion':
      case 'lineBreak':
        return node.source;
      case 'sequence':
        return node.parts.map((part) => this.spell(part, around)).join('');
      case 'choice':
        return `(?:${node.parts.map((part) => this.spell(part, mayBeSkipped(around))).join('|')})`;
      case 'look': {
        this.require(node.isAtomic);
        const inside = { ...(node.negated ? mayBeSkipped(around) : around), isBackwards: node.behind };
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${this.spell(node.body, inside)})`;
      }
      case 'repeat':
        return this.repeat(node, around);
      case 'atomic':
        return this.possessive(node.body, around);
      case 'group': {
        // JavaScript forgets a group at each turn of a loop, and never gives two groups one number.
        this.require(
          !around.skippedInTurn && !(around.loops && around.isBackwards) && node.index === ++this.groupCount,
        );
        const body = this.spell(node.body, around);
        around.certain.add(node.index);
        return `(${body})`;
      }
      case 'reference': {
        // In JavaScript a reference to a group that took no part matches; in PCRE2 it fails.
        const [index, ...namesakes] = groupsNamed(this.tree, node.group);
        this.require(around.certain.has(index) && namesakes.length === 0);
        this.require(node.folding === 'none' && !around.isBackwards);
        return `(?:\\${index})`;
      }
      default:
        this.require(false);
        return '';
    }
  }

  private require(condition: boolean): void {
    this.isFaithful &&= condition;
  }

  private repeat({ min, max, lazy, body }: Repeat, around: Surroundings): string {
    const inside = { ...(min === 0 ? mayBeSkipped(around) : around), loops: around.loops || max > 1 };
    const groupsBefore = this.groupCount;
    const source = this.spell(body, inside);
    // JavaScript refuses an optional turn that matches nothing, where PCRE2 takes it.
    if (min < max && mayBeEmpty(body)) {
      if (max === 1) return lazy ? `(?:|${source})` : `(?:${source}|)`;
      this.require(this.groupCount === groupsBefore && !mayPreferEmpty(body));
    }
    return `(?:${source}){${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`;
  }

  /** Only a run of one set can do without an atomic group: it must stop where the set does. */
  private possessive(node: Node, around: Surroundings): string {
    const isRun = node.kind === 'repeat' && node.body.kind === 'character' && node.max === Infinity && !node.lazy;
    this.require(isRun && !around.isBackwards);
    return isRun ? `${this.spell(node, around)}(?!${this.spell(node.body, around)})` : '';
  }
}

/** `undefined` if the pattern needs the backtracker. */
export function translate(tree: Tree): string | undefined {
  if (tree.options.refusesEmpty !== 'never' || tree.options.skipsCrLf) return undefined;
  const translator = new Translator(tree);
  const outside = { certain: new Set<number>(), loops: false, skippedInTurn: false, isBackwards: false };
  const source = translator.spell(tree.root, outside);
  return translator.isFaithful ? source : undefined;
}
