// Statements, members and cases, each on a line of its own.

import * as t from '../../lexer/tokens';
import { marginBefore } from './comments';
import type { Cursor } from './cursor';
import { group, hasBreak, indent, line, newLine, type Layout } from './layout';
import { closingRemarks } from './series';

/** The only semicolon that a line break cannot stand for: without it, a block after `catch {} as e` is its handler. */
function separator(cursor: Cursor): string {
  return cursor.next.followsSemicolon && cursor.sees(t.OpenBrace) && cursor.peek(-2)?.type === t.As ? ';' : '';
}

export function lines<T>(cursor: Cursor, nodes: readonly T[], print: (node: T) => Layout): Layout {
  return nodes.map((node, index) => [
    index === 0 ? newLine : [separator(cursor), cursor.lineBreak()],
    cursor.introduction(),
    print(node),
  ]);
}

/** Comments that stand right above `} else`, and no further in, speak of the branch that follows. */
function introducesElse(cursor: Cursor): boolean {
  const { before, start } = cursor.next;
  if (before.length === 0 || cursor.peek(1)?.type !== t.Else) return false;
  return marginBefore(cursor.text, before[0].start) === marginBefore(cursor.text, start);
}

export interface Braces {
  /** One statement stays between braces on one line, if it was written so and fits. */
  readonly mayBeInline?: boolean;
  /** Even with nothing inside. */
  readonly mustBreak?: boolean;
}

export function braced<T>(cursor: Cursor, nodes: readonly T[], print: (node: T) => Layout, style: Braces = {}): Layout {
  const open = cursor.take();
  const first = cursor.next;
  const spread = (inside: Layout): Layout => {
    const remarks = indent(closingRemarks(cursor, nodes.length > 0), introducesElse(cursor) ? 0 : 1);
    return [open, indent(inside), remarks, newLine, cursor.take()];
  };
  if (nodes.length === 0 && !style.mustBreak && !cursor.mustBreak) {
    return [open, cursor.seesComment ? [' ', cursor.remarks(), ' '] : '', cursor.take()];
  }
  if (first.startsLine || nodes.length !== 1 || !style.mayBeInline) return spread(lines(cursor, nodes, print));
  const only = [cursor.introduction(), print(nodes[0])];
  if (hasBreak(only) || cursor.next.startsLine) return spread([newLine, only]);
  return group([open, indent([line, only]), line, cursor.take()]);
}

/** The body of a branch, a loop or a case that has no braces. On the next line it stays there. */
export function unbraced(cursor: Cursor, head: Layout, print: () => Layout): Layout {
  const isBelow = cursor.next.startsLine || hasBreak(head);
  return [head, group(indent([line, cursor.introduction(), print()]), isBelow)];
}
