// One `replace` of V8's, or one call of a library's parser, takes tens of bytes for each match or item, and aborts the
// process if the heap fills meanwhile. On a long text, these raise instead.

import { askForRoom, makeRoom } from '../limits';

/** What a shorter text can take is within the heap's margin. */
const LONG = 1 << 17;

type Replacer = (match: string, ...groups: string[]) => string;

/** What is sought is never empty, and a pattern is global. */
export function countMatches(text: string, sought: string | RegExp): number {
  let count = 0;
  if (typeof sought === 'string') for (let at = 0; (at = text.indexOf(sought, at) + 1) > 0;) count++;
  else for (sought.lastIndex = 0; sought.test(text);) count++;
  return count;
}

/** Comes before code that takes about that many bytes of the heap for each match, and cannot be stopped. */
export function makeRoomForEach(text: string, sought: string | RegExp, bytes: number): void {
  if (text.length >= LONG) askForRoom(countMatches(text, sought) * bytes);
}

/** As `text.replace` with a global pattern, for a text of any length. A `replacement` that is a string has no `$`. */
export function replaceThroughout(text: string, pattern: RegExp, replacement: string | Replacer): string {
  const isFixed = typeof replacement === 'string';
  if (text.length < LONG) return isFixed ? text.replace(pattern, replacement) : text.replace(pattern, replacement);
  const pieces: string[] = [];
  let [replaced, done, joined] = ['', 0, 0];
  for (const match of text.matchAll(pattern)) {
    pieces.push(text.slice(done, match.index), isFixed ? replacement : replacement(match[0], ...match.slice(1)));
    done = match.index + match[0].length;
    if (done - joined < LONG) continue;
    makeRoom('string', done - joined);
    replaced += pieces.splice(0).join('');
    joined = done;
  }
  // Reading the result will copy it into one piece.
  makeRoom('string', replaced.length + text.length - joined);
  return replaced + pieces.join('') + text.slice(done);
}
