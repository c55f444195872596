// What JavaScript's bigints lack, and the checks that keep the engine from raising errors of its own.

import { Fault } from '../../vm/errors';
import { countPass, countStep, currentOverseer } from '../../vm/limits';

/** About twenty million digits. V8 allows more, but would then take minutes to print one number. */
export const MAX_BITS = 2 ** 26;

export function tooLarge(): Fault {
  return new Fault('RangeError', `a BigInt may have at most ${MAX_BITS} bits`);
}

/** For one step of the engine's that may take seconds, and cannot poll. */
export function atLength<T>(bits: number, action: () => T): T {
  const cutOff = bits > 2 ** 20 ? currentOverseer()?.cutOff : undefined;
  return cutOff === undefined ? action() : cutOff(action);
}

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

export const withSignOf = (model: bigint, size: bigint): bigint => (model < 0n ? -size : size);

export const isOdd = (value: bigint): boolean => BigInt.asUintN(1, value) === 1n;

/** Of the magnitude. */
export function bitLength(value: bigint): number {
  const size = magnitude(value);
  if (size <= 0xffffffffn) return 32 - Math.clz32(Number(size));
  // A bigint does not tell its size. This finds a bound, and then halves the number until one word is left.
  let most = 64;
  while (BigInt.asUintN(most, size) !== size) most *= 2;
  let [least, top] = [0, size];
  for (let step = most / 2; step >= 32; step /= 2) {
    const rest = top >> BigInt(step);
    if (rest !== 0n) [least, top] = [least + step, rest];
  }
  return least + 32 - Math.clz32(Number(top));
}

export const trailingZeros = (value: bigint): number => Math.max(bitLength(value & -value) - 1, 0);

export function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw new Fault('ValueError', 'Division by zero in BigInt.divmod');
  return divisor;
}

export function leastResidue(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder < 0n ? remainder + magnitude(modulus) : remainder;
}

/** A half goes away from zero. */
export function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  return (2n * dividend + withSignOf(dividend, magnitude(divisor))) / (2n * divisor);
}

export function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) throw new Fault('ValueError', 'a BigInt cannot be raised to a negative power');
  if (exponent === 0n) return 1n;
  if (magnitude(base) <= 1n) return isOdd(exponent) ? base : magnitude(base);
  const leastBits = (bitLength(base) - 1) * Number(exponent);
  if (leastBits >= MAX_BITS) throw tooLarge();
  return atLength(leastBits, () => base ** exponent);
}

export function shiftedLeft(value: bigint, bits: bigint): bigint {
  if (bits >= MAX_BITS && value !== 0n) throw tooLarge();
  return value << bits;
}

export const lowBits = (width: bigint): bigint => shiftedLeft(1n, width) - 1n;

export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  const weight = bitLength(b);
  while (b !== 0n) {
    countPass(weight);
    const remainder = a % b;
    a = b;
    b = remainder;
  }
  return a;
}

/** `a * x + b * y` is `sum`. */
export interface Combination {
  a: bigint;
  b: bigint;
  sum: bigint;
}

/**
 * The combination whose sum is the greatest common divisor, for `x >= 0` and `y > 0`. Many have that sum. The binary
 * method (Handbook of Applied Cryptography, 14.61) is used because C Blade's results come from it.
 */
export function bezout(wholeX: bigint, wholeY: bigint): Combination {
  const twos = BigInt(trailingZeros(wholeX | wholeY));
  const [x, y] = [wholeX >> twos, wholeY >> twos];
  const makeOdd = (row: Combination): void => {
    for (; !isOdd(row.sum); row.sum >>= 1n) {
      countStep();
      const isHalvable = !isOdd(row.a) && !isOdd(row.b);
      row.a = (isHalvable ? row.a : row.a + y) >> 1n;
      row.b = (isHalvable ? row.b : row.b - x) >> 1n;
    }
  };
  const first: Combination = { a: 1n, b: 0n, sum: x };
  const second: Combination = { a: 0n, b: 1n, sum: y };
  while (first.sum !== 0n) {
    makeOdd(first);
    makeOdd(second);
    const [larger, smaller] = first.sum >= second.sum ? [first, second] : [second, first];
    larger.a -= smaller.a;
    larger.b -= smaller.b;
    larger.sum -= smaller.sum;
  }
  return { ...second, sum: second.sum << twos };
}

/** By Euclid's method, which takes fewer steps than `bezout`. The modulus is positive. */
export function inverse(value: bigint, modulus: bigint): bigint {
  let [divisor, remainder, factor, nextFactor] = [modulus, leastResidue(value, modulus), 0n, 1n];
  const weight = bitLength(modulus);
  while (remainder !== 0n) {
    countPass(weight);
    const quotient = divisor / remainder;
    [divisor, remainder] = [remainder, divisor - quotient * remainder];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  if (divisor !== 1n) throw new Fault('ValueError', 'there is no inverse: the number and the modulus share a factor');
  return leastResidue(factor, modulus);
}

/** The fraction that a number's shortest digits spell, so that 0.3 is exactly three tenths. It is not whole. */
export function ratioOf(fraction: number): [numerator: bigint, denominator: bigint] {
  const [digits, exponent] = fraction.toExponential().split('e');
  const places = (digits.split('.').at(1)?.length ?? 0) - Number(exponent);
  return [BigInt(digits.replace('.', '')), 10n ** BigInt(places)];
}
