// The program's process, from its start until it and all that it has started are gone.

import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { killGroupOf, OUTPUT_PATIENCE_MS, startLeader } from '../../common/leader';
import { STATUS } from '../../common/outcome';
import type { Job } from '../messages';
import type { Launch } from './launch';

/** A shell reports this plus the number of the signal. */
const SIGNALLED = 128;

type Print = (category: 'stdout' | 'stderr' | 'console', text: string) => void;

export class Program {
  /** Gives the exit status, after the last output. */
  readonly ended: Promise<number>;
  private readonly child: ChildProcess;
  private isKilled = false;

  constructor(
    job: Job,
    { cwd, env }: Launch,
    private readonly print: Print,
  ) {
    this.child = startLeader(['--debug', '--as-debuggee'], { stdin: 'pipe', cwd, env });
    this.ended = this.watch(job).catch((error: unknown) => {
      print('stderr', `The program could not be started: ${error instanceof Error ? error.message : ''}\n`);
      return STATUS.usage;
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  kill(): void {
    if (!this.isKilled) killGroupOf(this.child);
    this.isKilled = true;
  }

  private async watch(job: Job): Promise<number> {
    const { child } = this;
    await once(child, 'spawn');
    for (const pipe of child.stdio) pipe?.on('error', () => undefined);
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream]?.setEncoding('utf8').on('data', (text: string) => this.print(stream, text));
    child.stdin?.end(JSON.stringify(job));
    const closed = once(child, 'close');
    const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
    const wasKilled = this.isKilled;
    this.kill();
    const patience = setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), OUTPUT_PATIENCE_MS);
    await closed;
    clearTimeout(patience);
    if (signal !== null && !wasKilled) this.print('console', `The program was ended by ${signal}.\n`);
    return signal === null ? (status ?? 0) : SIGNALLED + constants.signals[signal];
  }
}
