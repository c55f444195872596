// The parts of a pattern that depend on what ends a line.

import { CharSet } from '../characters/char-set';
import { verticalSpace } from '../characters/named-sets';
import type { Node } from '../tree';
import { LINE_FEED, type Newline } from './settings';

const setOf = (characters: string): CharSet =>
  CharSet.union(Array.from(characters, (c) => CharSet.of(c.charCodeAt(0))));

/** Matches one line end, whole. */
export function lineEndSource({ characters, hasCrLf }: Newline): string {
  const { source } = setOf(characters);
  return hasCrLf ? `(?:\\r\\n|(?!\\r\\n)${source})` : source;
}

export interface Lines {
  readonly dot: Node;
  /** `^` and `$` with the modifier `m`. */
  readonly lineStart: Node;
  readonly lineEnd: Node;
  /** The end of the text, or before a line end that finishes it. */
  readonly lastLineEnd: Node;
}

function describe(newline: Newline): Lines {
  const [alone, end] = [setOf(newline.characters), lineEndSource(newline)];
  const other: Node = { kind: 'character', set: alone.negation };
  const assertion = (source: string): Node => ({ kind: 'assertion', source });
  return {
    dot: newline.characters === '' ? { kind: 'sequence', parts: [assertion(`(?!${end})`), other] } : other,
    lineStart: assertion(`(?:^|(?<=${newline.hasCrLf ? '\\r\\n|' : ''}${alone.source})(?!$))`),
    lineEnd: assertion(`(?=${end}|$)`),
    lastLineEnd: assertion(`(?=${end}?$)`),
  };
}

let usual: Lines | undefined;

export const linesOf = (newline: Newline): Lines =>
  newline === LINE_FEED ? (usual ??= describe(newline)) : describe(newline);

/** `\R` */
export function lineBreak(isCrLfOnly: boolean): Node {
  const first = isCrLfOnly ? setOf('\r\n') : verticalSpace();
  return { kind: 'lineBreak', first, source: `(?:\\r\\n|(?!\\r\\n)${first.source})` };
}
