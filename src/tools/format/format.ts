// Source text -> the same program in Blade's one style.

import { MAX_SOURCE_LENGTH } from '../../compiler/compile';
import { SourceError, type Source } from '../../lexer/source';
import { scan } from '../../lexer/tokenize';
import type * as ast from '../../parser/ast';
import { parse } from '../../parser/parse';
import { Cursor } from './cursor';
import { programLayout } from './program';
import { render } from './render';
import { haveSameComments, isSameTree } from './sameness';

const WIDTH = 100;

/** A break that one pass makes is the author's to the next, and can move another. That soon dies down. */
const MAX_PASSES = 10;

/** Each takes about a kilobyte, and V8 aborts when its heap is full. */
const MAX_TOKENS = 1_500_000;

/** The formatter has no result that it can vouch for. */
export class CannotFormat extends SourceError {
  constructor(reason: string, source: Source) {
    super(reason, { source, span: { start: 0, end: 0 } });
  }
}

interface Parsed {
  readonly text: string;
  readonly body: readonly ast.Statement[];
  readonly wrappings: ast.Wrappings;
}

function parsed(source: Source): Parsed {
  const wrappings: ast.Wrappings = new Map();
  return { text: source.text, body: parse(source, wrappings), wrappings };
}

function printed({ text, body, wrappings }: Parsed): string {
  const lines = render(programLayout(new Cursor(text), body, wrappings), WIDTH);
  return lines === '' ? '' : `${lines}\n`;
}

/** Nothing unless the text is the same program, with the same comments. */
function checked(text: string, original: Parsed): Parsed | undefined {
  try {
    const result = parsed({ file: '', text });
    return isSameTree(original.body, result.body) && haveSameComments(original.text, text) ? result : undefined;
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

function isTooLarge({ text }: Source): boolean {
  if (text.length <= MAX_TOKENS) return false;
  if (text.length > MAX_SOURCE_LENGTH) return true;
  const { tokens, groups } = scan(text);
  return tokens.length + groups.comments.length > MAX_TOKENS;
}

function settled(source: Source): string {
  let current = parsed(source);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const text = printed(current);
    if (text === current.text) return text;
    const next = checked(text, current);
    if (next === undefined) throw new CannotFormat('formatting would change its meaning or its comments', source);
    current = next;
  }
  throw new CannotFormat('formatting does not settle on one layout', source);
}

/**
 * The result means the same, has the same comments, and is its own formatting; its lines end in `\n`.
 * Throws a SourceError if the text does not parse, or if that cannot be had.
 */
export function formatText(source: Source): string {
  if (isTooLarge(source)) throw new CannotFormat('it is too large', source);
  try {
    return settled(source);
  } catch (error) {
    // As in the compiler: the limits on nesting and on chains each fit the stack, but both at once may not.
    throw error instanceof RangeError ? new CannotFormat('its code is nested too deeply', source) : error;
  }
}
