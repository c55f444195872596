// Blade maps one character to one, whatever its neighbours. JavaScript's own methods may do neither.

const SPECIAL_LOWER = /[İΣ]/;

function mapEach(text: string, map: (character: string) => string): string {
  return Array.from(text, (character) => {
    const mapped = map(character);
    return mapped.length === character.length ? mapped : character;
  }).join('');
}

export function upper(text: string): string {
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
