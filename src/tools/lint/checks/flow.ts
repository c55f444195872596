// Statements that are never reached, and those that do nothing.

import type * as ast from '../../../parser/ast';
import { childrenOf, isAt, type Node } from '../../analysis/tree';
import type { Check, Context } from '../finding';

const isTrue = (node: ast.Expression | undefined): boolean =>
  node === undefined || (node.kind === 'literal' && node.value === true);

/** Whether it holds a `break` that is not an inner loop's. */
function breaks(node: Node | undefined): boolean {
  if (node?.kind === 'break') return true;
  return node !== undefined && ['block', 'if', 'using', 'catch'].includes(node.kind) && childrenOf(node).some(breaks);
}

/** The statement after it is never reached. */
function leaves(node: ast.Statement | undefined): boolean {
  switch (node?.kind) {
    case 'return':
    case 'raise':
    case 'break':
    case 'continue':
      return true;
    case 'block':
      return node.body.some(leaves);
    case 'if':
      return leaves(node.otherwise) && node.branches.every(({ body }) => leaves(body));
    case 'using':
      return leaves(node.otherwise) && node.cases.every(({ body }) => leaves(body));
    case 'iter':
    case 'do':
      return isTrue(node.condition) && !breaks(node.body);
    default:
      return false;
  }
}

function checkReach({ warn }: Context, body: readonly ast.Statement[]): void {
  const at = body.findIndex((node, index) => index < body.length - 1 && leaves(node));
  if (at < 0) return;
  const [last, next] = [body[at], body[at + 1]];
  const isStrandedValue = last.kind === 'return' && !last.value && next.kind === 'expression';
  const hint = isStrandedValue ? "a value must start on the line of its 'return'" : undefined;
  warn('unreachable', { start: next.start, end: body[body.length - 1].end }, 'this code is never reached', hint);
}

function checkEffect({ file, warn }: Context, { value }: ast.ExpressionStatement): void {
  let first = value;
  while (first.kind === 'binary') first = first.left;
  const hasSign = (first.kind === 'unary' && first.operator === '-') || file.wrappings.get(first)?.at(-1) === '+';
  if (hasSign)
    return warn('trap', value, 'this line does not continue the one above', "put the operator at that line's end");
  if (value.kind !== 'binary') return;
  if (value.operator === '==')
    warn('trap', value.operatorSpan, 'the result of this comparison is not used', "to assign, write '='");
}

export const checkFlow: Check = (context) => {
  const { file } = context;
  checkReach(context, file.body);
  for (const site of file.sites) {
    if (isAt(site, 'block') || isAt(site, 'function')) checkReach(context, site.node.body);
    // The last expression of a script is its result.
    if (isAt(site, 'expression') && site.node !== file.body.at(-1)) checkEffect(context, site.node);
  }
};
