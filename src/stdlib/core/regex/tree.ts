// A parsed regular expression. Its leaves are already spelt for JavaScript, so both matchers share them.

/** A number, or a name that one or more groups have. */
export type GroupName = number | string;

export type Node =
  /** One character, or an assertion of no width. `foldsCase` asks for JavaScript's Unicode-aware `i`. */
  | { readonly kind: 'character' | 'assertion'; readonly source: string; readonly foldsCase?: boolean }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Node[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'look'; readonly behind: boolean; readonly negated: boolean; readonly body: Node }
  | { readonly kind: 'repeat'; readonly min: number; readonly max: number; readonly lazy: boolean; readonly body: Node }
  | { readonly kind: 'reference'; readonly group: GroupName; readonly ignoresCase: boolean }
  | { readonly kind: 'recursion' | 'isSet'; readonly group: GroupName }
  | { readonly kind: 'condition'; readonly test: Node; readonly yes: Node; readonly no: Node }
  /** `\K` and `\G` */
  | { readonly kind: 'keep' | 'searchStart' };

export interface Tree {
  readonly root: Node;
  /** By number; the first is the whole pattern. */
  readonly groups: readonly Node[];
  readonly names: ReadonlyMap<string, readonly number[]>;
}

/** The text of the whole match and of each group that took part, and the offset of the match. */
export type Match = readonly (string | undefined)[] & { readonly 0: string; readonly index: number };

export type Search = (text: string, offset: number) => Match | null;

export function groupsNamed({ names }: Pick<Tree, 'names'>, group: GroupName): readonly number[] {
  return typeof group === 'number' ? [group] : (names.get(group) ?? []);
}

/** The fewest and the most characters that the node can match. */
export function widthOf(node: Node): readonly [min: number, max: number] {
  switch (node.kind) {
    case 'character':
      return [1, 1];
    case 'sequence':
      return node.parts.map(widthOf).reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
    case 'choice':
      return node.parts.map(widthOf).reduce(([a, b], [c, d]) => [Math.min(a, c), Math.max(b, d)]);
    case 'group':
    case 'atomic':
      return widthOf(node.body);
    case 'repeat': {
      const [min, max] = widthOf(node.body);
      return [min * node.min, max && node.max && max * node.max];
    }
    case 'reference':
    case 'recursion':
    case 'condition':
      return [0, Infinity];
    default:
      return [0, 0];
  }
}

function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'condition') return [node.test, node.yes, node.no];
  return 'parts' in node ? node.parts : 'body' in node ? [node.body] : [];
}

function hasAlternatives(node: Node): boolean {
  return (
    node.kind === 'choice' || (node.kind === 'repeat' && node.min < node.max) || childrenOf(node).some(hasAlternatives)
  );
}

/** Whether a search might take a time that doubles with each character, as `(a+)+b` does. */
export function mayExplode(node: Node): boolean {
  const isAmbiguous = node.kind === 'repeat' && node.max > 1 && hasAlternatives(node.body);
  return isAmbiguous || node.kind === 'recursion' || childrenOf(node).some(mayExplode);
}
