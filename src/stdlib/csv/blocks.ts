// Bytes to text, a block of whole lines at a time. A file that is neither UTF-8 nor UTF-16 is taken for Windows-1252,
// as Excel saves it in the West, unless something in it speaks against that.

import { encodingOf } from '../../lexer/decode';
import { Flaw, lineEndsIn } from '../../system/data-files/flaws';
import { decoderOf, decodeWhole } from '../../system/data-files/text';
import { CARRIAGE_RETURN, LINE_FEED } from '../../system/streams/lines';
import { checkLength } from '../../vm/limits';
import { admit } from '../../vm/values/text';
import { decodeUtf8, hasStrayBytes } from '../../vm/values/utf8';

/** Gives fewer bytes only at the end. */
export type Read = (count: number) => Uint8Array;

export interface Input {
  /** Read, but not yet decoded. */
  unread: Uint8Array;
  isAtEnd: boolean;
  /** `undefined` at the start, and `ASCII` while that is all there has been. */
  encoding: string | undefined;
}

const ASCII = 'ascii so far';
const WESTERN = 'windows-1252';
/** Western words do not have so many accents in a row, and Windows-1252 lacks these five. */
const NOT_WESTERN = /[\xc0-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/;

/** Where the last line that is certainly whole ends. A carriage return at the very end may have a line feed to come. */
function endOfLines(bytes: Uint8Array, encoding: string): number {
  const width = encoding.startsWith('utf-16') ? 2 : 1;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const last = bytes.length - (bytes.length % width) - width;
  for (let at = last; at >= 0; at -= width) {
    const unit = width === 1 ? bytes[at] : view.getUint16(at, encoding === 'utf-16le');
    if (unit === LINE_FEED || (unit === CARRIAGE_RETURN && at < last)) return at + width;
  }
  return 0;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = decoderOf(encoding, { fatal: true });
  try {
    return decodeWhole(decoder, bytes);
  } catch {
    return undefined;
  }
}

function checkWestern(block: Uint8Array, firstLine: number): void {
  const text = Buffer.from(block).toString('latin1');
  for (const { 0: line, index } of text.matchAll(/.+/g)) {
    const flaw = (reason: string): Flaw => new Flaw(reason, firstLine + lineEndsIn(text.slice(0, index)));
    if (!/[\x80-\xff]/.test(line)) continue;
    if (!hasStrayBytes(decodeUtf8(Buffer.from(line, 'latin1'))))
      throw flaw('this line is in UTF-8 and others are not; save the file in one encoding');
    if (NOT_WESTERN.test(line))
      throw flaw("this is not UTF-8, UTF-16 or Windows-1252; set encoding, such as 'windows-1251'");
  }
}

function decode(input: Input, block: Uint8Array, known: string, isGuessed: boolean, firstLine: number): string {
  const flawAt = (text: string, sign: string, reason: string): Flaw =>
    new Flaw(reason, firstLine + lineEndsIn(text.slice(0, Math.max(0, text.indexOf(sign)))));
  let encoding = known === ASCII ? 'utf-8' : known;
  let text = decodeStrictly(block, encoding);
  if (text === undefined && known === ASCII) text = decodeStrictly(block, (encoding = WESTERN));
  if (text === undefined) {
    const reason = `this is not ${encoding}${isGuessed ? ' as the lines before it are' : ''}; save the file in one encoding`;
    throw flawAt(decodeWhole(decoderOf(encoding), block), '\ufffd', reason);
  }
  if (isGuessed && text.includes('\0'))
    throw flawAt(text, '\0', 'this is not text in UTF-8, UTF-16 or Windows-1252; if it is a workbook, save it as CSV');
  if (isGuessed && encoding === WESTERN) checkWestern(block, firstLine);
  if (encoding !== 'utf-8' || text.length < block.length) input.encoding = encoding;
  return admit(text);
}

/** About `size` bytes of lines, the first of which has that number. If it throws, the bytes stay unread. */
export function nextBlock(input: Input, read: Read, size: number, declared: string | undefined, line: number): string {
  for (;;) {
    const wanted = Math.max(size, input.unread.length);
    const more = input.isAtEnd ? new Uint8Array(0) : read(wanted);
    checkLength('string', input.unread.length + more.length);
    const bytes = (input.unread = Buffer.concat([input.unread, more]));
    input.isAtEnd = more.length < wanted;
    input.encoding ??=
      declared === undefined ? encodingOf(bytes).replace('utf-8', ASCII) : decoderOf(declared).encoding;
    const end = input.isAtEnd ? bytes.length : endOfLines(bytes, input.encoding);
    if (end === 0 && !input.isAtEnd) continue;
    const text = decode(input, bytes.subarray(0, end), input.encoding, declared === undefined, line);
    input.unread = bytes.subarray(end);
    return text;
  }
}
