// What the replicas of a file have in common. Workers are threads of one process, so one descriptor serves them all,
// whatever becomes of the path. They take turns, as C's threads do with a `FILE`.

import type { Arena } from '../../../sharing/arena';
import { FileWord, positionIn, STREAMED_FLAG, streamIn } from '../../../sharing/file-words';
import { Words } from '../../../sharing/words';
import { withLock } from '../../../system/resources/word-lock';
import type { Vm } from '../../../vm/vm';
import { Flag, type OpenFile } from './open-file';

function save(file: OpenFile, words: number[] | Int32Array, first: number): void {
  const { fd, flags, stream } = file;
  const [version, position] = stream ? [stream.fd, Number(stream.address)] : [file.version, file.position];
  words[first + FileWord.Descriptor] = fd;
  words[first + FileWord.Flags] = stream ? flags | STREAMED_FLAG : flags;
  words[first + FileWord.Version] = version;
  words[first + FileWord.PositionLow] = position | 0;
  words[first + FileWord.PositionHigh] = Math.floor(position / 2 ** 32);
}

function load(file: OpenFile, words: Int32Array, first: number): void {
  file.fd = words[first + FileWord.Descriptor];
  file.flags = words[first + FileWord.Flags] & ~STREAMED_FLAG;
  file.stream = streamIn(words, first);
  if (file.stream) return file.invalidate();
  const position = positionIn(words, first);
  const skipped = position - file.position;
  if (words[first + FileWord.Version] !== file.version || skipped < 0) file.invalidate();
  else if (skipped > 0 && file.has(Flag.Seekable)) file.ahead = file.ahead.subarray(skipped);
  file.version = words[first + FileWord.Version];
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
  return withLock(vm, memory, first + FileWord.Lock, () => {
    load(file, memory, first);
    try {
      return action();
    } finally {
      save(file, memory, first);
    }
  });
}
