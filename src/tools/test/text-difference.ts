// How two texts differ. `-` starts what was expected, and `+` what was received.

import { changesBetween, type Change } from './alignment';
import { clip, LINE_WIDTH, quoted, visible } from '../common/spelling';

const CONTEXT_LINES = 2;
const MAX_CHANGED_LINES = 20;
/** How much of a long line is shown before its first difference. */
const LEAD = 30;

function firstDifference(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}

/** The part of a line in which it first differs from the other. */
function focused(line: string, other: string): string {
  const at = firstDifference(line, other);
  if (at < LINE_WIDTH - LEAD || Math.max(line.length, other.length) <= LINE_WIDTH) return clip(line, LINE_WIDTH);
  return `...${clip(line.slice(at - LEAD).replace(/^[\udc00-\udfff]/, ''), LINE_WIDTH)}`;
}

function* differenceOfLines(expected: string, received: string): Generator<string> {
  const [lost, gained] = [quoted(focused(expected, received)), quoted(focused(received, expected))];
  yield `- ${lost}`;
  yield `+ ${gained}`;
  if (Math.max(expected.length, received.length) <= LEAD) return;
  const character = Array.from(expected.slice(0, firstDifference(expected, received))).length + 1;
  yield `  ${' '.repeat(firstDifference(lost, gained))}^ character ${character}`;
}

/** Spaces at the end are made visible too. */
const shownLine = (line: string): string => visible(line).replace(/ +$/, (spaces) => '·'.repeat(spaces.length));

function* side(sign: string, lines: readonly string[], others: readonly string[]): Generator<string> {
  for (const [index, line] of lines.slice(0, MAX_CHANGED_LINES).entries())
    yield `${sign} ${shownLine(focused(line, others.at(index) ?? ''))}`;
  if (lines.length > MAX_CHANGED_LINES) yield `${sign} ... ${lines.length - MAX_CHANGED_LINES} more lines`;
}

function* hunks(lines: readonly string[], changes: readonly Change<string>[]): Generator<string> {
  const context = (from: number, to: number): string[] =>
    lines.slice(from, to).map((line) => `  ${shownLine(clip(line, LINE_WIDTH))}`);
  let shownUpTo = 0;
  for (const [index, { receivedAt, expected, received }] of changes.entries()) {
    const from = Math.max(shownUpTo, receivedAt - CONTEXT_LINES);
    if (from > shownUpTo) yield `@ line ${from + 1}`;
    yield* context(from, receivedAt);
    yield* side('-', expected, received);
    yield* side('+', received, expected);
    const end = receivedAt + received.length;
    shownUpTo = Math.min(end + CONTEXT_LINES, changes.at(index + 1)?.receivedAt ?? Infinity);
    yield* context(end, shownUpTo);
  }
}

export function textDifference(expected: string, received: string): Iterable<string> {
  const isOneLine = (text: string): boolean => !text.slice(0, -1).includes('\n');
  if (isOneLine(expected) && isOneLine(received)) return differenceOfLines(expected, received);
  const lines = received.split('\n');
  return hunks(lines, changesBetween(expected.split('\n'), lines, Object.is));
}
