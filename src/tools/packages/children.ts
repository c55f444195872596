// The programs that an install runs. No shell stands between.

import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** How long something that the child has started may hold its output open. */
const OUTPUT_PATIENCE_MS = 1000;

/** Gives the exit status, or the name of the signal. An interruption ends the child, and is then thrown. */
export async function endOf(child: ChildProcess, interruption: AbortSignal): Promise<number | string> {
  const kill = (): void => void child.kill('SIGKILL');
  const closed = new Promise((resolve) => child.once('close', resolve));
  interruption.addEventListener('abort', kill);
  if (interruption.aborted) kill();
  try {
    const [status, signal] = (await once(child, 'exit')) as [number | null, string];
    interruption.throwIfAborted();
    await Promise.race([closed, new Promise((resolve) => setTimeout(resolve, OUTPUT_PATIENCE_MS))]);
    return status ?? signal;
  } finally {
    interruption.removeEventListener('abort', kill);
  }
}
