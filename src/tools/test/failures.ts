// Words a failure.

import { formatDiagnostic, type Diagnostic } from '../../vm/diagnostic';
import type { Failure } from './protocol';
import { clip } from '../common/spelling';

const MAX_MESSAGE_LENGTH = 4000;
const MAX_CALLS = 8;

/** The calls inside the test, if there are more than its own. */
function callsIn(stacktrace: string, outerDepth: number, shown: (file: string) => string): string[] {
  const all = stacktrace.split('\n');
  const calls = all.slice(0, Math.max(0, all.length - outerDepth));
  if (calls.length < 2) return [];
  const kept = calls.length > MAX_CALLS ? [...calls.slice(0, MAX_CALLS - 2), '...', calls[calls.length - 1]] : calls;
  return [
    'calls:',
    ...kept.map((call) => `  ${clip(call.trim().replace(/^.*(?=:\d+ -> )/, shown), MAX_MESSAGE_LENGTH)}`),
  ];
}

/** `outerDepth` counts the calls that led to the test, which are left out. */
export function failureOf(
  diagnostic: Diagnostic,
  details: readonly string[],
  outerDepth: number,
  shown: (file: string) => string,
): Failure {
  const { type, file, stacktrace } = diagnostic;
  const message = clip(diagnostic.message, MAX_MESSAGE_LENGTH);
  const report = formatDiagnostic({ ...diagnostic, message, stacktrace: '', file: file && shown(file) });
  const lines = [...details, ...callsIn(stacktrace, outerDepth, shown)];
  return { type, message, text: [report.trimEnd(), ...lines.map((line) => `  ${line}`)].join('\n') };
}
