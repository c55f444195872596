// The values that number and string tokens spell.

export function numberValue(spelling: string): number {
  return Number(spelling.startsWith('0c') ? `0o${spelling.slice(2)}` : spelling);
}

const NAMED_ESCAPES: Readonly<Record<string, string | undefined>> = {
  '0': '\0',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
  $: '$',
};

// `\u` takes a fifth digit only where that gives a code point above U+FFFF.
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([1-9a-fA-F][\da-fA-F]{4}|[\da-fA-F]{4})|U([\da-fA-F]{8})|[^])/g;

export function isCodePoint(code: number): boolean {
  return code >= 0 && code <= 0x10ffff;
}

/** Surrogates are not characters, so they become U+FFFD. */
export function characterOf(code: number): string {
  return isCodePoint(code) && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : '\ufffd';
}

/** An escape that means nothing keeps its backslash, which lets `'\d'` reach a regular expression. */
export function textValue(spelling: string, quotes: string): string {
  if (!spelling.includes('\\')) return spelling;
  return spelling.replace(ESCAPE, (escape: string, byte?: string, short?: string, long?: string) => {
    const digits = byte ?? short ?? long;
    if (digits !== undefined) return characterOf(parseInt(digits, 16));
    return quotes.includes(escape[1]) ? escape[1] : (NAMED_ESCAPES[escape[1]] ?? escape);
  });
}
