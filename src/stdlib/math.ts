import { any, number } from '../vm/declare/params';
import { ModuleSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import { isIterable, itemsOf } from '../vm/iteration';
import { checkDataDepth } from '../vm/limits';
import { Dict } from '../vm/values/dict';
import { isList, type Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';

export const math = new ModuleSpec('math', {
  doc: 'Mathematical constants and functions. Angles are in radians.',
  needs: [],
  isRestartable: true,
  admitsText: true,
});

const CONSTANTS: readonly (readonly [name: string, value: number, doc: string])[] = [
  ['PI', Math.PI, "A circle's circumference divided by its diameter."],
  ['E', Math.E, 'The base of natural logarithms.'],
  ['LOG_10', Math.LN10, 'The natural logarithm of 10.'],
  ['LOG_10_E', Math.LOG10E, 'The logarithm of `E` to base 10.'],
  ['LOG_2', Math.LN2, 'The natural logarithm of 2.'],
  ['LOG_2_E', Math.LOG2E, 'The logarithm of `E` to base 2.'],
  ['ROOT_2', Math.SQRT2, 'The square root of 2.'],
  ['ROOT_3', Math.sqrt(3), 'The square root of 3.'],
  ['ROOT_HALF', Math.SQRT1_2, 'The square root of one half.'],
  ['Infinity', Infinity, 'Larger than any number.'],
  ['NaN', NaN, 'Not a number: the result of `0 / 0`.'],
];

for (const [name, value, doc] of CONSTANTS) math.constant(name, { doc, value });

type Unary = readonly [name: string, run: (x: number) => number, meaning: string, sample: string, result: string];

const UNARY: readonly Unary[] = [
  ['sin', Math.sin, 'The sine of `x`', 'math.PI / 2', '1'],
  ['cos', Math.cos, 'The cosine of `x`', 'math.PI', '-1'],
  ['tan', Math.tan, 'The tangent of `x`', '1', '1.5574077246549023'],
  ['asin', Math.asin, 'The angle whose sine is `x`', '1', '1.5707963267948966'],
  ['acos', Math.acos, 'The angle whose cosine is `x`', '-1', '3.141592653589793'],
  ['atan', Math.atan, 'The angle whose tangent is `x`', '1', '0.7853981633974483'],
  ['sinh', Math.sinh, 'The hyperbolic sine of `x`', '1', '1.1752011936438014'],
  ['cosh', Math.cosh, 'The hyperbolic cosine of `x`', '0', '1'],
  ['tanh', Math.tanh, 'The hyperbolic tangent of `x`', '1', '0.7615941559557649'],
  ['asinh', Math.asinh, 'The number whose hyperbolic sine is `x`', '1', '0.881373587019543'],
  ['acosh', Math.acosh, 'The number whose hyperbolic cosine is `x`', '1', '0'],
  ['atanh', Math.atanh, 'The number whose hyperbolic tangent is `x`', '1', 'inf'],
  ['exp', Math.exp, '`E` to the power of `x`', '0', '1'],
  ['expm1', Math.expm1, '`exp(x) - 1`, precise for small `x`', '1.0e-20', '1e-20'],
  ['log', Math.log, 'The natural logarithm of `x`', 'math.E', '1'],
  ['log2', Math.log2, 'The logarithm of `x` to base 2', '1024', '10'],
  ['log10', Math.log10, 'The logarithm of `x` to base 10', '1000', '3'],
  ['log1p', Math.log1p, '`log(1 + x)`, precise for small `x`', '1.0e-20', '1e-20'],
  ['sqrt', Math.sqrt, 'The square root of `x`', '81', '9'],
  ['cbrt', Math.cbrt, 'The cube root of `x`', '-27', '-3'],
  ['ceil', Math.ceil, '`x` rounded up', '1.2', '2'],
  ['trunc', Math.trunc, '`x` rounded towards zero', '-1.7', '-1'],
  [
    'round',
    (x) => (x < 0 ? -Math.round(-x) : Math.round(x)),
    'The whole number nearest `x`; a half goes away from zero',
    '-2.5',
    '-3',
  ],
  ['fraction', digitsAfterPoint, 'The digits after the point of `x`, as a whole number', '1.75', '75'],
  ['factorial', factorial, 'The product of the whole numbers from 1 to `x`', '5', '120'],
];

for (const [name, run, meaning, sample, result] of UNARY) {
  math.define(name, { doc: `${meaning}.`, params: [number('x')], example: [`math.${name}(${sample})`, result], run });
}

function digitsAfterPoint(x: number): number {
  if (Number.isInteger(x) || !Number.isFinite(x)) return 0;
  const [mantissa, exponent] = Math.abs(x).toExponential().split('e');
  return Number(mantissa.replace('.', '').slice(Math.max(0, Number(exponent) + 1)));
}

function factorial(x: number): number {
  if (x < 0) throw new Fault('ValueError', 'Math error', 'a negative number has no factorial');
  let product = 1;
  for (let factor = 2; factor <= x && product < Infinity; factor++) product *= factor;
  return product;
}

math.define('floor', {
  doc: '`x` rounded down. Nil counts as 0.',
  params: [number('x').default(0)],
  example: ['math.floor(-1.2)', '-2'],
  run: (x) => Math.floor(x),
});

math.define('atan2', {
  doc: 'The angle from the x axis to the point.',
  params: [number('y'), number('x')],
  example: ['math.atan2(0, -1)', '3.141592653589793'],
  run: (y, x) => Math.atan2(y, x),
});

math.define('sign', {
  doc: '1, 0 or -1, as the value is positive, zero or negative after `to_number`.',
  params: [any('x')],
  example: ['math.sign(-4)', '-1'],
  run: (x, vm) => Math.sign(Number(typeof x === 'number' ? x : vm.call(vm.builtins.global('to_number'), x))),
});

const TESTS: readonly (readonly [name: string, meaning: string, sample: string, run: (x: Value) => boolean])[] = [
  ['is_nan', 'is NaN', '0 / 0', (x) => Number.isNaN(x)],
  ['is_inf', 'is infinite, of either sign', '-1 / 0', (x) => x === Infinity || x === -Infinity],
  ['is_finite', 'is neither infinite nor NaN', '1', (x) => typeof x !== 'number' || Number.isFinite(x)],
];

for (const [name, meaning, sample, run] of TESTS) {
  math.define(name, {
    doc: `Whether the value ${meaning}.`,
    params: [any('x')],
    example: [`math.${name}(${sample})`, 'true'],
    run,
  });
}

function defineFold(
  name: string,
  start: number,
  combine: (total: number, next: number) => number,
  result: string,
): void {
  const fold = (items: Value, vm: Vm, depth = 0): number => {
    checkDataDepth(depth);
    if (!isIterable(vm, items)) throw new Fault('TypeError', 'iterable expected');
    return itemsOf(vm, items).reduce((total: number, item) => {
      if (typeof item === 'number') return combine(total, item);
      if (isList(item) || item instanceof Dict) return combine(total, fold(item, vm, depth + 1));
      throw new Fault('ValueError', `invalid item in ${name} iterable`);
    }, start);
  };
  math.define(name, {
    doc: `The ${name} of the numbers in a list or other iterable, and in the lists and dictionaries inside it.`,
    params: [any('items')],
    example: [`math.${name}([2, [3, 4]])`, result],
    run: (items, vm) => fold(items, vm),
  });
}

defineFold('sum', 0, (total, next) => total + next, '9');
defineFold('product', 1, (total, next) => total * next, '24');
