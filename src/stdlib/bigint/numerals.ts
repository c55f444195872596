// Integers to and from digits and bytes.

import { Fault } from '../../vm/errors';
import { countStep } from '../../vm/limits';
import { charAtOffset } from '../../vm/values/text';
import type { Value } from '../../vm/values/value';
import { atLength, bitLength, magnitude, MAX_BITS, tooLarge, withSignOf } from './arithmetic';
import { isLarge } from './value';

export function radixOf(base: Value): number | undefined {
  if (base === 'hex') return 16;
  return typeof base === 'number' && Number.isInteger(base) && base >= 2 && base <= 36 ? base : undefined;
}

const BLADE_PREFIXES: Readonly<Record<string, number | undefined>> = { '0b': 2, '0c': 8, '0x': 16 };
const ENGINE_PREFIXES: Readonly<Record<number, string | undefined>> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };
/** A number holds this many digits of any base exactly. */
const EXACT_DIGITS = 10;

/** Halving keeps the time near that of one multiplication. */
function fromDigits(digits: string, radix: number): bigint {
  if (digits.length <= EXACT_DIGITS) return BigInt(parseInt(`0${digits}`, radix));
  const prefix = ENGINE_PREFIXES[radix];
  if (prefix !== undefined) return BigInt(prefix + digits);
  countStep();
  const half = digits.length >> 1;
  const high = fromDigits(digits.slice(0, -half), radix);
  return high * BigInt(radix) ** BigInt(half) + fromDigits(digits.slice(-half), radix);
}

const nonDigits: (RegExp | undefined)[] = [];

function nonDigit(radix: number): RegExp {
  const last = (radix - 1).toString(radix);
  return (nonDigits[radix] ??= new RegExp(radix <= 10 ? `[^0-${last}]` : `[^0-9a-${last}]`, 'i'));
}

export const byteLength = (value: bigint): number => Math.ceil(bitLength(value) / 8);

/** Of the magnitude, the most significant first. */
export function bytesOf(value: bigint, count = 1): Buffer {
  const hex = magnitude(value).toString(16);
  return Buffer.from(hex.padStart(Math.max(2 * count, hex.length + (hex.length % 2)), '0'), 'hex');
}

export function withBytesReversed(value: bigint, count?: number): bigint {
  return withSignOf(value, BigInt(`0x${bytesOf(value, count).reverse().toString('hex')}`));
}

export function parse(given: string, base: number, isLittleEndian: boolean): bigint {
  const text = given.replace(/\s+/g, '');
  if (text === '') throw new Fault('ValueError', 'Invalid BigInt value: empty string');
  if (text === '-') throw new Fault('ValueError', 'Invalid BigInt value: a sign without digits');
  const signLength = text.startsWith('-') ? 1 : 0;
  const named = BLADE_PREFIXES[text.slice(signLength, signLength + 2)];
  const hasPrefix = named !== undefined && (base === 10 || base === named);
  const [radix, start] = hasPrefix ? [named, signLength + 2] : [base, signLength];
  const digits = text.slice(start);
  const wrong = digits.search(nonDigit(radix));
  if (wrong >= 0) {
    const complaint = `Invalid character in BigInt string at position ${charAtOffset(text, start + wrong)}`;
    throw new Fault('ValueError', complaint, `it is not a digit in base ${radix}`);
  }
  const bits = (digits.length - 1) * Math.log2(radix);
  if (bits > MAX_BITS) throw tooLarge();
  const size = atLength(bits, () => fromDigits(digits, radix));
  const value = signLength === 0 ? size : -size;
  // Leading zeros count as bytes only in hexadecimal.
  return isLittleEndian ? withBytesReversed(value, radix === 16 ? Math.ceil(digits.length / 2) : 1) : value;
}

export function spell(value: bigint, radix: number): string {
  return isLarge(value) ? atLength(bitLength(value), () => value.toString(radix)) : value.toString(radix);
}
