// `blade --lint PATH...`

import { isAbsolute, relative } from 'node:path';
import { excerpt } from '../../lexer/source';
import { realPathOf, sourceOfBytes } from '../../system/module-files';
import { snippet } from '../../vm/diagnostic';
import { Fault } from '../../vm/errors';
import { Program } from '../analysis/program';
import type { SourceFile } from '../analysis/source-file';
import { isInstalled, Workspace } from '../analysis/workspace';
import { atPath, bladeFilesIn, readStandardInput, STANDARD_INPUT } from '../common/files';
import { plural, print, STATUS, UsageError } from '../common/outcome';
import type { Tool } from '../common/tool';
import type { Finding } from './finding';
import { Linter } from './linter';

function describe(finding: Finding): string {
  const { severity, rule, message, hint, source } = finding;
  const shown = excerpt(finding);
  const path = isAbsolute(source.file) ? relative('.', source.file) : source.file;
  return [`${path}:${shown.line}:${shown.column}: ${severity}: ${message} [${rule}]`, ...snippet(shown, hint), ''].join(
    '\n',
  );
}

function summary(findings: readonly Finding[], files: number): string {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return `${plural(errors, 'error')} and ${plural(findings.length - errors, 'warning')} in ${plural(files, 'file')}\n`;
}

export const runLint: Tool = ({ operands }) => {
  if (operands.length === 0) throw new UsageError('--lint needs the files or folders to check');
  const program = new Program(new Workspace());
  const open = (path: string): SourceFile =>
    path === STANDARD_INPUT
      ? program.workspace.add(sourceOfBytes('<stdin>', readStandardInput()))
      : atPath(path, () => program.workspace.open(realPathOf(path)));
  const named = new Set(bladeFilesIn(operands).map(open));
  if (named.size === 0) throw new Fault('Exception', `there is no Blade file in ${operands.join(', ')}`);
  const files = [...program.reachedFrom(named)];
  const linter = new Linter(program);
  // What is wrong inside a package is not the user's to mend, unless it keeps the program from starting.
  const own = files.filter((file) => named.has(file) || !isInstalled(file.path) || file.mistakes.length > 0);
  const findings = own.flatMap((file) => linter.lint(file));
  if (findings.length === 0) return STATUS.success;
  for (const finding of findings) print(describe(finding));
  print(summary(findings, own.length));
  return STATUS.findings;
};
