// The layout of variables, functions, classes and imports.

import * as t from '../../lexer/tokens';
import type * as ast from '../../parser/ast';
import { braced } from './blocks';
import { anchor, type Layout } from './layout';
import { parameters } from './literals';
import type { Printer } from './printer';
import { commaRows, hanging } from './series';

/** Two levels are as wide as `var `. */
const UNDER_THE_FIRST_NAME = 2;

function declarator(printer: Printer, { value }: ast.Declarator): Layout {
  return [printer.word(), value ? [' ', printer.signAndValue(value)] : ''];
}

export function varDeclaration(printer: Printer, { declarators }: ast.Var): Layout {
  const keyword = printer.word();
  const rows = commaRows(printer.cursor, declarators, (each) => declarator(printer, each));
  return [keyword, ' ', hanging(rows, declarators.some(({ value }) => value) ? 'stack' : 'fill', UNDER_THE_FIRST_NAME)];
}

/** From the name on. An operator has no parameters. */
export function functionDeclaration(printer: Printer, node: ast.FunctionLiteral): Layout {
  return [
    printer.word(),
    printer.cursor.sees(t.OpenParen) ? parameters(printer, node, 'stack') : '',
    printer.spaced(() => printer.block(node.body, true)),
  ];
}

function member(printer: Printer, node: ast.Field | ast.Method): Layout {
  const keywords: Layout[] = [];
  while (printer.cursor.next.start < node.name.start) keywords.push(printer.word(), ' ');
  return anchor([
    keywords,
    node.kind === 'field' ? declarator(printer, node) : functionDeclaration(printer, node.value),
  ]);
}

export function classDeclaration(printer: Printer, { superclass, extending, members }: ast.Class): Layout {
  return [
    printer.words((superclass ?? extending) ? 4 : 2),
    printer.spaced(() => braced(printer.cursor, members, (node) => member(printer, node))),
  ];
}

export function importStatement(printer: Printer, { path, name, selection }: ast.Import): Layout {
  const parts = [printer.word(), ' '];
  while (printer.cursor.next.start < path.end) parts.push(printer.word());
  if (name.start >= path.end) return [parts, ' ', printer.words(2)];
  if (selection === undefined) return parts;
  const names: readonly unknown[] = selection === 'all' ? [selection] : selection;
  return [parts, ' ', printer.enclosed(names, printer.word, { overflow: 'fill', isPadded: true })];
}
