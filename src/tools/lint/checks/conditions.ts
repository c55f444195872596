// Conditions that do not mean what they would in other languages. In Blade 0 is true, and a negative number is false.

import type * as ast from '../../../parser/ast';
import { cached } from '../../../vm/cached';
import type { Definition } from '../../analysis/definition';
import type { SourceFile } from '../../analysis/source-file';
import type { Node } from '../../analysis/tree';
import type { Check } from '../finding';

const ARITHMETIC = ['-', '/', '//', '%', '**', '&', '|', '^', '<<', '>>', '>>>'];
/** How many operands and variables are followed. */
const DEEPEST = 20;

const verdicts = new WeakMap<Definition, boolean>();

function holdsNumbers(file: SourceFile, variable: Definition | undefined, depth: number): boolean {
  if (variable?.first === undefined) return false;
  const isNumber = (value: ast.Expression | undefined): boolean => value !== undefined && isNumeric(file, value, depth);
  return cached(verdicts, variable, () => {
    // So that `n = n + 1` keeps it a number.
    verdicts.set(variable, true);
    return (
      variable.declarations.every(({ value }) => isNumber(value)) &&
      variable.assignments.every(({ operator, value }) => ARITHMETIC.includes(operator ?? '') || isNumber(value))
    );
  });
}

/** `index_of` is left out: its -1 is false on purpose. */
function isNumeric(file: SourceFile, node: ast.Expression, depth = 0): boolean {
  if (depth > DEEPEST) return false;
  switch (node.kind) {
    case 'literal':
      return typeof node.value === 'number';
    case 'unary':
      return node.operator !== '!';
    case 'binary':
      if (node.operator !== '+' && node.operator !== '*') return ARITHMETIC.includes(node.operator);
      return isNumeric(file, node.left, depth + 1) && isNumeric(file, node.right, depth + 1);
    case 'call':
      return node.callee.kind === 'member' && node.callee.member.name === 'length';
    case 'assign':
      return node.operator !== undefined && isNumeric(file, node.target, depth + 1);
    case 'name':
      return holdsNumbers(file, file.variables.get(node), depth + 1);
    default:
      return false;
  }
}

/** The expressions directly inside the node whose truth it tests. */
function testedBy(node: Node): readonly (ast.Expression | undefined)[] {
  switch (node.kind) {
    case 'if':
      return node.branches.map(({ condition }) => condition);
    case 'iter':
    case 'do':
    case 'assert':
    case 'conditional':
      return [node.condition];
    case 'unary':
      return node.operator === '!' ? [node.operand] : [];
    case 'logical':
      return node.operands.slice(0, -1);
    default:
      return [];
  }
}

/** The truth of `a or b` may be that of `b`. */
const decidedBy = (node: ast.Expression): ast.Expression =>
  node.kind === 'logical' ? decidedBy(node.operands[node.operands.length - 1]) : node;

/** Keeping the result of a call while testing it is an idiom. */
const isMeantAsComparison = (node: ast.Expression): boolean =>
  node.kind === 'assign' && node.operator === undefined && node.value.kind !== 'call';

export const checkConditions: Check = ({ file, warn }) => {
  for (const { node } of file.sites) {
    for (const condition of testedBy(node)) {
      if (condition === undefined) continue;
      const tested = decidedBy(condition);
      if (isNumeric(file, tested))
        warn(
          'trap',
          tested,
          'a number is tested: 0 is true, and a negative number is false',
          "compare it, as in '!= 0'",
        );
      else if (node.kind === 'if' && isMeantAsComparison(condition) && !file.wrappings.has(condition))
        warn('trap', condition, 'this condition assigns', "to compare, write '=='; to assign, add parentheses");
    }
  }
};
