// Starts the process of one test file, and watches it until it and all that it has started are gone.

import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { FATAL_REPORT, MEMORY_REPORT } from '../../embed/node/spawn/child-process';
import { errorCode, systemFault } from '../../system/errors';
import { LONGEST_TIMEOUT_MS } from '../../vm/limits';
import { killGroupOf, OUTPUT_PATIENCE_MS, startLeader } from '../common/leader';
import type { Coverage } from './coverage';
import { Decoder, type Event, type Job, type Listener } from './protocol';
import { FileResult } from './results';

/** Why a file did not run to its end. */
type Ending = readonly [type: string, message: string];

export interface Terms {
  /** For each test, and for each stretch between two. 0 is no limit. */
  readonly timeoutSeconds: number;
  readonly coverage: Coverage;
  readonly interruption: AbortSignal;
}

export class FileRun implements Listener {
  private readonly result: FileResult;
  private readonly child: ChildProcess;
  private timer: NodeJS.Timeout | undefined = undefined;
  private isFinished = false;
  /** Why we have ended the process. */
  private verdict: Ending | undefined = undefined;
  /** V8's last words. */
  private fatalReport = '';

  constructor(
    private readonly job: Job,
    private readonly terms: Terms,
  ) {
    this.result = new FileResult(job.file);
    this.child = startLeader(['--test', '--as-test-process', JSON.stringify(job)]);
  }

  async outcome(): Promise<FileResult> {
    const { result, terms } = this;
    const interrupt = (): void => this.stop(['Interrupted', 'interrupted']);
    terms.interruption.addEventListener('abort', interrupt);
    const end = await this.watch();
    terms.interruption.removeEventListener('abort', interrupt);
    if (!this.isFinished) result.cutShort(...(this.verdict ?? this.crash(end)));
    result.end();
    return result;
  }

  hear(event: Event, sender: string): void {
    if (event.kind === 'counted') return this.terms.coverage.add(event.file, event.counts);
    if (event.kind === 'finished') this.isFinished = true;
    if (event.kind === 'started' || event.kind === 'began' || event.kind === 'ended') this.restartClock();
    this.result.hear(event, sender);
  }

  printed(text: string): void {
    this.result.printed(text);
  }

  /** Gives how the process ended. */
  private async watch(): Promise<string> {
    const { child } = this;
    if (child.pid === undefined) {
      const [error] = (await once(child, 'error')) as [unknown];
      throw systemFault(errorCode(error) ?? '', `cannot start a process for ${this.job.file}`);
    }
    const decoder = new Decoder(this.job.settings.mark, this);
    const pipes = child.stdio.filter((pipe) => pipe !== null) as Readable[];
    for (const pipe of pipes) pipe.on('error', () => undefined);
    child.stdout?.setEncoding('utf8').on('data', (text: string) => decoder.add(text));
    child.stderr?.setEncoding('utf8').on('data', (text: string) => this.hearNativeCode(text));
    const closed = once(child, 'close');
    const [status, signal] = (await once(child, 'exit')) as [number | null, string | null];
    killGroupOf(this.child);
    const patience = setTimeout(() => pipes.forEach((pipe) => pipe.destroy()), OUTPUT_PATIENCE_MS);
    await closed;
    for (const timer of [patience, this.timer]) clearTimeout(timer);
    decoder.end();
    return signal ?? `status ${status ?? 0}`;
  }

  /** Blade's own standard error comes with its standard output. */
  private hearNativeCode(text: string): void {
    if (this.fatalReport === '' && !FATAL_REPORT.test(text)) this.printed(text);
    else this.fatalReport += text;
  }

  private restartClock(): void {
    const { timeoutSeconds } = this.terms;
    if (timeoutSeconds === 0) return;
    const expire = (): void => this.stop(['Timeout', `timed out after ${timeoutSeconds} s (see --timeout)`]);
    this.timer = this.timer?.refresh() ?? setTimeout(expire, Math.min(1000 * timeoutSeconds, LONGEST_TIMEOUT_MS));
  }

  private stop(verdict: Ending): void {
    this.verdict ??= verdict;
    killGroupOf(this.child);
  }

  private crash(end: string): Ending {
    return ['Crash', MEMORY_REPORT.test(this.fatalReport) ? 'ran out of memory' : `crashed with ${end}`];
  }
}
