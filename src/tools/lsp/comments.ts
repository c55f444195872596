// The comment that documents a declaration or a file, as Markdown.

import { scan, spanOf } from '../../lexer/tokenize';
import type { SourceFile } from '../analysis/source-file';

/** `@param name ...` and the like each become an item of a list. */
const TAG = /^\s*@(\w+)/gm;

function textOf(comment: string): string {
  if (comment.startsWith('#')) return comment.replace(/^#+ ?/, '');
  return comment.replace(/^\/\*+|\*+\/$/g, '').replace(/^[ \t]*\* ?/gm, '');
}

/** The runs of comments in text that holds nothing else. A blank line ends a run, and so the last may be empty. */
function runsIn(gap: string): string[] {
  const runs: string[][] = [[]];
  let end = 0;
  const endRunAtBlank = (start: number): unknown => /\n\s*\n/.test(gap.slice(end, start)) && runs.push([]);
  for (const comment of scan(gap).groups.comments) {
    endRunAtBlank(comment.startOffset);
    if (!comment.image.startsWith('#!')) runs[runs.length - 1].push(textOf(comment.image));
    end = spanOf(comment).end;
  }
  endRunAtBlank(gap.length);
  return runs.map((lines) => lines.join('\n').replace(TAG, '- _@$1_').trim());
}

/** The comments directly above the line that holds the offset. */
export function commentAbove(file: SourceFile, offset: number): string {
  const { tokens, source } = file;
  let first = file.tokensBefore(offset + 1) - 1;
  while (first > 0 && !tokens[first].startsLine) first--;
  const gap = source.text.slice(first > 0 ? spanOf(tokens[first - 1]).end : 0, tokens.at(first)?.startOffset);
  // What stands at the end of the line above speaks of that line.
  return runsIn(first > 0 ? gap.replace(/^[ \t]*(#.*|\/\*.*\*\/)/, '') : gap).at(-1) ?? '';
}

/** The first comments of a file, unless they belong to the line below them. */
export function headComment({ tokens, source }: SourceFile): string {
  return (
    runsIn(source.text.slice(0, tokens.at(0)?.startOffset))
      .slice(0, -1)
      .find(Boolean) ?? ''
  );
}
