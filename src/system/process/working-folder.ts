import type workers from 'node:worker_threads';
import { hasPosixLibc } from '../../native/koffi';
import { changeFolder } from '../../native/threads';
import { encodeUtf8 } from '../../vm/values/utf8';
import { succeeds, systemPath } from '../errors';

/** False if that failed. Node's own way is only for its main thread, and for names in UTF-8. */
export function changeWorkingFolder(path: string): boolean {
  const isUtf8 = typeof systemPath(path) === 'string';
  if (!(require('node:worker_threads') as typeof workers).isMainThread) return changeFolder(encodeUtf8(path));
  if (isUtf8 || !hasPosixLibc()) return succeeds(() => process.chdir(path));
  // Node remembers the folder until it changes it itself.
  return changeFolder(encodeUtf8(path)) && succeeds(() => process.chdir('.'));
}
