// UTF-8 that loses nothing. A byte that is no part of a valid character decodes to the lone surrogate U+DC00 + byte
// and encodes back to itself, as in Python's `surrogateescape`. So binary data survives a trip through a string.

const STRAY_BASE = 0xdc00;
const STRAY_BYTE = /[\udc80-\udcff]/gu;
const UNITS_PER_PIECE = 8192;

const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

export function isStrayByte(unit: number): boolean {
  return unit >= STRAY_BASE + 0x80 && unit <= STRAY_BASE + 0xff;
}

export function strayByte(value: number): number {
  return STRAY_BASE + value;
}

export function strayByteValue(unit: number): number {
  return unit - STRAY_BASE;
}

export function hasStrayBytes(text: string): boolean {
  return text.search(STRAY_BYTE) >= 0;
}

/** How many bytes a character that starts with this one has; 1 if none does. */
export function sequenceLength(lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return 1;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

const SMALLEST_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

/** The code point that starts at `at`, or -1 for a stray byte. */
function codePointAt(bytes: Uint8Array, at: number): number {
  const length = sequenceLength(bytes[at]);
  if (length === 1) return bytes[at] < 0x80 ? bytes[at] : -1;
  let code = bytes[at] & (0xff >> (length + 1));
  for (let next = at + 1; next < at + length; next++) {
    if (next >= bytes.length || (bytes[next] & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (bytes[next] & 0x3f);
  }
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  return code < SMALLEST_OF_LENGTH[length] || code > 0x10ffff || isSurrogate ? -1 : code;
}

function decodeWith(bytes: Uint8Array, read: (bytes: Uint8Array, at: number) => number): string {
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const codes: number[] = [];
    while (at < bytes.length && codes.length < UNITS_PER_PIECE) {
      const code = read(bytes, at);
      codes.push(code < 0 ? STRAY_BASE + bytes[at] : code);
      at += code < 0 ? 1 : sequenceLength(bytes[at]);
    }
    text += String.fromCodePoint(...codes);
  }
  return text;
}

export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return decodeWith(bytes, codePointAt);
  }
}

/** One character for each byte. */
export function decodeBytewise(bytes: Uint8Array): string {
  return decodeWith(bytes, (all, at) => (all[at] < 0x80 ? all[at] : -1));
}

/** V8 keeps this many bytes on its own heap, which is far quicker than the encoder's memory. */
const SHORT_TEXT = 64;

function encodeAscii(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= 0x80) return undefined;
    bytes[at] = unit;
  }
  return bytes;
}

export function encodeUtf8(text: string): Uint8Array {
  const short = text.length <= SHORT_TEXT ? encodeAscii(text) : undefined;
  if (short !== undefined) return short;
  if (!hasStrayBytes(text)) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  let [read, written] = [0, 0];
  const copyUpTo = (end: number): void => {
    if (end > read) written += encoder.encodeInto(text.slice(read, end), bytes.subarray(written)).written;
  };
  for (const { index } of text.matchAll(STRAY_BYTE)) {
    copyUpTo(index);
    bytes[written++] = strayByteValue(text.charCodeAt(index));
    read = index + 1;
  }
  copyUpTo(text.length);
  return bytes.slice(0, written);
}
