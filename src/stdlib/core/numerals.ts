// Reading the number that a string starts with.

const DECIMAL = /^[\t-\r ]*([+-]?)(?:0x([\da-f]+)|(inf)|(nan)|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?))/i;
const PREFIXED = /^(-?)0(?:b([01]+)|c([0-7]+))/;

/** As C's `strtod` reads it: 0 if there is none. */
export function leadingNumber(text: string): number {
  const plain = Number(text);
  if (plain > 0 && text.charCodeAt(0) > 0x30 && text.charCodeAt(0) <= 0x39) return plain;
  const [, sign, hexadecimal, infinite, nan, decimal] = (DECIMAL.exec(text) ?? []) as (string | undefined)[];
  const size = hexadecimal ? parseInt(hexadecimal, 16) : infinite ? Infinity : nan ? NaN : Number(decimal ?? 0);
  return sign === '-' ? -size : size;
}

/** The same, but it also knows Blade's `0b` and `0c`. */
export function leadingLiteral(text: string): number {
  const [, sign, binary, octal] = (PREFIXED.exec(text) ?? []) as (string | undefined)[];
  if (binary === undefined && octal === undefined) return leadingNumber(text);
  return parseInt(`${sign ?? ''}${binary ?? octal ?? ''}`, binary === undefined ? 8 : 2);
}
