// The layout of a whole source.

import type * as ast from '../../parser/ast';
import { lines } from './blocks';
import type { Cursor } from './cursor';
import { expression } from './expressions';
import type { Layout } from './layout';
import { Printer } from './printer';
import { closingRemarks } from './series';
import { block, statement } from './statements';

/** Lets expressions hold statements, and statements expressions, though their files do not import each other. */
class ProgramPrinter extends Printer {
  readonly expression = (node: ast.Expression): Layout => expression(this, node);

  block(body: readonly ast.Statement[], mayBeInline: boolean): Layout {
    return block(this, body, mayBeInline);
  }
}

export function programLayout(cursor: Cursor, body: readonly ast.Statement[], wrappings: ast.Wrappings): Layout {
  const printer = new ProgramPrinter(cursor, wrappings);
  const statements = lines(cursor, body, (node) => {
    printer.topLevelStart = cursor.next.start;
    return statement(printer, node);
  });
  return [statements, closingRemarks(cursor, body.length > 0)];
}
