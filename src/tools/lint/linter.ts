// Runs every check on a file. It only reads: no code of the user's runs.

import { Inference } from '../analysis/inference';
import type { Program } from '../analysis/program';
import type { SourceFile } from '../analysis/source-file';
import { checkCalls } from './checks/calls';
import { checkConditions } from './checks/conditions';
import { checkExpressions } from './checks/expressions';
import { checkFlow } from './checks/flow';
import { checkImports } from './checks/imports';
import { checkMembers } from './checks/members';
import { checkUndefined } from './checks/undefined';
import { checkUnused } from './checks/unused';
import { exemptionsOf } from './directives';
import type { Check, Finding, Report } from './finding';
import { Surroundings } from './surroundings';

const CHECKS: readonly Check[] = [
  checkImports,
  checkUndefined,
  checkMembers,
  checkCalls,
  checkExpressions,
  checkConditions,
  checkFlow,
  checkUnused,
];

/** A file with more is hardly Blade, and the hint for each takes a search of the text. */
const MOST_SYNTAX_ERRORS = 20;
const MOST_FINDINGS = 1000;

const inOrder = (findings: readonly Finding[]): Finding[] => findings.toSorted((a, b) => a.span.start - b.span.start);

export class Linter {
  private readonly inference: Inference;
  private readonly surroundings: Surroundings;

  constructor(private readonly program: Program) {
    this.inference = new Inference(program, 'certain');
    this.surroundings = new Surroundings(program);
  }

  /** Of a file that does not parse, only the syntax errors: the rest would be guesses. */
  lint(file: SourceFile): Finding[] {
    const { source, mistakes } = file;
    if (mistakes.length > 0)
      return inOrder(
        mistakes.slice(0, MOST_SYNTAX_ERRORS).map(({ message, place, details: { hint } }) => ({
          severity: 'error',
          rule: 'syntax',
          message,
          hint,
          ...place,
        })),
      );
    const findings: Finding[] = [];
    const reporter =
      (severity: Finding['severity']): Report =>
      (rule, { start, end }, message, hint) => {
        findings.push({ severity, rule, message, hint, source, span: { start, end } });
      };
    const { program, inference, surroundings } = this;
    const context = { file, program, inference, surroundings, error: reporter('error'), warn: reporter('warning') };
    for (const check of CHECKS) check(context);
    const isExempt = exemptionsOf(source);
    return inOrder(findings.filter((finding) => !isExempt(finding))).slice(0, MOST_FINDINGS);
  }
}
