// How a file was saved, so that it can be saved that way again.

import { encodingOf, normalizeText } from '../../lexer/decode';
import { decodeUtf8, encodeUtf8 } from '../../vm/values/utf8';

export interface SavedText {
  /** As the lexer wants it, except that no byte which is not UTF-8 is lost. */
  readonly text: string;
  /** The bytes of another text with this one's encoding, byte order mark and line ending. */
  readonly encode: (text: string) => Uint8Array;
}

interface Codec {
  decode(bytes: Uint8Array): string;
  encode(text: string): Uint8Array;
}

/** Buffer, unlike TextDecoder, keeps a lone surrogate. */
function utf16(order: (units: Buffer) => Buffer): Codec {
  return {
    decode: (bytes) => order(Buffer.from(bytes.subarray(0, bytes.length & ~1))).toString('utf16le'),
    encode: (text) => order(Buffer.from(text, 'utf16le')),
  };
}

const CODECS: Readonly<Record<string, Codec>> = {
  'utf-8': { decode: decodeUtf8, encode: encodeUtf8 },
  'utf-16le': utf16((units) => units),
  'utf-16be': utf16((units) => units.swap16()),
};

/** That of the first line, which may be a shebang. */
function lineEndingOf(raw: string): string {
  const first = raw.indexOf('\n');
  if (first < 0) return raw.includes('\r') ? '\r' : '\n';
  return raw[first - 1] === '\r' ? '\r\n' : '\n';
}

export function savedText(bytes: Uint8Array): SavedText {
  const codec = CODECS[encodingOf(bytes)];
  const raw = codec.decode(bytes);
  const marks = /^\ufeff*/.exec(raw)?.[0] ?? '';
  const ending = lineEndingOf(raw);
  return {
    text: normalizeText(raw.slice(marks.length)),
    // A return that a string holds before a line feed is read back only if there are two.
    encode: (text) => codec.encode(marks + text.replace(/\r?\n/g, (end) => (end === '\n' ? ending : '\r\r\n'))),
  };
}
