// Expressions -> instructions. `into` computes a value in a given register; `operand` leaves it wherever is cheapest.

import type { Span } from '../lexer/source';
import { operationsOf } from '../parser/ast';
import type * as ast from '../parser/ast';
import type { Constant, Region } from './bytecode';
import type { Slot } from './emitter';
import { Op } from './instructions';
import type { Unit } from './unit';

/** Longer literals are built piece by piece, so that they need no more registers than this. */
const MAX_INLINE_ITEMS = 64;

const BINARY_OPS: Readonly<Record<string, Op>> = {
  '+': Op.Add,
  '-': Op.Subtract,
  '*': Op.Multiply,
  '/': Op.Divide,
  '//': Op.FloorDivide,
  '%': Op.Modulo,
  '**': Op.Power,
  '&': Op.BitAnd,
  '|': Op.BitOr,
  '^': Op.BitXor,
  '<<': Op.ShiftLeft,
  '>>': Op.ShiftRight,
  '>>>': Op.ShiftRightUnsigned,
  '..': Op.NewRange,
};

const UNARY_OPS: Readonly<Record<string, Op>> = { '-': Op.Negate, '~': Op.BitNot, '!': Op.Not };

interface Comparison {
  readonly op: Op;
  readonly jump: Op;
  readonly negated: boolean;
}

/** Blade defines `a <= b` as `!(a > b)`, and so on. */
const COMPARISONS: Readonly<Record<string, Comparison | undefined>> = {
  '<': { op: Op.Less, jump: Op.JumpIfLess, negated: false },
  '>=': { op: Op.Less, jump: Op.JumpIfLess, negated: true },
  '>': { op: Op.Greater, jump: Op.JumpIfGreater, negated: false },
  '<=': { op: Op.Greater, jump: Op.JumpIfGreater, negated: true },
  '==': { op: Op.Equal, jump: Op.JumpIfEqual, negated: false },
  '!=': { op: Op.Equal, jump: Op.JumpIfEqual, negated: true },
};

/** A slot that holds the value. It may be a new register, which the caller's scope frees. */
export function operand(unit: Unit, node: ast.Expression): Slot {
  return existingSlot(unit, node) ?? into(unit, node, unit.code.allocate());
}

function existingSlot(unit: Unit, node: ast.Expression): Slot | undefined {
  if (node.kind === 'literal') return unit.code.constant(node.value);
  if (node.kind === 'name') return unit.localOf(node)?.volatile ? undefined : unit.registerOf(node);
  // A table of constants cannot tell -0 from 0, so that one is computed.
  const isNegative = node.kind === 'unary' && node.operator === '-' && node.operand.kind === 'literal';
  const magnitude = isNegative ? node.operand.value : undefined;
  return typeof magnitude === 'number' && magnitude !== 0 ? unit.code.constant(-magnitude) : undefined;
}

function operands(unit: Unit, nodes: readonly ast.Expression[]): Slot[] {
  return nodes.map((node) => operand(unit, node));
}

/** The target may be overwritten early, so it must not be a variable that the expression reads. */
export function into(unit: Unit, node: ast.Expression, target: Slot): Slot {
  const { top } = unit.code;
  const slot = existingSlot(unit, node);
  if (slot === undefined) compute(unit, node, target);
  else unit.code.emit(Op.Move, [target, slot]);
  unit.code.top = top;
  return target;
}

/** For an expression whose value is not used. */
export function effect(unit: Unit, node: ast.Expression): void {
  unit.scoped(() => (node.kind === 'assign' ? assignment(unit, node) : operand(unit, node)));
}

