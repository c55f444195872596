// The layout of any expression.

import * as t from '../../lexer/tokens';
import type * as ast from '../../parser/ast';
import { chain } from './chains';
import type { Layout } from './layout';
import { dict, lambda, list, string } from './literals';
import { assignment, conditional, operations, prefixed } from './operators';
import type { Printer } from './printer';
import { bracketed } from './series';

/** The comments above it come first, so that they count for nothing in whether it fits. */
export function expression(printer: Printer, node: ast.Expression): Layout {
  const comments = printer.cursor.introduction();
  const layout = wrapped(printer, node, printer.marksAround(node));
  return comments === '' ? layout : [comments, layout];
}

function wrapped(printer: Printer, node: ast.Expression, marks: number): Layout {
  if (marks === 0) return bare(printer, node);
  const { cursor } = printer;
  const inner = (): Layout => wrapped(printer, node, marks - 1);
  if (!cursor.sees(t.OpenParen)) return prefixed(printer, inner);
  const contents = (): Layout =>
    cursor.next.startsLine ? printer.onOwnLine(node, inner) : printer.hangingBy(printer.hang || 1, inner);
  return bracketed(cursor, [node], contents, { overflow: 'stay' });
}

function bare(printer: Printer, node: ast.Expression): Layout {
  switch (node.kind) {
    case 'name':
      return printer.word();
    case 'literal':
      return printer.cursor.sees(t.OpenQuote) ? string(printer, [node]) : printer.word();
    case 'interpolation':
      return string(printer, node.parts);
    case 'list':
      return list(printer, node);
    case 'dict':
      return dict(printer, node);
    case 'function':
      return lambda(printer, node);
    case 'unary':
      return prefixed(printer, () => printer.expression(node.operand));
    case 'binary':
    case 'logical':
      return operations(printer, node);
    case 'conditional':
      return conditional(printer, node);
    case 'assign':
      return assignment(printer, node);
    case 'parent':
      return node.member ? [printer.word(), printer.word(), printer.word()] : printer.word();
    default:
      return chain(printer, node);
  }
}
