// Blade maps one character to one, whatever its neighbours. JavaScript's own methods may do neither.

const SPECIAL_LOWER = /[İΣ]/;

function mapEach(text: string, map: (character: string) => string): string {
  return Array.from(text, (character) => {
    const mapped = map(character);
    return mapped.length === character.length ? mapped : character;
  }).join('');
}

export const enum Cases {
  None = 0,
  Lower = 1,
  Upper = 2,
}

/** The cases of its letters, added together. */
export function casesIn(text: string): Cases {
  let cases = Cases.None;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) return (/\p{Ll}/u.test(text) ? Cases.Lower : 0) | (/\p{Lu}/u.test(text) ? Cases.Upper : 0);
    if (code >= 0x61 && code <= 0x7a) cases |= Cases.Lower;
    else if (code >= 0x41 && code <= 0x5a) cases |= Cases.Upper;
  }
  return cases;
}

export function upper(text: string): string {
  // V8 leaves optimised code for `toUpperCase`, which is most of the cost of capitalising a word.
  const code = text.length === 1 ? text.charCodeAt(0) : 0x80;
  if (code < 0x80) return code >= 0x61 && code <= 0x7a ? String.fromCharCode(code - 0x20) : text;
  const mapped = text.toUpperCase();
  return mapped.length === text.length ? mapped : mapEach(text, (one) => one.toUpperCase());
}

export function lower(text: string): string {
  if (!SPECIAL_LOWER.test(text)) return text.toLowerCase();
  return mapEach(text, (one) => (one === 'İ' ? 'i' : one.toLowerCase()));
}

/** The full folding may lengthen the text, as `ß` becomes `ss`. */
export function caseFold(text: string, full: boolean): string {
  return lower(full ? text.toUpperCase() : upper(text));
}
