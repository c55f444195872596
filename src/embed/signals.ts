import { plainError, type BladeError } from './error';
import type { AbortSignalLike } from './options';

export function abortedBy({ reason }: AbortSignalLike): BladeError {
  return plainError('Aborted', 'the run was aborted', { cause: reason });
}

/** Throws if the signal has been given already. Gives the function that stops listening. */
export function onAbort(signal: AbortSignalLike | undefined, action: (error: BladeError) => void): () => void {
  if (signal === undefined) return () => undefined;
  if (signal.aborted) throw abortedBy(signal);
  const listener = (): void => action(abortedBy(signal));
  signal.addEventListener('abort', listener);
  return () => signal.removeEventListener('abort', listener);
}
