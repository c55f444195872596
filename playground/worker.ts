// Runs or checks a program, off the page's thread, so that Stop can end it at any moment.

import { Blade, BladeError } from 'blade-ts';
import { FILE, type Ending, type Piece, type Reply, type Request } from './protocol';
import { Transcript } from './transcript';

/** Each write is sent at once, up to this many. Beyond that they go in batches, or they would swamp the page. */
const BURST = 1000;
const BATCH_MS = 50;

const send = (reply: Reply): void => postMessage(reply);

class Outbox {
  private unsent = new Transcript();
  private allowance = BURST;
  private lastSent = performance.now();

  write(stream: Piece['stream'], text: string): void {
    this.unsent.add({ stream, text });
    const earned = Math.floor((performance.now() - this.lastSent) / BATCH_MS);
    this.allowance = Math.min(BURST, this.allowance + earned);
    if (this.allowance > 0) this.flush();
  }

  flush(): void {
    const { pieces, isCut } = this.unsent;
    send({ kind: 'output', pieces, isCut });
    this.allowance--;
    [this.unsent, this.lastSent] = [new Transcript(), performance.now()];
  }
}

function outcomeOf(error: unknown): Pick<Ending, 'status' | 'problem'> {
  if (!(error instanceof BladeError)) throw error;
  if (error.status !== undefined) return { status: error.status };
  const { type, message, hint, file, line, column } = error;
  const summary = `${type}: ${message}${hint === undefined ? '' : `\n${hint}`}`;
  return { problem: { message: summary, report: error.format(), ...(file === FILE && { line, column }) } };
}

addEventListener('message', ({ data: { action, code, input } }: MessageEvent<Request>) => {
  const outbox = new Outbox();
  const blade = new Blade({
    stdin: input,
    stdout: (text) => outbox.write('stdout', text),
    stderr: (text) => outbox.write('stderr', text),
  });
  const start = performance.now();
  let outcome = {};
  try {
    const script = blade.compile(code, { file: FILE });
    if (action === 'run') blade.execute(script);
  } catch (error) {
    outcome = outcomeOf(error);
  }
  outbox.flush();
  send({ kind: 'ended', milliseconds: performance.now() - start, ...outcome });
});
