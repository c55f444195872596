// The report for people: a line for each file, and more only for a test that has failed or printed.

import { painterFor, type Painter } from '../../stdlib/args/help';
import { processStreams } from '../../system/streams/process-streams';
import { plural, print } from '../common/outcome';
import { hitsOf, type CoveredFile } from './coverage';
import { countOf, hasFailed, type Case, type FileResult, type Transcript } from './results';
import { visible } from '../common/spelling';

const indented = (lines: readonly string[]): string[] => lines.map((line) => (line === '' ? '' : `  ${line}`));

function tally(cases: readonly Case[], passedOver = 0): string {
  const counts = [
    ...(['failed', 'passed', 'skipped'] as const).map((outcome) => `${countOf(cases, outcome)} ${outcome}`),
    plural(countOf(cases, 'error'), 'error'),
    `${passedOver} filtered out`,
  ];
  return counts.filter((count) => !count.startsWith('0')).join(', ') || 'no tests';
}

export class Report {
  private readonly paint: Painter = painterFor(processStreams().stdout);
  private isAfterDetails = false;

  /** A file of which the filter has left nothing is not mentioned. */
  file({ file, cases, output, passedOver }: FileResult): void {
    const loose = this.outputOf(output);
    if (cases.length === 0 && passedOver > 0) return;
    const blocks = [
      ...(loose.length > 0 ? [['printed outside the tests:', ...indented(loose)]] : []),
      ...cases.filter((test) => hasFailed(test) || test.output.text !== '').map((test) => this.blockOf(test)),
    ];
    const heading = `${this.status(cases.some(hasFailed))} ${visible(file)}  ${this.paint('aside', tally(cases))}`;
    this.paragraph([heading], this.isAfterDetails);
    for (const block of blocks) this.paragraph(indented(block));
    this.isAfterDetails = blocks.length > 0;
  }

  coverage(files: readonly CoveredFile[]): void {
    const all = files.reduce((sum, { lines }) => sum + lines.size, 0);
    const hit = files.reduce((sum, { lines }) => sum + hitsOf(lines), 0);
    const share = all === 0 ? '' : ` (${Math.floor((1000 * hit) / all) / 10}%)`;
    print(`coverage: ${hit} of ${plural(all, 'line')}${share} in ${plural(files.length, 'file')}\n`);
  }

  /** The failures are named again, since the first may have scrolled away. */
  summary(results: readonly FileResult[], isSuccess: boolean): void {
    const failed = results.flatMap(({ file, cases }) =>
      cases.filter(hasFailed).map(({ name, identity }) => visible(`  ${identity.place ?? file}  ${name}`)),
    );
    const passedOver = results.reduce((sum, result) => sum + result.passedOver, 0);
    const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
    const counts = tally(
      results.flatMap(({ cases }) => cases),
      passedOver,
    );
    const totals = `${this.status(!isSuccess)} ${counts} in ${plural(results.length, 'file')} (${seconds.toFixed(1)} s)`;
    if (failed.length > 0 && results.length > 1) this.paragraph(['failures:', ...failed]);
    this.paragraph([totals]);
  }

  private paragraph(lines: readonly string[], standsApart = true): void {
    print(`${standsApart ? '\n' : ''}${lines.join('\n')}\n`);
  }

  private status(isFailure: boolean): string {
    return isFailure ? this.paint('error', 'FAIL') : `${this.paint('heading', 'ok')}  `;
  }

  private blockOf(test: Case): string[] {
    const { name, identity, failures, failureCount, output } = test;
    const place = identity.place === undefined ? '' : `  ${this.paint('aside', visible(identity.place))}`;
    const omitted = failureCount - failures.length;
    return [
      `${this.status(hasFailed(test))} ${this.paint('name', visible(name))}${place}`,
      ...indented(failures.flatMap(({ text }) => text.split('\n').map((line) => this.colored(line)))),
      ...indented(omitted > 0 ? [`... and ${plural(omitted, 'more failure')}`] : []),
      ...indented(output.text === '' ? [] : ['printed:', ...indented(this.outputOf(output))]),
    ];
  }

  private colored(line: string): string {
    if (line.startsWith('  - ')) return this.paint('heading', line);
    return line.startsWith('  + ') ? this.paint('error', line) : line;
  }

  private outputOf({ text }: Transcript): string[] {
    const lines = text === '' ? [] : text.replace(/\r?\n$/, '').split('\n');
    return lines.map((line) => `${this.paint('aside', '|')} ${line}`);
  }
}
