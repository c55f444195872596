// The methods that add, multiply and divide.

import { any, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Dict } from '../../vm/values/dict';
import { isTruthy } from '../../vm/values/value';
import {
  bezout,
  gcd,
  inverse,
  leastResidue,
  magnitude,
  nonZero,
  power,
  ratioOf,
  roundedQuotient,
  shiftedLeft,
  withSignOf,
} from './arithmetic';
import { bitCount } from './bits';
import { defineBinary, defineUnary } from './families';
import { assign, BigIntClass, newBigInt, operand, toNumber, valueOf, type Operand } from './value';

const isFraction = (other: Operand): other is number =>
  typeof other === 'number' && Number.isFinite(other) && !Number.isInteger(other);

export const sum = (value: bigint, other: Operand): bigint => value + valueOf(other);
export const difference = (value: bigint, other: Operand): bigint => value - valueOf(other);

export function raised(value: bigint, other: Operand): bigint {
  if (isFraction(other)) throw new Fault('ValueError', 'a BigInt cannot be raised to a power with a fraction');
  return power(value, valueOf(other));
}

export function product(value: bigint, other: Operand): bigint {
  if (!isFraction(other)) return value * valueOf(other);
  const [numerator, denominator] = ratioOf(other);
  return (value * numerator) / denominator;
}

type Division = (dividend: bigint, divisor: bigint) => bigint;

/** For a divisor with a fraction, both sides are scaled until it has none. That scales a remainder too. */
function dividing(divide: Division, result: 'quotient' | 'remainder'): (value: bigint, other: Operand) => bigint {
  return (value, other) => {
    if (!isFraction(other)) return divide(value, nonZero(valueOf(other)));
    const [numerator, denominator] = ratioOf(other);
    return divide(value * denominator, numerator) / (result === 'remainder' ? denominator : 1n);
  };
}

export const quotient = dividing((dividend, divisor) => dividend / divisor, 'quotient');
export const remainder = dividing((dividend, divisor) => dividend % divisor, 'remainder');
const positiveRemainder = dividing(leastResidue, 'remainder');

const num = operand('num');

defineUnary({
  doc: 'A new instance with its value.',
  names: ['clone'],
  example: [7, '', 7],
  compute: (value) => value,
});

defineUnary({
  doc: 'It with the other sign.',
  names: ['neg'],
  inPlace: ['ineg'],
  example: [7, '', -7],
  compute: (value) => -value,
});

defineUnary({
  doc: 'It without its sign.',
  names: ['abs'],
  inPlace: ['iabs'],
  example: [-7, '', 7],
  compute: magnitude,
});

defineUnary({
  doc: 'Its square.',
  names: ['sqr'],
  inPlace: ['isqr'],
  example: [-7, '', 49],
  compute: (value) => value * value,
});

defineBinary(num, {
  doc: 'The sum.',
  names: ['add', 'addn'],
  inPlace: ['iadd', 'iaddn'],
  example: [7, '2', 9],
  compute: sum,
});

defineBinary(num, {
  doc: 'The difference.',
  names: ['sub', 'subn'],
  inPlace: ['isub', 'isubn'],
  example: [7, '9', -2],
  compute: difference,
});

defineBinary(num, {
  doc: 'The product. Here a number keeps its fraction, and the result is cut towards zero.',
  names: ['mul', 'muln'],
  inPlace: ['imul', 'imuln'],
  example: [7, '1.5', 10],
  compute: product,
});

defineBinary(num, {
  doc: 'The quotient, cut towards zero. Here, and in the other divisions, a number keeps its fraction.',
  names: ['div', 'divn'],
  inPlace: ['idivn'],
  example: [-7, '2', -3],
  compute: quotient,
});

defineBinary(num, {
  doc: 'The nearest integer to the quotient. A half goes away from zero.',
  names: ['divRound'],
  example: [-7, '2', -4],
  compute: dividing(roundedQuotient, 'quotient'),
});

