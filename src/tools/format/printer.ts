// What all the parts of the printer share. The tree says what comes next, and the cursor gives its spelling.
// A line is broken only where Blade lets it go on: after an operator, a dot, a comma or an opening bracket.

import type * as ast from '../../parser/ast';
import type { Cursor } from './cursor';
import { anchor, horizon, indent, newLine, type Layout } from './layout';
import { bracketed, type Brackets } from './series';

/** The later lines of a condition, or of any other head, stand apart from the body below them. */
export const HANG_OF_A_HEAD = 2;

export abstract class Printer {
  /** How many levels the later lines of an expression are indented. */
  hang = 1;
  /** Where the present statement of the top level starts. A `{` there that ended its line would open a block. */
  topLevelStart = -1;

  constructor(
    readonly cursor: Cursor,
    private readonly wrappings: ast.Wrappings,
  ) {}

  abstract readonly expression: (node: ast.Expression) => Layout;

  /** The braces may share a line only if `mayBeInline`. */
  abstract block(body: readonly ast.Statement[], mayBeInline: boolean): Layout;

  readonly word = (): Layout => this.cursor.take();

  /** Words with a space between each two. */
  words(count: number): Layout {
    return Array.from({ length: count }, (_, index) => (index === 0 ? this.word() : [' ', this.word()]));
  }

  /** What belongs after a space, as `{` and `else` do, but under the statement's start if a comment is in the way. */
  spaced(print: () => Layout): Layout {
    return [this.cursor.mustBreak ? newLine : ' ', this.cursor.introduction(), print()];
  }

  /** How many parentheses and `+` signs the tree has left out around the node. */
  marksAround(node: ast.Expression): number {
    return this.wrappings.get(node)?.length ?? 0;
  }

  hangingBy(levels: number, print: () => Layout): Layout {
    const outer = this.hang;
    this.hang = levels;
    const layout = print();
    this.hang = outer;
    return layout;
  }

  enclosed<T>(nodes: readonly T[], print: (node: T) => Layout, style: Brackets): Layout {
    return this.hangingBy(1, () => bracketed(this.cursor, nodes, print, style));
  }

  /** An expression that starts its line. Operands that follow one another down the page line up. */
  onOwnLine(node: ast.Expression, print: () => Layout): Layout {
    return this.hangingBy(isOperation(node) ? 0 : 1, print);
  }

  /** `= value`, `: value` or `=> value`. The value starts on the next line only if it was written there. */
  signAndValue(value: ast.Expression): Layout {
    const sign = this.word();
    const staysBelow = this.cursor.mustBreak || (this.cursor.next.startsLine && !isRoomy(value));
    if (!staysBelow) return [sign, horizon, ' ', this.expression(value)];
    return anchor([sign, indent([newLine, this.onOwnLine(value, () => this.expression(value))])]);
  }
}

export const isOperation = ({ kind }: ast.Expression): boolean => kind === 'binary' || kind === 'logical';

/** It ends in brackets of its own, between which it can take as many lines as it needs. */
export function isRoomy(node: ast.Expression): boolean {
  if (node.kind === 'list') return node.items.length > 0;
  if (node.kind === 'dict') return node.entries.length > 0;
  if (node.kind !== 'function') return false;
  const result = arrowResult(node);
  return result === undefined ? node.body.length > 0 : isRoomy(result);
}

/** What follows the `=>` of a function that has one. */
export function arrowResult({ body, start }: ast.FunctionLiteral): ast.Expression | undefined {
  const first = body.at(0);
  return first?.kind === 'return' && first.start === start ? first.value : undefined;
}
