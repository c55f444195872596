// Whether two texts are the same program with the same comments. It trusts nothing of the printer's.

import { scan } from '../../lexer/tokenize';
import type * as ast from '../../parser/ast';

type Fields = Readonly<Record<string, unknown>>;

const isNode = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

/** But for their places. A long sum is a deep tree, so this does not recurse. */
export function isSameTree(before: readonly ast.Statement[], after: readonly ast.Statement[]): boolean {
  const pending: unknown[] = [before, after];
  while (pending.length > 0) {
    const [one, other] = [pending.pop(), pending.pop()];
    if (Object.is(one, other)) continue;
    if (!isNode(one) || !isNode(other)) return false;
    const keys = Object.keys(one);
    if (keys.length !== Object.keys(other).length) return false;
    for (const key of keys) if (key !== 'start' && key !== 'end') pending.push(one[key], other[key]);
  }
  return true;
}

function commentsOf(text: string): string {
  const trimmed = (comment: string): string[] => comment.split('\n').map((line) => line.trim());
  return JSON.stringify(scan(text).groups.comments.map(({ image }) => trimmed(image)));
}

/** But for the white space at the ends of their lines. */
export function haveSameComments(before: string, after: string): boolean {
  return commentsOf(before) === commentsOf(after);
}
