// The words that the replicas of a file have in common (stdlib/core/file/shared-file.ts), as far as the collector needs them.

import { closeSync } from 'node:fs';
import { CStream } from '../native/stdio';
import { succeeds } from '../system/errors';

/** A file that has a C stream needs no version or position, and keeps the stream's descriptor and address there. */
export enum FileWord {
  Lock,
  /** Or -1. */
  Descriptor,
  Flags,
  Version,
  PositionLow,
  PositionHigh,
}

export const STREAMED_FLAG = 128;

export function positionIn(words: Int32Array, first: number): number {
  return words[first + FileWord.PositionHigh] * 2 ** 32 + (words[first + FileWord.PositionLow] >>> 0);
}

export function streamIn(words: Int32Array, first: number): CStream | undefined {
  if ((words[first + FileWord.Flags] & STREAMED_FLAG) === 0) return undefined;
  return new CStream(BigInt(positionIn(words, first)), words[first + FileWord.Version]);
}

/** For a file that no thread has any more. */
export function closeFileIn(words: Int32Array, first: number): void {
  const fd = Atomics.exchange(words, first + FileWord.Descriptor, -1);
  if (fd < 0) return;
  const stream = streamIn(words, first);
  if (stream?.isStillOver(fd)) succeeds(() => stream.close());
  succeeds(() => closeSync(fd));
}