defineBinary(num, {
  doc: 'The remainder of `div`, which has the sign of the dividend. Any fraction of it is cut off.',
  names: ['mod'],
  example: [-7, '3', -1],
  compute: remainder,
});

defineBinary(num, {
  doc: 'The remainder that is not negative.',
  names: ['umod'],
  example: [-7, '3', 2],
  compute: positiveRemainder,
});

export const remainderOfMagnitude = (value: bigint, other: Operand): bigint =>
  withSignOf(valueOf(other), remainder(magnitude(value), other));

BigIntClass.define('modrn', {
  doc: 'The remainder of its magnitude, as a number with the sign of `num`.',
  params: [num],
  example: ['bigint(-7).modrn(3)', '1'],
  run: (self, other) => toNumber(remainderOfMagnitude(valueOf(self), other)),
});

BigIntClass.define('divmod', {
  doc:
    "A dictionary of `div` and `mod`. With the mode `'div'` or `'mod'`, the other is nil. " +
    'With `positive`, the remainder is that of `umod`.',
  params: [num, string('mode').default(''), any('positive').default(false)],
  example: ['bigint(7).divmod(2).mod', '<BigInt v=1>'],
  run: (self, other, mode, positive, vm) => {
    const [value, rest] = [valueOf(self), isTruthy(positive) ? positiveRemainder : remainder];
    return Dict.of({
      div: mode === 'mod' ? null : newBigInt(vm, quotient(value, other)),
      mod: mode === 'div' ? null : newBigInt(vm, rest(value, other)),
    });
  },
});

defineBinary(num, {
  doc: 'It to a power that is whole and not negative.',
  names: ['pow'],
  example: [7, '2', 49],
  compute: raised,
});

defineBinary(num, {
  doc: 'The greatest common divisor, which is never negative.',
  names: ['gcd'],
  example: [-12, '18', 6],
  compute: (value, other) => gcd(value, valueOf(other)),
});

function positiveModulus(given: Operand): bigint {
  const modulus = valueOf(given);
  if (modulus > 0n) return modulus;
  throw new Fault('ValueError', `egcd requires a ${modulus === 0n ? 'non-zero' : 'non-negative'} y`);
}

BigIntClass.define('egcd', {
  doc: 'A dictionary of `a`, `b` and `gcd`, such that `a * self + b * y` is `gcd`. `y` is positive.',
  params: [operand('y')],
  example: ['var e = bigint(240).egcd(46); e.a * 240 + e.b * 46', '<BigInt v=2>'],
  run: (self, other, vm) => {
    const [x, y] = [valueOf(self), positiveModulus(other)];
    const { a, sum: divisor } = bezout(x < 0n ? leastResidue(x, y) : x, y);
    return Dict.of({ a: newBigInt(vm, a), b: newBigInt(vm, (divisor - a * x) / y), gcd: newBigInt(vm, divisor) });
  },
});

defineBinary(num, {
  doc: 'Its inverse modulo `num`. Raises if there is none.',
  names: ['invm'],
  example: [3, '11', 4],
  compute: (value, other) => inverse(value, positiveModulus(other)),
});

BigIntClass.define('mulTo', {
  doc: 'Puts the product in `out`, and gives that.',
  params: [num, BigIntClass.param('out')],
  example: ['bigint(7).mulTo(2, bigint(0))', '<BigInt v=14>'],
  run: (self, other, out) => assign(out, product(valueOf(self), other)),
});

BigIntClass.define('ishlnsubmul', {
  doc: 'Subtracts `num * mul`, shifted left by `shift` words of 26 bits, in place.',
  params: [num, operand('mul'), operand('shift')],
  example: ['bigint(7).ishlnsubmul(2, 3, 0)', '<BigInt v=1>'],
  run: (self, other, factor, words) =>
    assign(self, valueOf(self) - shiftedLeft(product(valueOf(other), factor), 26n * bitCount(words))),
});

for (const name of ['strip', 'normSign']) {
  BigIntClass.define(name, { doc: 'Gives the instance, which is always in its normal form.', run: (self) => self });
}
