// Operators and branches. Each is a guard, a fast path and the interpreter's own slow path.
// The guards stay inline: a shared `add(a, b)` would pool V8's type feedback from every site.

import { Op, type Instruction } from '../../compiler/instructions';
import { BINARY_OPERATORS, bitNot, negate, stringify } from '../operators';
import { formatNumber } from '../values/display';
import { isTruthy } from '../values/value';
import { shortcut } from './call-templates';
import { all, choose, type Context, type Template } from './context';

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
  return c.isRegister(slot) ? `r${slot} > 0` : String(Number(c.constant(slot)) > 0);
}

function fastPath(c: Context, op: Op, left: number, right: number): FastPath {
  const [a, b] = c.values([left, right]);
  const numbers = all(c.is(left, 'number'), c.is(right, 'number'));
  switch (op) {
    case Op.FloorDivide:
      return { guard: numbers, result: `Math.floor(${a} / ${b})` };
    case Op.Modulo:
      return { guard: all(numbers, `${a} >= 0`, isPositive(c, right)), result: `${a} % ${b}` };
    case Op.Equal: {
      // A constant equals only itself, so against one even a list compares by identity.
      const identity = `${a} === null${c.isRegister(right) ? '' : ` || ${c.object(left)}.overloadsEquality !== true`}`;
      return {
        guard: c.isRegister(left) ? `(typeof ${a} !== 'object' || ${identity})` : 'true',
        result: `${a} === ${b}`,
      };
    }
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

/** The rule itself, or first the left operand's own method if some class has one. */
function slowPath(c: Context, op: Op, instruction: Instruction, left: number, right: number): string {
  const [a, b] = c.values([left, right]);
  const slow = c.slow(BINARY_OPERATORS[op], instruction, a, b);
  const symbol = OVERLOAD_NAMES[op] ?? '';
  if (!c.vm.tiers.overloaded.has(symbol)) return slow;
  const entry = c.object(left) + shortcut(symbol);
  const call = `(${c.mark(instruction)}, ${entry}(${a}, d, 1, ${b}) ?? null)`;
  // Only a call instruction can be resumed.
  const mayCall = c.vm.tiers.savesFrames ? `!${c.code.link(c.vm, 'vm')}.isSuspendable` : 'true';
  return choose(all(c.isSomething(left), `${entry} !== undefined`, mayCall), call, slow);
}

const binary: Template = (c, instruction) => {
  const [target, left, right] = instruction.operands;
  const { guard, result } = fastPath(c, instruction.op, left, right);
  return `r${target} = ${choose(guard, result, slowPath(c, instruction.op, instruction, left, right))};`;
};

function truth(c: Context, value: string): string {
  return `${c.code.link(isTruthy, 'isTruthy')}(${value})`;
}

function branch(c: Context, { operands: [target, sense] }: Instruction, condition: string): string {
  return `if (${sense === 1 ? condition : `!(${condition})`}) ${c.jump(target)}`;
}

function comparison(op: Op): Template {
  return (c, instruction) => {
    const [, , left, right] = instruction.operands;
    const { guard, result } = fastPath(c, op, left, right);
    return branch(c, instruction, choose(guard, result, truth(c, slowPath(c, op, instruction, left, right))));
  };
}

function unary(symbol: string, rule: typeof negate): Template {
  return (c, instruction) => {
    const [target, operand] = instruction.operands;
    const value = c.value(operand);
    return `r${target} = ${choose(c.is(operand, 'number'), symbol + value, c.slow(rule, instruction, value))};`;
  };
}

export const OPERATOR_TEMPLATES: Readonly<Record<number, Template>> = {
  ...Object.fromEntries(Object.keys(BINARY_OPERATORS).map((op) => [op, binary])),
  [Op.Negate]: unary('-', negate),
  [Op.BitNot]: unary('~', bitNot),
  [Op.Not]: (c, { operands: [target, operand] }) => `r${target} = !${truth(c, c.value(operand))};`,
  [Op.Stringify]: (c, instruction) => {
    const [target, operand] = instruction.operands;
    const value = c.value(operand);
    const number = `${c.code.link(formatNumber, 'formatNumber')}(${value})`;
    const other = choose(c.is(operand, 'number'), number, c.slow(stringify, instruction, value));
    return `r${target} = ${choose(c.is(operand, 'string'), value, other)};`;
  },
  [Op.JumpIf]: (c, instruction) => branch(c, instruction, truth(c, c.value(instruction.operands[2]))),
  [Op.JumpIfLess]: comparison(Op.Less),
  [Op.JumpIfGreater]: comparison(Op.Greater),
  [Op.JumpIfEqual]: comparison(Op.Equal),
};
