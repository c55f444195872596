// Operators and branches. Each is a guard, a fast path and the interpreter's own slow path.
// The guards stay inline: a shared `add(a, b)` would pool V8's type feedback from every site.

import { Op, type Instruction } from '../../compiler/instructions';
import { BINARY_OPERATORS, bitNot, negate, stringify } from '../operators';
import { formatNumber } from '../values/display';
import { LONG_TEXT } from '../values/growing-text';
import { seen } from '../values/text';
import { isTruthy } from '../values/value';
import { shortcut } from './call-templates';
import type { Context, Template } from './context';
import { all, any, assign, call, choose, ifThen, isDefined, not, register, same, sequence } from './syntax';

const INFIX: Readonly<Record<number, string>> = {
  [Op.Add]: '+',
  [Op.Subtract]: '-',
  [Op.Multiply]: '*',
  [Op.Divide]: '/',
  [Op.Power]: '**',
  [Op.BitAnd]: '&',
  [Op.BitOr]: '|',
  [Op.BitXor]: '^',
  [Op.ShiftLeft]: '<<',
  [Op.ShiftRight]: '>>',
  [Op.ShiftRightUnsigned]: '>>>',
  [Op.Less]: '<',
  [Op.Greater]: '>',
};

interface FastPath {
  readonly guard: string;
  readonly result: string;
}

function isPositive(c: Context, slot: number): string {
  return c.isRegister(slot) ? `${register(slot)} > 0` : String(Number(c.constant(slot)) > 0);
}

/** `typeof r1 !== 'object' || r1 === null || r1.overloadsEquality !== true` */
function comparesByIdentity(c: Context, left: number, right: number): string {
  if (!c.isRegister(left)) return 'true';
  const isPrimitive = [`typeof ${register(left)} !== 'object'`, same(register(left), 'null')];
  // A constant equals only itself, so against one even a list compares by identity.
  return c.isRegister(right)
    ? any(...isPrimitive)
    : any(...isPrimitive, `${c.object(left)}.overloadsEquality !== true`);
}

function fastPath(c: Context, op: Op, left: number, right: number): FastPath {
  const [a, b] = c.values([left, right]);
  const numbers = all(c.is(left, 'number'), c.is(right, 'number'));
  switch (op) {
    case Op.FloorDivide:
      return { guard: numbers, result: call('Math.floor', `${a} / ${b}`) };
    case Op.Modulo:
      return { guard: all(numbers, `${a} >= 0`, isPositive(c, right)), result: `${a} % ${b}` };
    case Op.Equal:
      return { guard: comparesByIdentity(c, left, right), result: same(a, b) };
    case Op.NewRange:
      return { guard: 'false', result: '' };
    default:
      return { guard: numbers, result: `${a} ${INFIX[op]} ${b}` };
  }
}

const OVERLOAD_NAMES: Readonly<Record<number, string | undefined>> = {
  ...INFIX,
  [Op.FloorDivide]: '//',
  [Op.Modulo]: '%',
  [Op.Equal]: '=',
};

/**
 * The rule itself, or first the left operand's own method if some class has one.
 *
 *     isSomething(r1) && r1[shortcut] !== undefined
 *       ? (positions[d] = mark, r1[shortcut](r1, d, 1, r2) ?? null)
 *       : add(r1, r2)
 */
function slowPath(c: Context, op: Op, instruction: Instruction, left: number, right: number): string {
  const [a, b] = c.values([left, right]);
  const slow = c.slow(BINARY_OPERATORS[op], instruction, a, b);
  const symbol = OVERLOAD_NAMES[op] ?? '';
  if (!c.vm.tiers.overloaded.has(symbol)) return slow;
  const entry = shortcut(c.object(left), symbol);
  const callOverload = sequence(c.mark(instruction), `${call(entry, a, 'd', 1, b)} ?? null`);
  // Only a call instruction can be resumed.
  const mayCall = c.vm.tiers.savesFrames ? `!${c.code.link(c.vm, 'vm')}.isSuspendable` : 'true';
  return choose(all(c.isSomething(left), isDefined(entry), mayCall), callOverload, slow);
}

