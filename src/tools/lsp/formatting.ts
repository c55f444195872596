// The formatter's work as edits of single lines, which leave the editor's cursor and marks where they are.

import { diffLines, type Change } from 'diff';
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

interface Replacement {
  readonly start: number;
  end: number;
  lines: string;
}

/** Lines that go and those that come in their place make one edit. */
function replacementsIn(changes: readonly Change[]): Replacement[] {
  const replacements: Replacement[] = [{ start: 0, end: 0, lines: '' }];
  for (const { added, removed, value } of changes) {
    const last = replacements[replacements.length - 1];
    if (added) last.lines += value;
    else if (removed) last.end += value.length;
    else replacements.push({ start: last.end + value.length, end: last.end + value.length, lines: '' });
  }
  return replacements.filter(({ start, end, lines }) => end > start || lines !== '');
}

/** A syntax error shows already, and saving must not complain of it again. */
export function formatting(file: SourceFile, lineEnd: string): TextEdit[] {
  if (file.mistakes.length > 0) return [];
  const [{ source }, text] = [file, formatted(file)];
  const whole = [{ start: 0, end: source.text.length, lines: text }];
  const changes = diffLines(source.text, text, { maxEditLength: MOST_EDITS });
  return (changes ? replacementsIn(changes) : whole).map((replacement) => ({
    range: rangeOf(source, replacement),
    newText: replacement.lines.replaceAll('\n', lineEnd),
  }));
}
