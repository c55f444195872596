// How the package manager fails: with a Fault whose message is all that the user needs.

import { isNodeError } from '../../native/failures';
import { asFault } from '../../system/errors';
import { Fault } from '../../vm/errors';

export const problem = (message: string): Fault => new Fault('Exception', message);

/** A failure of the system becomes a Fault that names the path. */
export function explained(error: unknown): unknown {
  const fault = asFault(error);
  const path = isNodeError(error) ? error.path : undefined;
  return fault instanceof Fault && path !== undefined ? problem(`${path}: ${fault.message}`) : fault;
}

/** The error, saying what it is about. */
export function concerning(subject: string, error: unknown): unknown {
  const fault = explained(error);
  return fault instanceof Fault ? problem(`${subject}: ${fault.message}`) : fault;
}

export function about<T>(subject: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw concerning(subject, error);
  }
}

/** Other people's text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');
