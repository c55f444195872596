// Cutting buffered input into lines.

import { checkLength } from '../../vm/limits';

export const [LINE_FEED, CARRIAGE_RETURN] = [0x0a, 0x0d];

/** What has not yet been taken from a file or a stream. */
export interface Unread {
  /** All that is at hand, which is less than `count` bytes only at the end. It stays unread. */
  look(count: number): Uint8Array;
  /** Passes bytes that are at hand. */
  skip(count: number): void;
}

/** How lines end: at LF or CRLF, and perhaps at CR. */
export interface LineEnds {
  /** The bytes of a code unit. */
  readonly width: 1 | 2;
  /** Which of them holds the code of an ASCII character. */
  readonly low: 0 | 1;
  readonly includesLoneReturn: boolean;
}

export const AT_LINE_FEEDS: LineEnds = { width: 1, low: 0, includesLoneReturn: false };

/** The code of the unit at the offset. One beyond a byte is -1, as is the end. */
function codeAt(bytes: Uint8Array, at: number, { width, low }: LineEnds): number {
  return at + width > bytes.length || (width === 2 && bytes[at + 1 - low] !== 0) ? -1 : bytes[at + low];
}

/** The offset of the first LF or CR, or else of the end of the whole units. */
function nextBreak(bytes: Uint8Array, ends: LineEnds): number {
  const { width, low } = ends;
  const end = bytes.length - (bytes.length % width);
  for (let at = 0; at < end; at += width) {
    const byte = bytes[at + low];
    if (byte > CARRIAGE_RETURN) continue;
    if ((byte === LINE_FEED || byte === CARRIAGE_RETURN) && codeAt(bytes, at, ends) === byte) return at;
  }
  return end;
}

/** Whether a line can be taken from these bytes with no need of more. */
export function holdsLine(bytes: Uint8Array, ends: LineEnds): boolean {
  if (!ends.includesLoneReturn) return bytes.includes(LINE_FEED);
  return nextBreak(bytes, ends) + 2 * ends.width <= bytes.length;
}

/** For just after a CR. It passes the LF of a CRLF. */
function returnEndsLine(input: Unread, ends: LineEnds): boolean {
  if (codeAt(input.look(ends.width), 0, ends) !== LINE_FEED) return ends.includesLoneReturn;
  input.skip(ends.width);
  return true;
}

/** The next line, without its end. `undefined` at the end of the input. */
export function takeLine(input: Unread, ends: LineEnds): Uint8Array | undefined {
  const { width } = ends;
  const parts: Uint8Array[] = [];
  for (let length = 0, bytes; (bytes = input.look(width)).length > 0;) {
    const at = bytes.length < width ? bytes.length : nextBreak(bytes, ends);
    const code = codeAt(bytes, at, ends);
    const passed = code < 0 ? at : at + width;
    input.skip(passed);
    const isWhole = code === LINE_FEED || (code === CARRIAGE_RETURN && returnEndsLine(input, ends));
    const part = bytes.subarray(0, isWhole ? at : passed);
    if (isWhole && parts.length === 0) return part;
    parts.push(part);
    checkLength('string', (length += part.length));
    if (isWhole) break;
  }
  return parts.length === 0 ? undefined : Buffer.concat(parts);
}