function compute(unit: Unit, node: ast.Expression, target: Slot): void {
  const { code } = unit;
  // The target is free until the last instruction, so the first operand can pass through it.
  const first = (inner: ast.Expression): Slot => existingSlot(unit, inner) ?? into(unit, inner, target);
  const emit = (span: Span, op: Op, ...slots: number[]): void => code.from(span, node).emit(op, [target, ...slots]);
  switch (node.kind) {
    case 'literal':
      return emit(node, Op.Move, code.constant(node.value));
    case 'name':
      return unit.load(node, target);
    case 'interpolation':
      return interpolation(unit, node, target);
    case 'list':
      return list(unit, node, target);
    case 'dict':
      return dict(unit, node, target);
    case 'function': {
      const { child, cells } = unit.compilation.nest(unit, node);
      return code.from(node).emit(Op.NewClosure, [target, child], cells);
    }
    case 'unary':
      return emit(node, UNARY_OPS[node.operator], first(node.operand));
    case 'binary':
      return binary(unit, node, target, target);
    case 'logical':
      return code.within('block', (done) => {
        node.operands.forEach((next, index) => {
          if (index > 0) code.jump(Op.JumpIf, done, Number(node.operator === 'or'), target);
          into(unit, next, target);
        });
      });
    case 'conditional':
      return code.within('block', (done) => {
        code.within('block', (otherwise) => {
          branch(unit, node.condition, false, otherwise);
          into(unit, node.whenTrue, target);
          code.jump(Op.Jump, done);
        });
        into(unit, node.whenFalse, target);
      });
    case 'assign':
      return emit(node, Op.Move, assignment(unit, node));
    case 'call':
      call(unit, node, target, first);
      if (unit.compilation.isInspected) code.emit(Op.Land, []);
      return;
    case 'member':
      return emit(node.member, Op.GetMember, first(node.object), member(unit, node));
    case 'parent':
      return emit(node, Op.GetParentMember, ...parentOperands(unit, node));
    case 'index':
      return emit(node, Op.GetIndex, first(node.object), operand(unit, node.index));
    case 'slice': {
      const bound = (inner?: ast.Expression): Slot => (inner ? operand(unit, inner) : code.constant(null));
      return emit(node, Op.Slice, first(node.object), bound(node.from), bound(node.to));
    }
  }
}

/** Only the last instruction writes `target`; partial results pass through `scratch`. */
function binary(unit: Unit, node: ast.Binary, target: Slot, scratch: Slot): void {
  const { code } = unit;
  const operations = operationsOf(node);
  let left = existingSlot(unit, operations[0].left) ?? into(unit, operations[0].left, scratch);
  for (const operation of operations) {
    const result = operation === node ? target : scratch;
    unit.scoped(() => {
      const comparison = COMPARISONS[operation.operator];
      const stepping = steppedBound(operation);
      const right = operand(unit, stepping?.callee.object ?? operation.right);
      const steps = stepping && operands(unit, stepping.args);
      code.from(operation.operatorSpan, operation);
      code.emit(comparison?.op ?? BINARY_OPS[operation.operator], [result, left, right]);
      if (comparison?.negated) code.emit(Op.Not, [result, result]);
      if (stepping) code.emit(Op.Invoke, [result, result, member(unit, stepping.callee)], steps);
    });
    left = result;
  }
}

/** In C Blade 0.0.9 `..` binds tightest, and its programs write `0..n.step(2)` for `(0..n).step(2)`. */
export function steppedBound({ operator, right }: ast.Binary): (ast.Call & { callee: ast.Member }) | undefined {
  if (operator !== '..' || right.kind !== 'call' || right.args.length !== 1) return undefined;
  const { callee } = right;
  return callee.kind === 'member' && callee.member.name === 'step' ? { ...right, callee } : undefined;
}

/** Jumps to the end of `block` if the truth of the condition is `sense`. */
export function branch(unit: Unit, node: ast.Expression, sense: boolean, block: Region): void {
  const { code } = unit;
  if (node.kind === 'unary' && node.operator === '!') return branch(unit, node.operand, !sense, block);
  if (node.kind === 'logical') {
    const decisive = node.operator === 'or';
    return code.within('block', (undecided) => {
      node.operands.forEach((next, index) => {
        const isLast = index === node.operands.length - 1;
        if (isLast || decisive === sense) branch(unit, next, sense, block);
        else branch(unit, next, decisive, undecided);
      });
    });
  }
  unit.scoped(() => {
    const comparison = node.kind === 'binary' ? COMPARISONS[node.operator] : undefined;
    if (node.kind !== 'binary' || !comparison) {
      const tested = operand(unit, node);
      return code.from(node).jump(Op.JumpIf, block, Number(sense), tested);
    }
    const sides = operands(unit, [node.left, node.right]);
    code.from(node.operatorSpan, node).jump(comparison.jump, block, Number(sense !== comparison.negated), ...sides);
  });
}

function interpolation(unit: Unit, { parts }: ast.Interpolation, target: Slot): void {
  const { code } = unit;
  let text: Slot | undefined;
  for (const part of parts) {
    unit.scoped(() => {
      let piece = operand(unit, part);
      if (part.kind !== 'literal' || typeof part.value !== 'string') {
        const shown = text === undefined ? target : code.allocate();
        code.from(part).emit(Op.Stringify, [shown, piece]);
        piece = shown;
      }
      if (text !== undefined) code.from(part).emit(Op.Add, [target, text, piece]);
      text = text === undefined ? piece : target;
    });
  }
  if (text !== undefined && text !== target) code.emit(Op.Move, [target, text]);
}

