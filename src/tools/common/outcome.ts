// What the command and its tools say, and their exit statuses.

import { BladeError } from '../../embed/error';
import { processStreams } from '../../system/streams/process-streams';
import { Fault, Halt } from '../../vm/errors';

export const STATUS = { success: 0, usage: 1, findings: 1, syntaxError: 10, uncaught: 11, interrupted: 130 } as const;

/** The command prints its help after the message. */
export class UsageError extends Error {}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function print(text: string | Uint8Array): void {
  const { stdout } = processStreams();
  stdout.write(text);
  stdout.flush();
}

/** If standard error cannot be written either, the exit status has to say it all. */
export function complain(text: string): void {
  try {
    processStreams().stderr.write(text);
  } catch (error) {
    if (!(error instanceof Fault || error instanceof Halt)) throw error;
  }
}

/** Prints the error, if it is one that a user should hear of, and gives the exit status for it. */
export function report(error: unknown, options?: { readonly brief?: boolean }): number {
  if (!(error instanceof BladeError)) throw error;
  if (error.status !== undefined) return error.status;
  if (error.stacktrace === '' && error.type === 'Interrupted') return STATUS.interrupted;
  if (error.stacktrace === '' && error.type === 'FileError') {
    const path = error.file ?? '';
    complain(`(Blade):\n  Launch aborted for ${path}\n  Reason: ${error.message.slice(path.length + 2)}\n`);
    return STATUS.usage;
  }
  complain(error.format(options));
  return error.stacktrace === '' && error.type === 'SyntaxError' ? STATUS.syntaxError : STATUS.uncaught;
}

export function attempt(action: () => void): number {
  try {
    action();
    return STATUS.success;
  } catch (error) {
    return report(error);
  }
}
