// The child process as its host sees it: two pipes, and an end with a reason.

import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { packageFile } from '../../../native/installation';
import { thisOs } from '../../../native/os';
import { Fault } from '../../../vm/errors';
import { packedVariables } from '../../../system/process/environment';
import { succeeds } from '../../../system/errors';
import { plainError, type BladeError } from '../../error';
import { Assembler, CHANNEL_FD, frame, LIFELINE_FD, type Message } from './protocol';

/** What the interpreter itself keeps on the heap, with some room for the collector to work in. */
const OWN_HEAP_MB = 24;
/** How V8 begins its last words. */
export const FATAL_REPORT = /<--- Last few GCs|^FATAL ERROR: |^# Fatal /m;
export const MEMORY_REPORT = /out of memory|invalid size|Allocation failed/i;
/** After the child's end, something that it started may still hold its standard error open. */
const REPORT_PATIENCE_MS = 500;

export interface Listener {
  receive(message: Message): void;
  /** The reason, supposing that nobody meant it to end. */
  ended(reason: BladeError): void;
}

function nodeFlags(memoryLimitMb: number | undefined): string[] {
  const inherited = process.execArgv.filter((flag) => flag === '--disallow-code-generation-from-strings');
  if (memoryLimitMb === undefined) return inherited;
  const [old, young] = [memoryLimitMb + OWN_HEAP_MB, Math.min(16, memoryLimitMb / 16)].map(Math.ceil);
  return [...inherited, '--expose-gc', `--max-old-space-size=${old}`, `--max-semi-space-size=${young}`];
}

function entryFile(): string {
  try {
    return packageFile('spawned.js', 'Blade.spawn');
  } catch (error) {
    throw error instanceof Fault ? plainError('Crash', `${error.message}: ${String(error.hint)}`) : error;
  }
}

export class Child {
  /** Resolves once the process has ended. */
  readonly gone: Promise<void>;
  private readonly process: ChildProcess;
  private readonly pipes: readonly [channel: Socket, lifeline: Socket, stderr: Socket];
  private readonly system = thisOs().process;
  private report = '';
  private hasExited = false;

  constructor(
    private readonly memoryLimitMb: number | undefined,
    listener: Listener,
  ) {
    const entry = entryFile();
    // In a group of its own, it is out of reach of the terminal's Ctrl-C, and all that it starts can be ended with it.
    this.process = spawn(process.execPath, [...nodeFlags(memoryLimitMb), entry, String(memoryLimitMb ?? Infinity)], {
      stdio: ['ignore', 'inherit', 'pipe', 'pipe', 'pipe'],
      env: { ...packedVariables(), NODE_OPTIONS: undefined },
      detached: this.system.detachesLeader,
      windowsHide: true,
    });
    if (this.process.pid === undefined) {
      this.process.on('error', () => undefined);
      throw plainError('Crash', `the system could not start ${process.execPath}`);
    }
    const { stdio } = this.process;
    this.pipes = [stdio[CHANNEL_FD] as Socket, stdio[LIFELINE_FD] as Socket, stdio[2] as Socket];
    // A broken pipe means that the child has ended, and its exit tells why.
    for (const pipe of this.pipes) pipe.on('error', () => undefined).unref();
    this.listen(listener);
    this.gone = this.exit().then((reason) => listener.ended(reason));
  }

  get pid(): number {
    return this.process.pid ?? 0;
  }

  /** Whether the host's event loop waits for the child. */
  set isAwaited(isAwaited: boolean) {
    if (isAwaited) this.process.ref();
    else this.process.unref();
  }

  send(message: Message): void {
    this.pipes[0].write(frame(message));
  }

  stopRun(id: number): void {
    this.pipes[1].write(`${id}\n`);
  }

  kill(): void {
    if (this.hasExited) return;
    this.isAwaited = true;
    if (!succeeds(() => this.system.killGroup(this.pid))) this.process.kill('SIGKILL');
  }

  private listen(listener: Listener): void {
    const [channel, , stderr] = this.pipes;
    const assembler = new Assembler();
    channel.on('data', (piece) => {
      try {
        const message = assembler.add(piece);
        if (message !== undefined) listener.receive(message);
      } catch (cause) {
        listener.ended(plainError('Crash', 'the child process sent something unreadable', { cause }));
      }
    });
    // Only native code writes here; a script's own standard error comes through the channel.
    stderr.setEncoding('utf8').on('data', (text: string) => {
      if (this.report === '' && !FATAL_REPORT.test(text)) process.stderr.write(text);
      else if (!MEMORY_REPORT.test(this.report)) this.report += text;
    });
  }

  private exit(): Promise<BladeError> {
    return new Promise((resolve) => {
      this.process.on('exit', (status, signal) => {
        this.kill();
        this.hasExited = true;
        const finish = (): void => {
          clearTimeout(timer);
          for (const pipe of this.pipes) pipe.destroy();
          resolve(this.reasonFor(signal ?? `status ${status ?? 0}`));
        };
        const timer = setTimeout(finish, REPORT_PATIENCE_MS);
        if (this.pipes[2].closed) finish();
        else this.pipes[2].on('close', finish);
      });
    });
  }

  private reasonFor(end: string): BladeError {
    if (!MEMORY_REPORT.test(this.report)) return plainError('Crash', `the child process ended with ${end}`);
    const { memoryLimitMb } = this;
    const message =
      memoryLimitMb === undefined ? 'ran out of memory' : `passed its memory limit of ${memoryLimitMb} MB`;
    return plainError('MemoryLimit', `the script ${message}`);
  }
}
