// The layout of a comment. Only the white space at the ends of its lines may change.

import { anchor, newLine, type Layout } from './layout';
import { trimEnd } from './page';
import type { Comment } from './words';

export const linesOf = (comment: string): string[] => comment.split('\n').map(trimEnd);

const withoutMargin = (line: string): string => line.replace(/^[ \t]+/, '');

/** The white space from the start of the line up to the offset. Nothing if there is more on the line before it. */
export function marginBefore(source: string, offset: number): string | undefined {
  let start = offset;
  while (source[start - 1] === ' ' || source[start - 1] === '\t') start--;
  return start === 0 || source[start - 1] === '\n' ? source.slice(start, offset) : undefined;
}

/** The lines after the first, as they stand to the comment's opening. Nothing if they cannot move with it. */
function relativeLines(lines: readonly string[], margin: string | undefined): string[] | undefined {
  const written = lines.filter((line) => line !== '');
  if (written.every((line) => withoutMargin(line).startsWith('*'))) {
    return lines.map((line) => line && ` ${withoutMargin(line)}`);
  }
  if (margin === undefined || !written.every((line) => line.startsWith(margin))) return undefined;
  return lines.map((line) => line.slice(margin.length));
}

/** A comment of several lines moves as one, and a column of stars is set straight. */
export function commentLayout({ text, start }: Comment, source: string): Layout {
  const [first, ...others] = linesOf(text);
  if (others.length === 0) return first;
  const lines = relativeLines(others, marginBefore(source, start));
  if (lines === undefined) return [first, ...others].join('\n');
  // Each empty line is kept, which `blankLine` would not do.
  return anchor([first, lines.map((line) => (line === '' ? '\n' : [newLine, line]))]);
}
