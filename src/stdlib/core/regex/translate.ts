// Turns a pattern into a JavaScript RegExp, where that matches exactly what PCRE would.

import { groupsNamed, widthOf, type Node, type Search, type Tree } from './tree';

/** What lies between a node and the root. */
interface Surroundings {
  /** An alternative or an optional repeat: the node may take no part in a match. */
  readonly optional: boolean;
  /** Any repeat. */
  readonly repeated: boolean;
  readonly loops: boolean;
  /** The node may take no part in one turn of a repeat around it. */
  readonly skippedInTurn: boolean;
}

/** `undefined` if the pattern needs the backtracker. */
export function translate(tree: Tree, anchored: boolean): Search | undefined {
  const certainGroups = new Set<number>();
  const seenGroups = new Set<number>();
  const caseFoldings = new Set<boolean>();
  const obstacles: Node[] = [];

  const mayBeSkipped = (around: Surroundings): Surroundings => ({
    ...around,
    optional: true,
    skippedInTurn: around.loops,
  });
  const spell = (node: Node, around: Surroundings): string => {
    switch (node.kind) {
      case 'character':
        if (node.foldsCase !== undefined) caseFoldings.add(node.foldsCase);
        return node.source;
      case 'assertion':
        return node.source;
      case 'sequence':
        return node.parts.map((part) => spell(part, around)).join('');
      case 'choice':
        return `(?:${node.parts.map((part) => spell(part, mayBeSkipped(around))).join('|')})`;
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${spell(node.body, node.negated ? mayBeSkipped(around) : around)})`;
      case 'repeat': {
        const inside = { ...(node.min === 0 ? mayBeSkipped(around) : around), repeated: true };
        const body = spell(node.body, { ...inside, loops: around.loops || node.max > 1 });
        return `(?:${body}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
      }
      case 'group': {
        // JavaScript forgets a group at each turn of a repeat, and refuses a turn that matches nothing.
        if (around.skippedInTurn || (around.repeated && widthOf(node)[0] === 0) || seenGroups.has(node.index)) {
          obstacles.push(node);
        }
        seenGroups.add(node.index);
        const body = spell(node.body, around);
        if (!around.optional) certainGroups.add(node.index);
        return `(${body})`;
      }
      case 'reference': {
        // In JavaScript a reference to a group that took no part matches; in PCRE it fails.
        const [index, ...namesakes] = groupsNamed(tree, node.group);
        if (!certainGroups.has(index) || namesakes.length > 0 || node.ignoresCase) obstacles.push(node);
        return `(?:\\${index})`;
      }
      default:
        obstacles.push(node);
        return '';
    }
  };

  const source = spell(tree.root, { optional: false, repeated: false, loops: false, skippedInTurn: false });
  if (obstacles.length > 0 || caseFoldings.size > 1) return undefined;
  const expression = new RegExp(source, `u${anchored ? 'y' : 'g'}${caseFoldings.has(true) ? 'i' : ''}`);
  return (text, offset) => {
    expression.lastIndex = offset;
    return expression.exec(text);
  };
}
