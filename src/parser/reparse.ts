// After an edit, parses only the top-level statements around it. The rest of the old tree is moved into the new one.

import { firstIndexWhere } from '../lexer/search';
import { SourceError, type Source, type Span } from '../lexer/source';
import { tokenize } from '../lexer/tokenize';
import type * as ast from './ast';
import { parseRecovering, type Recovered } from './recovery';

/** On each side of a change. A statement can take in the start of the next, as `if` does an `else`. */
const NEIGHBOURS = 2;

const isSpan = (part: object): part is { start: number; end: number } => 'start' in part;

/** In the old text. */
function changeBetween(before: string, after: string): Span {
  const shortest = Math.min(before.length, after.length);
  let [start, kept] = [0, 0];
  while (start < shortest && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  while (
    start + kept < shortest &&
    before.charCodeAt(before.length - kept - 1) === after.charCodeAt(after.length - kept - 1)
  )
    kept++;
  return { start, end: before.length - kept };
}

/** No node stands in a tree twice. */
function move(statements: readonly ast.Statement[], distance: number): void {
  const pending: object[] = [statements];
  for (let part; (part = pending.pop()) !== undefined;) {
    if (isSpan(part)) {
      part.start += distance;
      part.end += distance;
    }
    for (const inner of Object.values(part) as unknown[])
      if (typeof inner === 'object' && inner !== null) pending.push(inner);
  }
}

function hasTokens(text: string): boolean {
  try {
    tokenize({ file: '', text });
    return true;
  } catch (error) {
    if (error instanceof SourceError) return false;
    throw error;
  }
}

/** `old`, which is of the text `before`, is of no use afterwards. */
export function reparse(old: Recovered, before: string, source: Source): Recovered {
  const { body, tokens, wrappings } = old;
  const growth = source.text.length - before.length;
  // A mistake elsewhere may be what this edit mends.
  const outermost = [...old.mistakes.slice(0, 1), ...old.mistakes.slice(-1)].map(({ place }) => place.span);
  const unsure = [changeBetween(before, source.text), ...outermost];
  const [from, to] = [Math.min(...unsure.map(({ start }) => start)), Math.max(...unsure.map(({ end }) => end))];
  const first = Math.max(0, firstIndexWhere(body, ({ end }) => end >= from) - NEIGHBOURS);
  const next = firstIndexWhere(body, ({ end }) => end > to) + 1 + NEIGHBOURS;
  const last = next < body.length ? body[next - 1] : undefined;
  const [start, end] = [first > 0 ? body[first - 1].end : 0, last?.end ?? before.length];
  const fresh = parseRecovering(source, { start, end: end + growth });

  const isInStep = last === undefined || fresh.body.at(-1)?.start === last.start + growth;
  // A quote or a comment that is open here may close further down.
  const mayReachOut =
    fresh.mistakes.length > 0 && !hasTokens(source.text.slice(start, end + growth)) && hasTokens(source.text);
  if (!isInStep || mayReachOut) return parseRecovering(source);

  for (const node of wrappings.keys()) if (node.start >= start && node.start <= end) wrappings.delete(node);
  for (const [node, marks] of fresh.wrappings) wrappings.set(node, marks);
  const [earlier, later] = [start, end].map((offset) =>
    firstIndexWhere(tokens, ({ startOffset }) => startOffset >= offset),
  );
  const [laterTokens, laterBody] = last ? [tokens.slice(later), body.slice(next)] : [[], []];
  for (const token of laterTokens) token.startOffset += growth;
  move(laterBody, growth);
  return {
    body: body.slice(0, first).concat(fresh.body, laterBody),
    tokens: tokens.slice(0, earlier).concat(fresh.tokens, laterTokens),
    wrappings,
    mistakes: fresh.mistakes,
  };
}
