// Reads the escapes that mean something only outside a class: anchors, references, calls and longer stretches of text.

import { CharSet } from '../characters/char-set';
import { graphemeSource } from '../characters/graphemes';
import { posixSet } from '../characters/named-sets';
import { TEXT_END, TEXT_START, type GroupName, type Node } from '../tree';
import type { Groups } from './groups';
import { lineBreak, linesOf } from './lines';
import type { Scanner } from './scanner';

export const CLOSERS: Readonly<Record<string, string>> = { '<': '>', "'": "'", '{': '}' };
export const ANY_CHARACTER: Node = { kind: 'character', set: CharSet.ANY };

const ASCII_EDGES = { either: '\\b', neither: '\\B' };

/** Which of the two sides must be in a word. */
export function wordEdge({ settings }: Scanner, edge: 'either' | 'neither' | 'start' | 'end'): Node {
  if (!settings.knowsUnicode && (edge === 'either' || edge === 'neither'))
    return { kind: 'assertion', source: ASCII_EDGES[edge] };
  const word = posixSet('word', settings.knowsUnicode).source;
  const [start, end] = [`(?<!${word})(?=${word})`, `(?<=${word})(?!${word})`];
  const [either, neither] = [`(?:${start}|${end})`, `(?!${start}|${end})`];
  return { kind: 'assertion', source: { either, neither, start, end }[edge] };
}

export function reference(scanner: Scanner, group: GroupName): Node {
  if (group === 0) scanner.fail('reference to a group that does not exist');
  return { kind: 'reference', group, folding: scanner.folding };
}

/** A larger number is a character in octal, unless it cannot be, or so many groups have been opened. */
function numberedReference(scanner: Scanner, groups: Groups): Node | undefined {
  const { at } = scanner;
  const digits = scanner.takeText(/\d+/y) ?? '';
  if (digits.length === 1 || digits >= '8' || Number(digits) <= groups.count)
    return reference(scanner, groups.mention(Number(digits)));
  scanner.at = at;
  return undefined;
}

function letterEscape(letter: string, scanner: Scanner, groups: Groups): Node | undefined {
  const { settings } = scanner;
  switch (letter) {
    case 'A':
      return TEXT_START;
    case 'z':
      return TEXT_END;
    case 'Z':
      return linesOf(settings.newline).lastLineEnd;
    case 'b':
      return wordEdge(scanner, 'either');
    case 'B':
      return wordEdge(scanner, 'neither');
    case 'G':
      return { kind: 'searchStart' };
    case 'K':
      return { kind: 'keep' };
    case 'C':
      return ANY_CHARACTER;
    case 'N':
      return scanner.pattern.startsWith('{U+', scanner.at) ? undefined : linesOf(settings.newline).dot;
    case 'R':
      return lineBreak(settings.breaksAreCrLf);
    case 'X':
      return { kind: 'grapheme', source: graphemeSource(), first: CharSet.ANY };
    case 'g': {
      const opener = scanner.takeText(/[<'{]|(?=[+-]?\d)/y) ?? scanner.fail('\\g must be followed by a group');
      const group = groups.readMention(opener && CLOSERS[opener]);
      return opener === '' || opener === '{' ? reference(scanner, group) : { kind: 'call', group };
    }
    case 'k': {
      const opener = scanner.takeText(/[<'{]/y) ?? scanner.fail('\\k must be followed by the name of a group');
      return reference(scanner, groups.readMention(CLOSERS[opener]));
    }
    default:
      return undefined;
  }
}

/** After the backslash. Consumes nothing if the escape stands for one character. */
export function structuralEscape(scanner: Scanner, groups: Groups): Node | undefined {
  const { symbol } = scanner;
  if (symbol >= '1' && symbol <= '9') return numberedReference(scanner, groups);
  scanner.at++;
  const node = letterEscape(symbol, scanner, groups);
  if (node === undefined) scanner.at--;
  return node;
}
