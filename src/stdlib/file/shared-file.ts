// What the replicas of a file have in common. Workers are threads of one process, so one descriptor serves them all,
// whatever becomes of the path. They take turns, as C's threads do with a `FILE`.

import type { Arena } from '../../sharing/arena';
import { DESCRIPTOR_WORD, Words } from '../../sharing/words';
import { withLock } from '../../system/word-lock';
import type { Vm } from '../../vm/vm';
import { Flag, type OpenFile } from './open-file';

const LOCK = 0;
const FLAGS = 2;
const VERSION = 3;
const POSITION_LOW = 4;
const POSITION_HIGH = 5;

function save({ fd, flags, version, position }: OpenFile, words: number[] | Int32Array, first: number): void {
  words[first + DESCRIPTOR_WORD] = fd;
  words[first + FLAGS] = flags;
  words[first + VERSION] = version;
  words[first + POSITION_LOW] = position | 0;
  words[first + POSITION_HIGH] = Math.floor(position / 2 ** 32);
}

function load(file: OpenFile, words: Int32Array, first: number): void {
  const position = words[first + POSITION_HIGH] * 2 ** 32 + (words[first + POSITION_LOW] >>> 0);
  const skipped = position - file.position;
  if (words[first + VERSION] !== file.version || skipped < 0) file.invalidate();
  else if (skipped > 0 && file.has(Flag.Seekable)) file.ahead = file.ahead.subarray(skipped);
  file.fd = words[first + DESCRIPTOR_WORD];
  file.flags = words[first + FLAGS];
  file.version = words[first + VERSION];
  file.position = position;
}

export function wordsFor(file: OpenFile): Words {
  const words = new Words('file');
  save(file, words.own, 0);
  return words;
}

/** Runs the action on the file as the threads have left it, with no other using it meanwhile. */
export function takeTurn<T>(vm: Vm, file: OpenFile, { arena, first }: Words, action: () => T): T {
  const memory = (arena as Arena).words;
  return withLock(vm, memory, first + LOCK, () => {
    load(file, memory, first);
    try {
      return action();
    } finally {
      save(file, memory, first);
    }
  });
}
