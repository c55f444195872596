// The name that the system shows for this worker's thread.

import { writeFileSync } from 'node:fs';
import { setThreadName, threadName } from '../native/threads';
import { succeeds } from '../system/errors';
import { encodeUtf8 } from '../vm/values/utf8';
import { textOfBytes } from '../vm/values/text';
import { Fault } from '../vm/errors';

const DEFAULT_NAME = 'blade';
const MAX_NAME_BYTES = 15;

let isDefault = false;

/** Each Blade thread starts with the default name. A thread runs without it where there is no koffi. */
export function resetName(): void {
  if (isDefault) return;
  isDefault = true;
  // Loading koffi would add a fifth to the start of a worker.
  if (succeeds(() => writeFileSync('/proc/thread-self/comm', DEFAULT_NAME, { flag: 'r+' }))) return;
  try {
    setThreadName(encodeUtf8(DEFAULT_NAME));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
}

/** False for a name whose characters take more bytes than the system allows. */
export function setName(name: string): boolean {
  const bytes = encodeUtf8(name);
  isDefault = false;
  return bytes.length <= MAX_NAME_BYTES && setThreadName(bytes);
}

export function getName(): string {
  return textOfBytes(threadName());
}
