// The layout of statements.

import * as t from '../../lexer/tokens';
import type * as ast from '../../parser/ast';
import { braced, lines, unbraced } from './blocks';
import { classDeclaration, functionDeclaration, importStatement, varDeclaration } from './declarations';
import { anchor, indent, newLine, type Layout } from './layout';
import { HANG_OF_A_HEAD, type Printer } from './printer';
import { commaRows, hanging } from './series';

const COMPOUND = new Set<ast.Statement['kind']>(['def', 'class', 'block', 'if', 'iter', 'do', 'for', 'using', 'catch']);

export function block(printer: Printer, body: readonly ast.Statement[], mayBeInline: boolean): Layout {
  const style = {
    mayBeInline: mayBeInline && !body.some(({ kind }) => COMPOUND.has(kind)),
    mustBreak: !mayBeInline,
  };
  return printer.hangingBy(1, () => braced(printer.cursor, body, (node) => statement(printer, node), style));
}

export function statement(printer: Printer, node: ast.Statement): Layout {
  return anchor(unanchored(printer, node));
}

function unanchored(printer: Printer, node: ast.Statement): Layout {
  switch (node.kind) {
    case 'expression':
      return printer.expression(node.value);
    case 'echo':
    case 'raise':
    case 'return':
      return [printer.word(), node.value ? [' ', printer.expression(node.value)] : ''];
    case 'break':
    case 'continue':
      return printer.word();
    case 'assert':
      return assertStatement(printer, node);
    case 'var':
      return varDeclaration(printer, node);
    case 'def':
      return [printer.word(), ' ', functionDeclaration(printer, node.value)];
    case 'class':
      return classDeclaration(printer, node);
    case 'import':
      return importStatement(printer, node);
    case 'block':
      return block(printer, node.body, false);
    case 'if':
      return ifStatement(printer, node);
    case 'iter':
      return printer.cursor.sees(t.While) && node.condition
        ? withBody(printer, head(printer, node.condition), node.body)
        : withBody(printer, iterHead(printer, node), node.body);
    case 'do':
      return [
        withBody(printer, printer.word(), node.body),
        gapAfter(printer, node.body),
        head(printer, node.condition),
      ];
    case 'for':
      return withBody(printer, forHead(printer, node), node.body);
    case 'using':
      return usingStatement(printer, node);
    case 'catch':
      return catchStatement(printer, node);
  }
}

function assertStatement(printer: Printer, { condition, message }: ast.Assert): Layout {
  const parts = message ? [condition, message] : [condition];
  return [printer.word(), ' ', hanging(commaRows(printer.cursor, parts, printer.expression), 'stack')];
}

function head(printer: Printer, subject: ast.Expression): Layout {
  return printer.hangingBy(HANG_OF_A_HEAD, () => [printer.word(), ' ', printer.expression(subject)]);
}

function headItems(printer: Printer, items: readonly ast.Expression[]): Layout {
  return hanging(commaRows(printer.cursor, items, printer.expression), 'fill', HANG_OF_A_HEAD);
}

function forHead(printer: Printer, { key, subject }: ast.For): Layout {
  return [printer.words(2), key ? [', ', printer.word()] : '', ' ', head(printer, subject)];
}

function iterHead(printer: Printer, { setup, condition, steps }: ast.Iter): Layout {
  return printer.hangingBy(HANG_OF_A_HEAD, () => [
    [printer.word(), ' ', setup ? statement(printer, setup) : '', ';'],
    [condition ? [' ', printer.expression(condition)] : '', ';'],
    steps.length > 0 ? [' ', headItems(printer, steps)] : '',
  ]);
}

function withBody(printer: Printer, heading: Layout, body: ast.Statement, mayBeInline = true): Layout {
  if (body.kind !== 'block') return unbraced(printer.cursor, heading, () => statement(printer, body));
  return [heading, printer.spaced(() => block(printer, body.body, mayBeInline))];
}

/** What comes before an `else`, or the `while` of a `do`. */
function gapAfter(printer: Printer, body: ast.Statement): Layout {
  return body.kind === 'block' ? printer.spaced(() => '') : [newLine, printer.cursor.introduction()];
}

function ifStatement(printer: Printer, { branches, otherwise }: ast.If): Layout {
  const isLone = branches.length === 1 && otherwise === undefined;
  const parts = branches.map(({ condition, body }, index) => [
    index > 0 ? [gapAfter(printer, branches[index - 1].body), printer.word(), ' '] : '',
    withBody(printer, head(printer, condition), body, isLone),
  ]);
  if (otherwise === undefined) return parts;
  return [
    parts,
    gapAfter(printer, branches[branches.length - 1].body),
    withBody(printer, printer.word(), otherwise, false),
  ];
}

function usingStatement(printer: Printer, { subject, cases, otherwise }: ast.Using): Layout {
  const all = otherwise ? [...cases, { values: [], body: otherwise }] : cases;
  return [head(printer, subject), printer.spaced(() => braced(printer.cursor, all, (each) => caseOf(printer, each)))];
}

function caseOf(printer: Printer, { values, body: { body } }: ast.When): Layout {
  const heading = [printer.word(), values.length > 0 ? [' ', headItems(printer, values)] : ''];
  if (body.length === 1) return withBody(printer, heading, body[0]);
  return [heading, indent(lines(printer.cursor, body, (node) => statement(printer, node)))];
}

function catchStatement(printer: Printer, { body, name, handler }: ast.Catch): Layout {
  return [
    withBody(printer, printer.word(), body, handler === undefined),
    name ? printer.spaced(() => printer.words(2)) : '',
    handler ? withBody(printer, '', handler, false) : '',
  ];
}
