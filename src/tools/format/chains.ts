// The layout of calls, members and indexes, one after another: `a.b(c)[d]`.

import type * as ast from '../../parser/ast';
import { anchor, group, indent, newLine, softLine, type Layout } from './layout';
import { isOperation, isRoomy, type Printer } from './printer';
import type { Brackets } from './series';

type Link = ast.Call | ast.Member | ast.Index | ast.Slice;

/** A chain with fewer dots after its calls breaks inside their arguments instead. */
const JOINTS_OF_A_LONG_CHAIN = 2;

const subjectOf = (link: Link): ast.Expression => (link.kind === 'call' ? link.callee : link.object);

const isLink = (node: ast.Expression): node is Link =>
  node.kind === 'call' || node.kind === 'member' || node.kind === 'index' || node.kind === 'slice';

function linksOf(printer: Printer, last: Link): Link[] {
  const links = [last];
  for (let node = subjectOf(last); isLink(node) && printer.marksAround(node) === 0; node = subjectOf(node))
    links.push(node);
  return links.reverse();
}

/** Operators that run over several lines have no closing bracket, and would hide where an argument ends. */
function huggingOf({ cursor }: Printer, args: readonly ast.Expression[]): Brackets['hugs'] {
  const sprawls = (arg: ast.Expression): boolean =>
    (isOperation(arg) || arg.kind === 'conditional') && cursor.text.slice(arg.start, arg.end).includes('\n');
  if (args.some(sprawls)) return undefined;
  const last = args.at(-1);
  return last !== undefined && isRoomy(last) && args.at(-2)?.kind !== last.kind ? 'last' : 'written';
}

function slice(printer: Printer, { from, to }: ast.Slice): Layout {
  const bound = (node?: ast.Expression): Layout => (node ? printer.expression(node) : '');
  return [printer.word(), bound(from), from && to ? ', ' : ',', bound(to), printer.word()];
}

function brackets(printer: Printer, link: Exclude<Link, ast.Member>): Layout {
  if (link.kind === 'call') {
    return printer.enclosed(link.args, printer.expression, { overflow: 'stack', hugs: huggingOf(printer, link.args) });
  }
  if (link.kind === 'slice') return slice(printer, link);
  // C Blade refuses a line break before the `]`.
  return [printer.word(), printer.expression(link.index), printer.word()];
}

/** The author's breaks stay. If there are none, a long chain may break at each dot that follows a call. */
export function chain(printer: Printer, last: Link): Layout {
  const links = linksOf(printer, last);
  const parts = [printer.expression(subjectOf(links[0]))];
  const joints: number[] = [];
  let isBroken = false;
  for (const [index, link] of links.entries()) {
    if (link.kind !== 'member') {
      parts.push(brackets(printer, link));
      continue;
    }
    parts.push(printer.word());
    const { startsLine } = printer.cursor.next;
    isBroken ||= startsLine;
    if (index > 0 && links[index - 1].kind === 'call') joints.push(parts.length);
    parts.push(startsLine ? newLine : '', printer.word());
  }
  if (isBroken) return anchor(indent(parts, printer.hang));
  if (joints.length < JOINTS_OF_A_LONG_CHAIN) return parts;
  for (const joint of joints) parts[joint] = softLine;
  return anchor(group(indent(parts, printer.hang)));
}
