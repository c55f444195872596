// A parsed regular expression.

import type { CharSet } from './characters/char-set';

/** A number, or a name that one or more groups have. */
export type GroupName = number | string;

export type Verb = 'accept' | 'commit' | 'prune' | 'skip' | 'then' | 'mark';

export interface Look {
  readonly kind: 'look';
  readonly behind: boolean;
  readonly negated: boolean;
  /** Otherwise a later failure backtracks into it. */
  readonly isAtomic: boolean;
  readonly body: Node;
}

export interface Repeat {
  readonly kind: 'repeat';
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
  readonly body: Node;
}

/** What a conditional group asks. `R1` means the group of that name if there is one, and else a call of group 1. */
export type Test =
  | Look
  | { readonly kind: 'isSet'; readonly group: GroupName }
  | { readonly kind: 'isCalled'; readonly group: GroupName | undefined; readonly spelling: string }
  | { readonly kind: 'constant'; readonly holds: boolean };

export type Node =
  | { readonly kind: 'character'; readonly set: CharSet }
  /** Of no width, spelt for JavaScript. */
  | { readonly kind: 'assertion'; readonly source: string }
  /** A line break or a grapheme, which is taken whole or not at all. Spelt for JavaScript. */
  | { readonly kind: 'lineBreak' | 'grapheme'; readonly source: string; readonly first: CharSet }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Node[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: Node }
  | { readonly kind: 'atomic' | 'scriptRun'; readonly body: Node }
  | Look
  | Repeat
  | { readonly kind: 'reference'; readonly group: GroupName; readonly folding: Folding }
  | { readonly kind: 'call'; readonly group: GroupName }
  | { readonly kind: 'condition'; readonly test: Test; readonly yes: Node; readonly no: Node }
  | { readonly kind: 'verb'; readonly verb: Verb; readonly name: string }
  /** `\K` and `\G` */
  | { readonly kind: 'keep' | 'searchStart' };

/** Which letters equal their other case. */
export type Folding = 'none' | 'ascii' | 'unicode';

export interface Tree {
  readonly root: Node;
  /** By number; the first is the whole pattern. */
  readonly groups: readonly Node[];
  readonly names: ReadonlyMap<string, readonly number[]>;
  readonly options: SearchOptions;
}

export interface SearchOptions {
  readonly isAnchored: boolean;
  readonly refusesEmpty: 'never' | 'atStart' | 'always';
  /** Tries even the places where no match can start, which a verb can tell. */
  readonly triesEveryStart: boolean;
  /** Never moves on to the middle of a CR LF. */
  readonly skipsCrLf: boolean;
}

/** The text of the whole match and of each group that took part, and the offset of the match. */
export type Match = readonly (string | undefined)[] & { readonly 0: string; readonly index: number };

export const NOTHING: Node = { kind: 'sequence', parts: [] };
export const FAILURE: Node = { kind: 'assertion', source: '(?!)' };
export const TEXT_START: Node = { kind: 'assertion', source: '^' };
export const TEXT_END: Node = { kind: 'assertion', source: '$' };

export function groupsNamed({ names }: Pick<Tree, 'names'>, group: GroupName): readonly number[] {
  return typeof group === 'number' ? [group] : (names.get(group) ?? []);
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'condition') return [node.test.kind === 'look' ? node.test : NOTHING, node.yes, node.no];
  return 'parts' in node ? node.parts : 'body' in node ? [node.body] : [];
}

/** Whether the node or one inside it passes the test. */
export function contains(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test));
}

export const isVerb = (node: Node): boolean => node.kind === 'verb';
const isAccept = (node: Node): boolean => node.kind === 'verb' && node.verb === 'accept';

export type Width = readonly [min: number, max: number];
const ANY_WIDTH: Width = [0, Infinity];
const either = ([a, b]: Width, [c, d]: Width): Width => [Math.min(a, c), Math.max(b, d)];

/** The fewest and the most characters that the node can match. `ofGroup` knows that of a reference or a call. */
export function widthOf(node: Node, ofGroup: (group: GroupName) => Width = () => ANY_WIDTH): Width {
  switch (node.kind) {
    case 'character':
      return [1, 1];
    case 'lineBreak':
      return [1, 2];
    case 'grapheme':
      return [1, Infinity];
    case 'sequence': {
      let [min, max] = [0, 0];
      for (const part of node.parts) {
        if (isAccept(part)) break;
        const [least, most] = widthOf(part, ofGroup);
        [min, max] = [min + least, max + most];
      }
      return [min, max];
    }
    case 'choice':
      return node.parts.map((part) => widthOf(part, ofGroup)).reduce(either);
    case 'condition':
      if (node.test.kind === 'constant') return widthOf(node.test.holds ? node.yes : node.no, ofGroup);
      return either(widthOf(node.yes, ofGroup), widthOf(node.no, ofGroup));
    case 'group':
    case 'atomic':
    case 'scriptRun':
      return widthOf(node.body, ofGroup);
    case 'repeat': {
      const [min, max] = widthOf(node.body, ofGroup);
      return [min * node.min, max && node.max && max * node.max];
    }
    case 'reference':
    case 'call':
      return ofGroup(node.group);
    default:
      return [0, 0];
  }
}

export const mayBeEmpty = (node: Node): boolean => widthOf(node)[0] === 0;

/** False if, wherever the node can match both nothing and something, it tries the something first. */
export function mayPreferEmpty(node: Node): boolean {
  if (!mayBeEmpty(node)) return contains(node, (inner) => inner.kind === 'keep' || isAccept(inner));
  switch (node.kind) {
    case 'look':
    case 'assertion':
    case 'reference':
      return false;
    case 'choice':
      return node.parts.slice(0, -1).some(mayBeEmpty) || node.parts.some(mayPreferEmpty);
    case 'repeat':
      return node.lazy || mayPreferEmpty(node.body);
    case 'sequence':
    case 'group':
      return childrenOf(node).some(mayPreferEmpty);
    default:
      return true;
  }
}