/**
 * Only where an operand is sure to be text, so that arithmetic stays small enough for V8 to inline.
 *
 *     typeof r1 === 'string' && r1.length + "ab".length <= 256 && !seen.strayBytes ? r1 + "ab" : add(r1, "ab")
 */
function joinedInline(c: Context, left: number, right: number, otherwise: string): string {
  if (!c.holdsText(left) && !c.holdsText(right)) return otherwise;
  const isShort = `${c.object(left)}.length + ${c.object(right)}.length <= ${LONG_TEXT}`;
  const isPlain = all(
    c.is(left, 'string'),
    c.is(right, 'string'),
    isShort,
    not(`${c.code.link(seen, 'seen')}.strayBytes`),
  );
  return choose(isPlain, `${c.value(left)} + ${c.value(right)}`, otherwise);
}

/** `r0 = typeof r1 === 'number' && typeof r2 === 'number' ? r1 + r2 : add(r1, r2);` */
const binary: Template = (c, instruction) => {
  const [target, left, right] = instruction.operands;
  const { guard, result } = fastPath(c, instruction.op, left, right);
  const slow = slowPath(c, instruction.op, instruction, left, right);
  const other = instruction.op === Op.Add ? joinedInline(c, left, right, slow) : slow;
  return assign(register(target), choose(guard, result, other));
};

function truth(c: Context, value: string): string {
  return call(c.code.link(isTruthy, 'isTruthy'), value);
}

function branch(c: Context, { operands: [target, sense] }: Instruction, condition: string): string {
  return ifThen(sense === 1 ? condition : not(condition), c.jump(target));
}

/** `if (typeof r0 === 'number' && typeof r1 === 'number' ? r0 < r1 : isTruthy(less(r0, r1))) break L0;` */
function comparison(op: Op): Template {
  return (c, instruction) => {
    const [, , left, right] = instruction.operands;
    const { guard, result } = fastPath(c, op, left, right);
    return branch(c, instruction, choose(guard, result, truth(c, slowPath(c, op, instruction, left, right))));
  };
}

/** `r0 = typeof r1 === 'number' ? -r1 : negate(r1);` */
function unary(symbol: string, rule: typeof negate): Template {
  return (c, instruction) => {
    const [target, operand] = instruction.operands;
    const value = c.value(operand);
    return assign(register(target), choose(c.is(operand, 'number'), symbol + value, c.slow(rule, instruction, value)));
  };
}

/** `r0 = typeof r1 === 'string' ? r1 : typeof r1 === 'number' ? formatNumber(r1) : stringify(r1);` */
const toText: Template = (c, instruction) => {
  const [target, operand] = instruction.operands;
  const value = c.value(operand);
  const ofNumber = call(c.code.link(formatNumber, 'formatNumber'), value);
  const ofOther = choose(c.is(operand, 'number'), ofNumber, c.slow(stringify, instruction, value));
  return assign(register(target), choose(c.is(operand, 'string'), value, ofOther));
};

export const OPERATOR_TEMPLATES: Readonly<Record<number, Template>> = {
  ...Object.fromEntries(Object.keys(BINARY_OPERATORS).map((op) => [op, binary])),
  [Op.Negate]: unary('-', negate),
  [Op.BitNot]: unary('~', bitNot),
  [Op.Not]: (c, { operands: [target, operand] }) => assign(register(target), `!${truth(c, c.value(operand))}`),
  [Op.Stringify]: toText,
  [Op.JumpIf]: (c, instruction) => branch(c, instruction, truth(c, c.value(instruction.operands[2]))),
  [Op.JumpIfLess]: comparison(Op.Less),
  [Op.JumpIfGreater]: comparison(Op.Greater),
  [Op.JumpIfEqual]: comparison(Op.Equal),
};
