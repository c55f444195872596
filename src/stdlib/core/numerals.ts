// Reading the number that a string starts with.

const DECIMAL = /^[\t-\r ]*([+-]?)(?:0x([\da-f]+)|(inf)|(nan)|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?))/i;
const PREFIXED = /^(-?)0(?:b([01]+)|c([0-7]+))/;

/** A double holds this many digits exactly, so one division by a power of ten rounds correctly. */
export const EXACT_DIGITS = 15;

/** For a text that is all of a few digits, perhaps with a point among them. Otherwise -1. */
function shortDecimal(text: string): number {
  if (text.length > EXACT_DIGITS) return -1;
  let [digits, divisor] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (text[at] === '.' && divisor === 0) {
      divisor = 1;
    } else {
      return -1;
    }
  }
  return divisor === 0 ? digits : digits / divisor;
}

/** As C's `strtod` reads it: 0 if there is none. */
export function leadingNumber(text: string): number {
  const short = shortDecimal(text);
  if (short >= 0) return short;
  const plain = Number(text);
  if (plain > 0 && text.charCodeAt(0) > 0x30 && text.charCodeAt(0) <= 0x39) return plain;
  const [, sign, hexadecimal, infinite, nan, decimal] = (DECIMAL.exec(text) ?? []) as (string | undefined)[];
  const size = hexadecimal ? parseInt(hexadecimal, 16) : infinite ? Infinity : nan ? NaN : Number(decimal ?? 0);
  return sign === '-' ? -size : size;
}

/** The same, but it also knows Blade's `0b` and `0c`. */
export function leadingLiteral(text: string): number {
  if (!text.startsWith('0') && !text.startsWith('-0')) return leadingNumber(text);
  const [, sign, binary, octal] = (PREFIXED.exec(text) ?? []) as (string | undefined)[];
  if (binary === undefined && octal === undefined) return leadingNumber(text);
  return parseInt(`${sign ?? ''}${binary ?? octal ?? ''}`, binary === undefined ? 8 : 2);
}
