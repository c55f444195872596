// The edits that know something of Blade: indenting, and pasting.

import { endsInCode } from '../../../lexer/half-typed';
import { CONTINUATION_PROMPT, PROMPT } from '../session';
import { openBrackets } from '../syntax';
import type { Draft } from './draft';

export const INDENT = '  ';

function indentAt({ before }: Draft): string {
  return endsInCode(before) ? INDENT.repeat(openBrackets(before)) : '';
}

export function withIndentedLine(draft: Draft): Draft {
  const broken = draft.inserting('\n');
  return broken.inserting(indentAt(broken));
}

/** A closing bracket that starts a line moves back to the level that it closes. */
export function withCharacter(draft: Draft, character: string): Draft {
  if (!')]}'.includes(character) || !/^ +$/.test(draft.lineBefore) || !endsInCode(draft.before))
    return draft.inserting(character);
  return draft.deletingTo(draft.lineStart).inserting(indentAt(draft).slice(INDENT.length) + character);
}

/** Of a transcript, such as the manual's, only what follows the prompts is kept. */
export function withPaste(draft: Draft, pasted: string): Draft {
  const text = pasted.replace(/\r\n?/g, '\n');
  if (draft.text !== '' || !text.startsWith(PROMPT)) return draft.inserting(text);
  const hasPrompt = (line: string): boolean => [PROMPT, CONTINUATION_PROMPT].some((it) => `${line} `.startsWith(it));
  const code = text.split('\n').flatMap((line) => (hasPrompt(line) ? [line.slice(PROMPT.length)] : []));
  return draft.inserting(code.join('\n'));
}