function list(unit: Unit, node: ast.ListLiteral, target: Slot): void {
  const { items } = node;
  for (let start = 0; start === 0 || start < items.length; start += MAX_INLINE_ITEMS) {
    unit.scoped(() => {
      const values = operands(unit, items.slice(start, start + MAX_INLINE_ITEMS));
      unit.code.from(node).emit(start === 0 ? Op.NewList : Op.AppendItems, [target], values);
    });
  }
}

/** Leading entries with distinct literal keys make a record in one instruction; the rest are set one by one. */
function dict(unit: Unit, node: ast.DictLiteral, target: Slot): void {
  const [{ code }, { entries }] = [unit, node];
  const keys: Exclude<Constant, null>[] = [];
  for (const { key } of entries.slice(0, MAX_INLINE_ITEMS)) {
    if (key.kind !== 'literal' || key.value === null || keys.includes(key.value)) break;
    keys.push(key.value);
  }
  const values = keys.map((_, index) => operand(unit, entries[index].value));
  code.from(node).emit(Op.NewRecord, [target, code.records.push(keys) - 1], values);
  for (const { key, value } of entries.slice(keys.length)) {
    unit.scoped(() => {
      const pair = operands(unit, [key, value]);
      code.from(key).emit(Op.SetIndex, [target, ...pair]);
    });
  }
}

function member(unit: Unit, { object, member: { name } }: ast.Member): number {
  return unit.code.members.push({ name, viaSelf: object.kind === 'name' && object.name === 'self' }) - 1;
}

function parentOperands(unit: Unit, node: ast.ParentMember): number[] {
  const reference = unit.code.members.push({ name: node.member?.name ?? '', viaSelf: true }) - 1;
  return [operand(unit, node.receiver), reference, operand(unit, node.superclass)];
}

function call(unit: Unit, node: ast.Call, target: Slot, first: (inner: ast.Expression) => Slot): void {
  const { callee } = node;
  const emit = (span: Span, op: Op, ...slots: number[]): void => {
    const args = operands(unit, node.args);
    unit.code.from(span, node).emit(op, [target, ...slots], args);
  };
  if (callee.kind === 'parent') return emit(callee, Op.InvokeParent, ...parentOperands(unit, callee));
  if (callee.kind !== 'member') return emit(callee, Op.Call, first(callee));
  const { object } = callee;
  const reference = [first(object), member(unit, callee)];
  const namesModule = object.kind === 'name' && !unit.localOf(object) && unit.compilation.moduleNames.has(object.name);
  if (!namesModule) return emit(callee.member, Op.Invoke, ...reference);
  unit.code.from(callee.member).emit(Op.GetCallee, [target, ...reference]);
  emit(callee.member, Op.Call, target);
}

/** Gives the slot that holds the assigned value. */
function assignment(unit: Unit, node: ast.Assign): Slot {
  const { code } = unit;
  const { target, operator } = node;
  if (target.kind === 'name') return variableAssignment(unit, node, target);
  const place = [
    operand(unit, target.object),
    target.kind === 'index' ? operand(unit, target.index) : member(unit, target),
  ];
  const [read, write] = target.kind === 'index' ? [Op.GetIndex, Op.SetIndex] : [Op.GetMember, Op.SetMember];
  const marked = target.kind === 'index' ? target : target.member;
  let value: Slot;
  if (operator === undefined) {
    value = operand(unit, node.value);
  } else {
    value = code.allocate();
    code.from(marked).emit(read, [value, ...place]);
    const right = operand(unit, node.value);
    code.from(node).emit(BINARY_OPS[operator], [value, value, right]);
  }
  code.from(marked, node).emit(write, [...place, value]);
  return value;
}

function variableAssignment(unit: Unit, node: ast.Assign, name: ast.Name): Slot {
  const { operator, start, end } = node;
  const value: ast.Expression = operator
    ? { kind: 'binary', operator, operatorSpan: node, left: name, right: node.value, start, end }
    : node.value;
  const register = unit.registerOf(name);
  // An operator never gives empty, so its result can go straight to the variable.
  if (register !== undefined && value.kind === 'binary' && !steppedBound(value)) {
    binary(unit, value, register, unit.code.allocate());
    return register;
  }
  const slot = operand(unit, value);
  unit.store(name, slot);
  return slot;
}
