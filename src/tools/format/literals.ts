// The layout of strings, lists, dictionaries and functions.

import * as t from '../../lexer/tokens';
import type * as ast from '../../parser/ast';
import { anchor, hasBreak, type Layout } from './layout';
import { arrowResult, HANG_OF_A_HEAD, type Printer } from './printer';
import { render } from './render';
import { commaRows, hanging, type Overflow } from './series';

/** A list of constants that are no longer than this fills its lines. */
const SHORT_CONSTANT = 20;

/** The text is left alone, and so is the code in a `${}` that has a comment or a line break, or would get one. */
export function string(printer: Printer, parts: readonly ast.Expression[]): Layout {
  const { cursor } = printer;
  const quote = printer.word();
  const spellings = cursor.sees(t.CloseQuote)
    ? []
    : parts.map((part) => (cursor.sees(t.OpenInterpolation) ? interpolation(printer, part) : printer.word()));
  return [quote, spellings, printer.word()];
}

function interpolation(printer: Printer, value: ast.Expression): string {
  const { cursor } = printer;
  const [{ start }, commentsBefore] = [cursor.next, cursor.commentCount];
  const layout = [printer.word(), printer.expression(value), cursor.remarks()];
  const written = cursor.text.slice(start, cursor.next.start + 1);
  const staysAsWritten = cursor.commentCount > commentsBefore || written.includes('\n') || hasBreak(layout);
  printer.word();
  return staysAsWritten ? written : `${render(layout, Number.MAX_SAFE_INTEGER)}}`;
}

function isShortConstant(node: ast.Expression): boolean {
  return node.end - node.start <= SHORT_CONSTANT && (node.kind === 'unary' ? node.operand : node).kind === 'literal';
}

export function list(printer: Printer, { items }: ast.ListLiteral): Layout {
  const overflow = items.every(isShortConstant) ? 'fill' : 'stack';
  const hugs = items.length === 1 ? 'written' : undefined;
  return printer.enclosed(items, printer.expression, { overflow, hugs, hasFinalComma: true });
}

export function dict(printer: Printer, { entries }: ast.DictLiteral): Layout {
  const entry = ({ key, value }: ast.Entry): Layout =>
    value.start === key.start ? printer.word() : [printer.expression(key), printer.signAndValue(value)];
  const holdsFirst = printer.cursor.next.start === printer.topLevelStart;
  return printer.enclosed(entries, entry, { overflow: 'stack', hasFinalComma: true, holdsFirst });
}

/** C Blade refuses a line break between `...` and `)`, so there the brackets get no lines of their own. */
export function parameters(printer: Printer, { params, variadic }: ast.Parameters, overflow: Overflow): Layout {
  if (!variadic) return printer.enclosed(params, printer.word, { overflow });
  const open = printer.word();
  const rows = commaRows(printer.cursor, params, printer.word);
  return [open, hanging(rows, overflow === 'stay' ? overflow : 'fill', HANG_OF_A_HEAD), printer.word()];
}

export function lambda(printer: Printer, node: ast.FunctionLiteral): Layout {
  const at = printer.word();
  const hasParameters = printer.cursor.sees(t.OpenParen);
  const head = [at, hasParameters ? parameters(printer, node, 'stay') : ''];
  const result = arrowResult(node);
  if (result !== undefined) return [head, ' ', printer.signAndValue(result)];
  return anchor([head, hasParameters ? ' ' : '', printer.block(node.body, true)]);
}
