// The counts of all threads and processes together, and their report as lcov.

import { isAbsolute, sep } from 'node:path';
import type { StatementCount } from './protocol';

/** By line, in order. */
type LineCounts = ReadonlyMap<number, number>;

export interface CoveredFile {
  readonly file: string;
  readonly lines: LineCounts;
}

/** lcov has no way to write a line break in a path. */
const isProjectsOwn = (file: string): boolean =>
  isAbsolute(file) && !file.split(sep).includes('.blade') && !/[\r\n]/.test(file);

export const hitsOf = (lines: LineCounts): number => [...lines.values()].filter((count) => count > 0).length;

export class Coverage {
  private readonly files = new Map<string, Map<number, StatementCount>>();

  add(file: string, counts: readonly StatementCount[]): void {
    const statements = this.files.get(file) ?? new Map<number, StatementCount>();
    this.files.set(file, statements);
    for (const [start, line, count] of counts)
      statements.set(start, [start, line, count + (statements.get(start)?.[2] ?? 0)]);
  }

  /** The code under test: neither installed packages nor, unless nothing else has run, the files that hold the tests. */
  covered(testFiles: ReadonlySet<string>): CoveredFile[] {
    const own = [...this.files.keys()].filter(isProjectsOwn).sort();
    const tested = own.filter((file) => !testFiles.has(file));
    return (tested.length > 0 ? tested : own).map((file) => ({ file, lines: this.linesOf(file) }));
  }

  /** A line counts as often as its busiest statement. */
  private linesOf(file: string): LineCounts {
    const statements = [...(this.files.get(file)?.values() ?? [])].sort(([a], [b]) => a - b);
    const lines = new Map<number, number>();
    for (const [, line, count] of statements) lines.set(line, Math.max(count, lines.get(line) ?? 0));
    return lines;
  }
}

export function lcovOf(files: readonly CoveredFile[]): string {
  const records = files.map(({ file, lines }) => {
    const counts = Array.from(lines, ([line, count]) => `DA:${line},${count}\n`).join('');
    return `TN:\nSF:${file}\n${counts}LF:${lines.size}\nLH:${hitsOf(lines)}\nend_of_record\n`;
  });
  return records.join('');
}
