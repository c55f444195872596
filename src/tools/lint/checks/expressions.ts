// Expressions that Blade reads otherwise than other languages do, and constants that are given twice.

import { literalAt } from '../../../parser/ast';
import type * as ast from '../../../parser/ast';
import { isOfType } from '../../analysis/shape';
import type { Check, Context } from '../finding';

const ORDERINGS = ['<', '<=', '>', '>='];

const isNegative = (node: ast.Expression | undefined): boolean => node?.kind === 'unary' && node.operator === '-';

function checkOperator(
  { file, inference, error, warn }: Context,
  { operator, operatorSpan, left, right }: ast.Binary,
): void {
  const isBare = !file.wrappings.has(left);
  if (operator === '**' && isBare && (isNegative(left) || left.kind === 'binary'))
    warn('trap', operatorSpan, "'**' applies to all of the product, power or sign on its left", 'add parentheses');
  if (!ORDERINGS.includes(operator)) return;
  if (isBare && left.kind === 'binary' && ORDERINGS.includes(left.operator))
    return warn('trap', operatorSpan, 'this compares the true or false on its left', "join two comparisons with 'and'");
  const isText = (side: ast.Expression): boolean => isOfType(inference.shapeOf(file, side), 'string');
  // An instance on the left may define the operator.
  const report = isText(left) ? error : isText(right) && inference.shapeOf(file, left) === undefined ? warn : undefined;
  report?.('type', operatorSpan, `strings cannot be compared with '${operator}'`, 'write a.compare(b)');
}

function checkRepeats({ warn }: Context, keys: readonly ast.Expression[], what: string): void {
  const seen = new Set<ast.Constant>();
  for (const key of keys) {
    if (key.kind !== 'literal') continue;
    if (seen.has(key.value)) warn('trap', key, `this ${what} is given twice`, 'the last one wins');
    seen.add(key.value);
  }
}

function checkMethods(context: Context, { members }: ast.Class): void {
  const methods = members.filter(({ kind }) => kind === 'method');
  const keys = methods.map(({ name, isStatic }) => literalAt(name, `${name.name} ${String(isStatic)}`));
  checkRepeats(context, keys, 'method');
}

export const checkExpressions: Check = (context) => {
  const { file, inference, error, warn } = context;
  for (const { node } of file.sites) {
    switch (node.kind) {
      case 'binary':
        checkOperator(context, node);
        break;
      case 'slice':
        if (node.from && isNegative(node.from))
          warn('trap', node.from, 'a slice that starts at a negative index is empty', 'count from length()');
        break;
      case 'raise':
        if (node.value.kind === 'literal' || inference.shapeOf(file, node.value)?.kind === 'type')
          error('type', node.value, 'only an Exception can be raised', "write raise Exception('message')");
        break;
      case 'dict':
        checkRepeats(
          context,
          node.entries.map(({ key }) => key),
          'key',
        );
        break;
      case 'using':
        checkRepeats(
          context,
          node.cases.flatMap(({ values }) => values),
          'case',
        );
        break;
      case 'class':
        checkMethods(context, node);
    }
  }
};
