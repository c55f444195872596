// Builds the tree of a flat run of operands and infix operators.
// One grammar rule and this table parse much faster than a rule for each level.

import { spanOf } from '../lexer/tokenize';
import type { Token } from '../lexer/tokens';
import type { Expression } from './ast';

/** Loosest first. Every level groups to the left, `**` included. */
const LEVELS = ['or', 'and', '== !=', '< <= > >=', '|', '^', '&', '<< >> >>>', '..', '+ -', '* / // % **'];

export const levelOf: Readonly<Record<string, number>> = Object.fromEntries(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level])),
);

export function applyPrecedence(operands: readonly Expression[], operators: readonly Token[]): Expression {
  let next = 0;
  const climb = (loosest: number): Expression => {
    const first = operands[next];
    let left = first;
    while (next < operators.length && levelOf[operators[next].image] >= loosest) {
      const operator = operators[next++];
      left = combine(left, operator, climb(levelOf[operator.image] + 1), left !== first);
    }
    return left;
  };
  return climb(0);
}

/** A run of one logical operator becomes one node, but an operand in parentheses stays a node of its own. */
function combine(left: Expression, token: Token, right: Expression, continuesRun: boolean): Expression {
  const { image: operator } = token;
  const [start, end] = [left.start, right.end];
  if (operator !== 'and' && operator !== 'or') {
    return { kind: 'binary', operator, operatorSpan: spanOf(token), left, right, start, end };
  }
  const operands = continuesRun && left.kind === 'logical' && left.operator === operator ? left.operands : [left];
  operands.push(right);
  return { kind: 'logical', operator, operands, start, end };
}
