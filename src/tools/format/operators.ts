// The layout of operators. Every parenthesis stays, and none is added.

import * as t from '../../lexer/tokens';
import type * as ast from '../../parser/ast';
import { levelOf } from '../../parser/precedence';
import { anchor, group, indent, line, newLine, type Layout } from './layout';
import { isRoomy, type Printer } from './printer';
import { endsShort, hanging, rowsOf } from './series';

/** Two signs of a kind would become `++` or `--`. */
export function prefixed(printer: Printer, operand: () => Layout): Layout {
  const { text } = printer.cursor.next;
  const sign = printer.word();
  return [sign, t.fixedTokens.has(text + printer.cursor.next.text) ? ' ' : '', operand()];
}

/** Those of a run such as `a + b - c`, which the tree holds as deep as it is long. */
function operandsOf(printer: Printer, node: ast.Binary): ast.Expression[] {
  const operands = [node.right];
  let { left } = node;
  while (left.kind === 'binary' && levelOf[left.operator] === levelOf[node.operator] && !printer.marksAround(left)) {
    operands.push(left.right);
    ({ left } = left);
  }
  operands.push(left);
  return operands.reverse();
}

/** A range is `0..n`, but `0 .. n - 1`, since the subtraction comes first. */
function isTightRange(printer: Printer, node: ast.Binary | ast.Logical): boolean {
  const isPlain = (end: ast.Expression): boolean => end.kind !== 'binary' || printer.marksAround(end) > 0;
  return node.operator === '..' && isPlain(node.left) && isPlain(node.right);
}

export function operations(printer: Printer, node: ast.Binary | ast.Logical): Layout {
  const operands = node.kind === 'logical' ? node.operands : operandsOf(printer, node);
  const { hang } = printer;
  const operand = (part: ast.Expression): Layout => printer.hangingBy(hang || 1, () => printer.expression(part));
  if (isTightRange(printer, node)) return [operand(operands[0]), printer.word(), operand(operands[1])];
  const rows = rowsOf(printer.cursor, operands, (part, isLast) =>
    isLast ? operand(part) : [operand(part), ' ', printer.word()],
  );
  const isPair = operands.length === 2 && operands[0].kind !== 'logical';
  const staysTogether = isPair && (isRoomy(operands[1]) || endsShort(rows[0].items));
  return hanging(rows, staysTogether ? 'stay' : node.kind === 'logical' ? 'stack' : 'fill', hang);
}

/** Broken, it has each value on a line of its own, or in `a ? b : c ? d : e` each case. */
export function conditional(printer: Printer, node: ast.Conditional): Layout {
  const { cursor } = printer;
  const goesOn = (rest: ast.Expression): rest is ast.Conditional =>
    rest.kind === 'conditional' && printer.marksAround(rest) === 0;
  const parts: Layout[] = [];
  let isBroken = false;
  const gap = (): Layout => {
    isBroken ||= cursor.next.startsLine;
    return line;
  };
  const caseGap = (): Layout => (cursor.next.startsLine ? indent(newLine) : ' ');
  const beforeValue = goesOn(node.whenFalse) ? caseGap : gap;
  let rest: ast.Expression = node;
  do {
    parts.push(printer.expression(rest.condition), ' ', printer.word(), beforeValue());
    parts.push(printer.expression(rest.whenTrue), ' ', printer.word(), gap());
    rest = rest.whenFalse;
  } while (goesOn(rest));
  parts.push(printer.expression(rest));
  return anchor(group(indent(parts, printer.hang), isBroken));
}

export function assignment(printer: Printer, node: ast.Assign): Layout {
  const target = printer.expression(node.target);
  if (printer.cursor.sees(t.Step)) return [target, printer.word()];
  // The tree has `a ~= b` as `a = ~b`.
  const value = node.value.kind === 'unary' && node.value.start === node.start ? node.value.operand : node.value;
  return [target, ' ', printer.signAndValue(value)];
}
