// `blade --test`: runs each test file in a process of its own, one after another, and reports.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { succeeds } from '../../system/errors';
import { readSource } from '../../system/module-files';
import { Fault } from '../../vm/errors';
import { interruptionBySignal } from '../common/interruption';
import { bladeFilesIn, reportPath, STANDARD_INPUT, writeReport } from '../common/files';
import { complain, STATUS, UsageError } from '../common/outcome';
import type { Invocation, Tool } from '../common/tool';
import { Coverage, lcovOf } from './coverage';
import type * as job from './job';
import { junitOf } from './junit';
import { TESTS_FOLDER } from './module';
import type { Job } from './protocol';
import { Report } from './report';
import { hasFailed, type FileResult } from './results';
import { FileRun } from './runner';

type Flag = 'filter' | 'timeout' | 'junit' | 'coverage' | 'as-test-process';

const USUAL_TIMEOUT_SECONDS = 30;

/** A folder whose name starts with `_` holds data, unless it is itself named. */
function testFilesIn(operands: readonly string[]): string[] {
  if (operands.includes(STANDARD_INPUT)) throw new UsageError('--test takes files and folders, not standard input');
  if (operands.length === 0 && !fs.existsSync(TESTS_FOLDER))
    throw new Fault('Exception', `no tests were found: there is no folder '${TESTS_FOLDER}' here`);
  const files = (operands.length > 0 ? operands : [TESTS_FOLDER]).flatMap((path) =>
    bladeFilesIn([path]).filter(
      (file) =>
        !dirname(relative(path, file))
          .split(sep)
          .some((name) => name.startsWith('_')),
    ),
  );
  return [...new Set(files)];
}

function secondsIn(text: string | undefined): number {
  if (text === undefined) return USUAL_TIMEOUT_SECONDS;
  if (/^(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text);
  throw new UsageError(`--timeout needs a number of seconds, not '${text}'`);
}

/** By the names that the VM gives them. */
function filesWithTests(results: readonly FileResult[]): Set<string> {
  const files = new Set<string>();
  for (const { file, cases, passedOver } of results)
    if (cases.length + passedOver > 0) succeeds(() => files.add(readSource(file).file));
  return files;
}

async function runAll(invocation: Invocation<Flag>): Promise<number> {
  const { operands, given, options } = invocation;
  const [timeoutSeconds, files] = [secondsIn(given.get('timeout')), testFilesIn(operands)];
  const [junitPath, lcovPath] = [reportPath(invocation, 'junit'), reportPath(invocation, 'coverage')];
  const filter = given.get('filter') ?? '';
  const settings = { mark: randomUUID(), folder: process.cwd(), filter, countsLines: lcovPath !== undefined };
  const terms = { timeoutSeconds, coverage: new Coverage(), interruption: interruptionBySignal() };

  const [report, results] = [new Report(), [] as FileResult[]];
  for (const file of files) {
    if (terms.interruption.aborted) break;
    const result = await new FileRun({ file, options, settings }, terms).outcome();
    results.push(result);
    report.file(result);
  }

  const cases = results.flatMap((result) => result.cases);
  const isIdle = cases.every(({ outcome }) => outcome === 'skipped');
  const isSuccess = !isIdle && !cases.some(hasFailed) && !terms.interruption.aborted;
  if (junitPath !== undefined) writeReport(junitPath, junitOf(results));
  report.summary(results, isSuccess);
  if (lcovPath !== undefined) {
    const covered = terms.coverage.covered(filesWithTests(results));
    writeReport(lcovPath, lcovOf(covered));
    report.coverage(covered);
  }
  if (terms.interruption.aborted) return STATUS.interrupted;
  if (isIdle) complain(`blade: no tests were found${filter === '' ? '' : ` whose names contain '${filter}'`}\n`);
  return isSuccess ? STATUS.success : STATUS.findings;
}

export const runTests: Tool<Flag> = (invocation) => {
  const given = invocation.given.get('as-test-process');
  if (given === undefined) return runAll(invocation);
  if (!given.startsWith('{"file":')) throw new UsageError('--as-test-process is for --test itself to use');
  (require('./job') as typeof job).runJob(JSON.parse(given) as Job);
  return STATUS.success;
};
