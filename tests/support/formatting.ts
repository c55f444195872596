// What formatting must leave as it was, judged by the compiler and not by the formatter's own check.

import { expect } from '@jest/globals';
import { compile } from '../../src/compiler/compile';
import { disassemble } from '../../src/compiler/disassemble';
import { SourceError } from '../../src/lexer/source';
import { scan } from '../../src/lexer/tokenize';
import { parse } from '../../src/parser/parse';
import { formatText } from '../../src/tools/format/format';

export const formatted = (text: string) => formatText({ file: 'a.b', text });

export function parses(text: string) {
  try {
    return Array.isArray(parse({ file: 'a.b', text }));
  } catch (error) {
    if (error instanceof SourceError) return false;
    throw error;
  }
}

/** Without the numbers of lines. For a program that parses but does not compile, the reason. */
function bytecodeOf(text: string) {
  try {
    return disassemble(compile({ file: 'a.b', text }).script).replace(/^(\d+) +\d+/gm, '$1');
  } catch (error) {
    if (error instanceof SourceError) return error.message;
    throw error;
  }
}

const commentsOf = (text: string) => scan(text).groups.comments.map(({ image }) => image.trim().split(/\s+/).join(' '));

/** Gives the formatted text. */
export function expectFaithfulFormatting(text: string) {
  let result: string;
  try {
    result = formatted(text);
  } catch (cause) {
    throw new Error(`cannot format:\n${text}`, { cause });
  }
  expect(bytecodeOf(result)).toBe(bytecodeOf(text));
  expect(commentsOf(result)).toEqual(commentsOf(text));
  expect(formatted(result)).toBe(result);
  return result;
}
