// Items in a row, with or without brackets. The lines that the author gave them stay, and a long one is divided.

import type { Cursor } from './cursor';
import {
  anchor,
  choice,
  fill,
  group,
  hasBreak,
  ifBroken,
  indent,
  join,
  line,
  newLine,
  softLine,
  whole,
} from './layout';
import type { Layout } from './layout';
import { isWithin } from './render';

/** A last item that is no wider than this is not worth lines of its own. */
const SHORT_ITEM = 16;

/** The items that share a line of the source. */
interface Row {
  /** What parts it from the row above. */
  readonly lineBreak: Layout;
  readonly comments: Layout;
  readonly items: Layout[];
}

/** What becomes of a row that is too long: one item to a line, as many as fit, or nothing. */
export type Overflow = 'stack' | 'fill' | 'stay';

export interface Brackets {
  readonly overflow: Overflow;
  /** A space inside each bracket. */
  readonly isPadded?: boolean;
  readonly hasFinalComma?: boolean;
  /** An item of several lines may start on the bracket's line: if it was `written` so, or also if the `last` is too long. */
  readonly hugs?: 'written' | 'last';
  /** The first item must not leave the line of the bracket. */
  readonly holdsFirst?: boolean;
}

export const endsShort = (items: readonly Layout[]): boolean => isWithin(items[items.length - 1], SHORT_ITEM);

export function rowsOf<T>(cursor: Cursor, nodes: readonly T[], print: (node: T, isLast: boolean) => Layout): Row[] {
  const rows: Row[] = [];
  nodes.forEach((node, index) => {
    if (index === 0 || cursor.next.startsLine) {
      rows.push({ lineBreak: index === 0 ? '' : cursor.lineBreak(), comments: cursor.introduction(), items: [] });
    }
    rows[rows.length - 1].items.push(print(node, index === nodes.length - 1));
  });
  return rows;
}

export function commaRows<T>(cursor: Cursor, nodes: readonly T[], print: (node: T) => Layout): Row[] {
  return rowsOf(cursor, nodes, (node, isLast) => (isLast ? print(node) : [print(node), ',']));
}

function rowLayout(items: readonly Layout[], overflow: Overflow): Layout {
  if (overflow === 'stay' || items.length === 1) return join(' ', items);
  return overflow === 'fill' ? fill(items) : group(join(line, items));
}

function flow(rows: readonly Row[], overflow: Overflow): Layout {
  return rows.map(({ lineBreak, comments, items }) => [lineBreak, comments, rowLayout(items, overflow)]);
}

/** Without brackets, the lines after the first are indented. */
export function hanging(rows: readonly Row[], overflow: Overflow, levels = 1): Layout {
  return anchor(indent(flow(rows, overflow), levels));
}

/** The comments between the last item and a closing bracket that gets a line of its own. */
export function closingRemarks(cursor: Cursor, followsItem: boolean): Layout {
  return cursor.next.before.length === 0
    ? cursor.remarks()
    : [followsItem ? cursor.lineBreak() : newLine, cursor.remarks()];
}

/** From the opening bracket, which is the next word, to the closing one. */
export function bracketed<T>(cursor: Cursor, nodes: readonly T[], print: (node: T) => Layout, style: Brackets): Layout {
  const open = cursor.take();
  const startsBelow = nodes.length > 0 && cursor.next.startsLine;
  const rows = commaRows(cursor, nodes, print);
  if (startsBelow || rows.length > 1 || cursor.mustBreak) {
    const comma = style.hasFinalComma && nodes.length > 0 ? ',' : '';
    const inside = [flow(rows, style.overflow), comma, closingRemarks(cursor, nodes.length > 0)];
    return anchor([open, indent([style.holdsFirst ? '' : newLine, inside]), newLine, cursor.take()]);
  }
  if (nodes.length === 0) return [open, cursor.remarks(), cursor.take()];
  return anchor(enclosedRow(open, rows[0], cursor.take(), style));
}

function enclosedRow(open: Layout, { comments, items }: Row, close: Layout, style: Brackets): Layout {
  const { overflow, hugs } = style;
  const onOneLine = (parts: readonly Layout[]): Layout => [open, comments, join(' ', parts), close];
  if (overflow === 'stay' || style.holdsFirst) return onOneLine(items);
  const edge = style.isPadded ? line : softLine;
  // Arguments may share the one line between their brackets.
  const isStacked = overflow === 'stack' && (style.hasFinalComma === true || hasBreak(items));
  const inside = [comments, isStacked ? join(line, items) : rowLayout(items, overflow)];
  const comma = style.hasFinalComma ? ifBroken(',') : '';
  const spread = (isBroken: boolean): Layout => group([open, indent([edge, inside, comma]), edge, close], isBroken);
  if (hasBreak(items)) return hugs ? choice(onOneLine(items.map(whole)), spread(true)) : spread(true);
  if (hugs !== 'last' || endsShort(items)) return spread(false);
  return choice(onOneLine([...items.slice(0, -1).map(whole), items[items.length - 1]]), spread(true));
}
