// Undoes the encodings of MIME.

import { bufferOf } from '../../system/binary';
import { decodeWhole } from '../../system/data-files/text';
import { countGrowth } from '../../vm/limits';
import { replaceThroughout } from '../../vm/values/long-text';
import { admitForeign, textOfBytes } from '../../vm/values/text';
import { encodeUtf8 } from '../../vm/values/utf8';
import { structured, type Part } from './parts';

const WORD = /=\?([^?\s*]+)[^?\s]{0,40}\?([BQ])\?([^?\s]*)\?=(?:\s+(?==\?[^?\s]+\?[BQ]\?))?/gi;

/** In a charset that is not known, the bytes are kept as they are. */
function textIn(data: Uint8Array, charset = 'utf-8'): string {
  if (/^(utf-?8|(us-)?ascii)$/i.test(charset)) return textOfBytes(data);
  try {
    return admitForeign(decodeWhole(new TextDecoder(charset), data));
  } catch {
    return textOfBytes(data);
  }
}

function fromQuotedPrintable(text: string): Uint8Array {
  const bytes = bufferOf(encodeUtf8(text)).toString('latin1');
  const decode = (_: string, hex?: string): string => (hex ? String.fromCharCode(parseInt(hex, 16)) : '');
  return Buffer.from(replaceThroughout(bytes, /=(?:([\da-f]{2})|[ \t]*(?:\r?\n|$))/gi, decode), 'latin1');
}

/** Some mailers pad each line, and Node stops at the first padding. */
function fromBase64(text: string): Uint8Array {
  const data = Buffer.alloc(Math.ceil((text.length * 3) / 4));
  let length = 0;
  for (const [digits] of text.matchAll(/[^=]+/g)) length += data.write(digits, length, 'base64');
  return data.subarray(0, length);
}

export function decodeHeader(value: string): string {
  const text = replaceThroughout(value, /\n/g, '').trim();
  // Mailers cut characters in two, so neighbouring words are decoded together.
  const pending: Uint8Array[] = [];
  let [decoded, at, charset] = ['', 0, ''];
  const flush = (): string => (pending.length === 0 ? '' : textIn(Buffer.concat(pending.splice(0)), charset));
  for (const { 0: whole, 1: name, 2: encoding, 3: data, index } of text.matchAll(WORD)) {
    countGrowth();
    // Each word of ISO-2022 stands alone.
    if (index > at || name.toLowerCase() !== charset || charset.startsWith('iso-2022')) decoded += flush();
    decoded += text.slice(at, index);
    [at, charset] = [index + whole.length, name.toLowerCase()];
    pending.push(/b/i.test(encoding) ? fromBase64(data) : fromQuotedPrintable(replaceThroughout(data, /_/g, ' ')));
  }
  return decoded + flush() + text.slice(at);
}

export function decodeContent({ headers, content }: Part): Uint8Array {
  const { value: encoding } = structured(headers, 'content-transfer-encoding');
  if (encoding === 'base64') return fromBase64(content);
  return encoding === 'quoted-printable' ? fromQuotedPrintable(content) : encodeUtf8(content);
}

export function decodeText(part: Part): string {
  return textIn(decodeContent(part), structured(part.headers, 'content-type').params.charset);
}
