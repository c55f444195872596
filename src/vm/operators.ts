// The meaning of every operator. The interpreter and the translator have fast paths for numbers, and come here for the rest.

import { Op } from '../compiler/instructions';
import { Fault } from './errors';
import { lateHint } from './hints/late';
import { makeRoom } from './limits';
import { Bytes } from './values/bytes';
import { Instance } from './values/class';
import { display, formatNumber } from './values/display';
import type { List } from './values/list';
import { Range, rangeBound } from './values/range';
import { equals } from './values/structure';
import { concat, rejoin } from './values/text';
import { isList, typeName, type Value } from './values/value';
import type { Vm } from './vm';

export type BinaryOperator = (vm: Vm, left: Value, right: Value) => Value;

/** The remainder has the sign of the divisor. */
export function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

function isNumeric(value: Value): value is number | boolean {
  return typeof value === 'number' || typeof value === 'boolean';
}

/** Only the left operand is asked. An operator never gives empty. */
function overloaded(vm: Vm, symbol: string, arity: 'unary' | 'binary', left: Instance, right: Value): Value {
  const method = left.class.methods.get(symbol);
  if (method === undefined) {
    throw new Fault('NumericError', `object of type ${left.class.name} does not define ${arity} operation ${symbol}`);
  }
  vm.tiers.linkOperator(left.class, symbol, method);
  return vm.callMethod(method, left, right) ?? null;
}

/** `onOthers` gives `undefined` for operands that it does not know either. */
function operator(
  symbol: string,
  onNumbers: (a: number, b: number) => Value,
  onOthers?: (left: Value, right: Value) => Value,
): BinaryOperator {
  return (vm, left, right) => {
    if (isNumeric(left) && isNumeric(right)) return onNumbers(Number(left), Number(right));
    if (left instanceof Instance) return overloaded(vm, symbol, 'binary', left, right);
    const result = onOthers?.(left, right);
    if (result !== undefined) return result;
    const ordersText = typeof left === 'string' && typeof right === 'string' && '<>'.includes(symbol);
    const complaint = `unsupported operand ${symbol} for ${typeName(left)} and ${typeName(right)}`;
    const hint = ordersText ? 'strings are ordered by a.compare(b)' : lateHint('hintForUncalled', left, right);
    throw new Fault('NumericError', complaint, hint);
  };
}

/** What a value adds to a string, if it can be added to one. */
function textOperand(value: Value): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? formatNumber(value) : value === null ? '' : undefined;
}

/** `concat` leaves optimised code for V8's runtime, which costs more than copying this many. */
const FEW_ITEMS = 32;

function joinFew(left: List, right: List): List {
  const joined = left.slice();
  for (let index = 0; index < right.length; index++) joined.push(right[index]);
  return joined;
}

function join(left: Value, right: Value): Value {
  if (typeof left === 'string' || typeof right === 'string') {
    const [head, tail] = [textOperand(left), textOperand(right)];
    return head === undefined || tail === undefined ? undefined : concat(head, tail);
  }
  if (isList(left) && isList(right)) {
    makeRoom('list', left.length + right.length);
    return left.length + right.length <= FEW_ITEMS ? joinFew(left, right) : left.concat(right);
  }
  if (!(left instanceof Bytes && right instanceof Bytes)) return undefined;
  const joined = Bytes.zeros(left.length + right.length);
  joined.buffer.set(left.view);
  joined.buffer.set(right.view, left.length);
  return joined;
}

/** V8 makes any longer `new Array` a hash table, which takes a hundred times as long to fill. */
const LONGEST_PLAIN_ARRAY = 2 ** 25;

function repeat(left: Value, right: Value): Value {
  if (typeof right !== 'number' || !(typeof left === 'string' || isList(left))) return undefined;
  const times = right >= 1 && left.length > 0 ? Math.trunc(right) : 0;
  makeRoom(isList(left) ? 'list' : 'string', left.length * times);
  if (typeof left === 'string') return rejoin(left.repeat(times));
  if (left.length * times > LONGEST_PLAIN_ARRAY) {
    const half = repeat(left, Math.floor(times / 2)) as List;
    return half.concat(half, times % 2 === 1 ? left : []);
  }
  const repeated = new Array<Value>(left.length * times);
  if (left.length === 1) return repeated.fill(left[0]);
  for (let index = 0; index < repeated.length; index++) repeated[index] = left[index % left.length];
  return repeated;
}

const addAny = operator('+', (a, b) => a + b, join);

export const add: BinaryOperator = (vm, left, right) =>
  typeof left === 'string' && typeof right === 'string' ? concat(left, right) : addAny(vm, left, right);

export const equal: BinaryOperator = (vm, left, right) =>
  left instanceof Instance && left.overloadsEquality ? overloaded(vm, '=', 'binary', left, right) : equals(left, right);

export const less = operator('<', (a, b) => a < b);
export const greater = operator('>', (a, b) => a > b);

export const BINARY_OPERATORS: Readonly<Record<number, BinaryOperator>> = {
  [Op.Add]: add,
  [Op.Subtract]: operator('-', (a, b) => a - b),
  [Op.Multiply]: operator('*', (a, b) => a * b, repeat),
  [Op.Divide]: operator('/', (a, b) => a / b),
  [Op.FloorDivide]: operator('//', (a, b) => Math.floor(a / b)),
  [Op.Modulo]: operator('%', modulo),
  [Op.Power]: operator('**', (a, b) => a ** b),
  [Op.BitAnd]: operator('&', (a, b) => a & b),
  [Op.BitOr]: operator('|', (a, b) => a | b),
  [Op.BitXor]: operator('^', (a, b) => a ^ b),
  [Op.ShiftLeft]: operator('<<', (a, b) => a << b),
  [Op.ShiftRight]: operator('>>', (a, b) => a >> b),
  [Op.ShiftRightUnsigned]: operator('>>>', (a, b) => a >>> b),
  [Op.Less]: less,
  [Op.Greater]: greater,
  [Op.Equal]: equal,
  [Op.NewRange]: (_vm, lower, upper) => new Range(rangeBound(lower), rangeBound(upper)),
};

function unary(symbol: string, onNumber: (operand: number) => number): (vm: Vm, operand: Value) => Value {
  return (vm, operand) => {
    if (typeof operand === 'number') return onNumber(operand);
    if (operand instanceof Instance) return overloaded(vm, symbol, 'unary', operand, null);
    const complaint = `operator ${symbol} not defined for object of type ${typeName(operand)}`;
    throw new Fault('NumericError', complaint, lateHint('hintForUncalled', operand));
  };
}

export const negate = unary('-', (operand) => -operand);
export const bitNot = unary('~', (operand) => ~operand);

/** What the instance's decorator, such as `@to_list`, gives; `undefined` if it has none. */
export function decorated(vm: Vm, value: Value, decorator: string): Value {
  const method = value instanceof Instance ? value.class.methods.get(decorator) : undefined;
  return method && (vm.callMethod(method, value) ?? null);
}

/** As `to_string` and `print` show a value. */
export function toText(vm: Vm, value: Value): string {
  return display(value instanceof Instance ? (decorated(vm, value, '@to_string') ?? value) : value);
}

/** As `${}` shows it: nil adds nothing. */
export function stringify(vm: Vm, value: Value): string {
  return textOperand(value) ?? toText(vm, value);
}
