// Which characters can come next, so that a matcher need not try what is bound to fail.

import { CharSet } from './characters/char-set';
import { contains, FAILURE, isVerb, type Node } from './tree';

/** `undefined` where anything may come, or the end of the text. */
export type Next = CharSet | undefined;

export function eitherOf(sets: readonly Next[]): Next {
  return sets.every((set) => set !== undefined) ? CharSet.union(sets) : undefined;
}

/**
 * What the text must start with for the node, and then `after`, to match.
 * Reaching a verb has an effect even if the match then fails, so nothing is known beyond one unless `passesVerbs`.
 */
export function firstOf(node: Node, after: Next, passesVerbs = false): Next {
  const first = (inner: Node, next: Next = after): Next => firstOf(inner, next, passesVerbs);
  switch (node.kind) {
    case 'character':
      return node.set;
    case 'lineBreak':
    case 'grapheme':
      return node.first;
    case 'sequence': {
      // What follows the first character does not matter.
      const end = node.parts.findIndex((part) => part.kind === 'character') + 1 || undefined;
      return node.parts.slice(0, end).reduceRight((next: Next, part) => firstOf(part, next, passesVerbs), after);
    }
    case 'choice':
      return eitherOf(node.parts.map((part) => first(part)));
    case 'group':
    case 'atomic':
    case 'scriptRun':
      return first(node.body);
    case 'repeat':
      return node.min === 0 ? eitherOf([first(node.body), after]) : first(node.body);
    case 'look':
      return passesVerbs || !contains(node, (inner) => isVerb(inner) || inner.kind === 'call') ? after : undefined;
    case 'verb':
      return passesVerbs && node.verb !== 'accept' ? after : undefined;
    case 'condition':
      return node.test.kind === 'constant' ? first(node.test.holds ? node.yes : node.no) : undefined;
    case 'reference':
    case 'call':
      return undefined;
    default:
      return node === FAILURE ? CharSet.NONE : after;
  }
}

/** What comes after each of the parts, when `after` comes after the last. */
export function followersOf(parts: readonly Node[], after: Next): Next[] {
  const followers = new Array<Next>(parts.length);
  for (let index = parts.length - 1, next = after; index >= 0; next = firstOf(parts[index--], next)) {
    followers[index] = next;
  }
  return followers;
}
