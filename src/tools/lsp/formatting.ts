// The formatter's work as edits of single lines, which leave the editor's cursor and marks where they are.

import { diffLines } from 'diff';
import type { TextEdit } from 'vscode-languageserver';
import { SourceError } from '../../lexer/source';
import type { SourceFile } from '../analysis/source-file';
import { formatText } from '../format/format';
import { rangeOf, refuse } from './project';

/** Finding the fewest edits takes time by their square. With more, the whole text is replaced. */
const MOST_EDITS = 500;

function formatted({ source }: SourceFile): string {
  try {
    return formatText(source);
  } catch (error) {
    if (error instanceof SourceError) refuse(`cannot format: ${error.message}`);
    throw error;
  }
}

/** A syntax error shows already, and saving must not complain of it again. */
export function formatting(file: SourceFile, lineEnd: string): TextEdit[] {
  if (file.mistakes.length > 0) return [];
  const [{ source }, text] = [file, formatted(file)];
  const editOf = (start: number, end: number, lines: string): TextEdit => ({
    range: rangeOf(source, { start, end }),
    newText: lines.replaceAll('\n', lineEnd),
  });
  const changes = diffLines(source.text, text, { maxEditLength: MOST_EDITS });
  if (changes === undefined) return [editOf(0, source.text.length, text)];
  let offset = 0;
  return changes.flatMap(({ added, removed, value }) => {
    if (added) return editOf(offset, offset, value);
    offset += value.length;
    return removed ? editOf(offset - value.length, offset, '') : [];
  });
}
