// What one thread has taken from standard input and not read, where the next to read finds it.

import type { Vm } from '../../vm/vm';
import { withLock } from '../resources/word-lock';

const LOCK = 0;
const START = 1;
const END = 2;
const HEADER_BYTES = 16;
/** A read brings at most half of this, on top of a part of a character. */
const CAPACITY = 1 << 17;

export class SharedInput {
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + CAPACITY)) {
    this.words = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.bytes = new Uint8Array(memory, HEADER_BYTES, CAPACITY);
  }

  /** No other thread reads meanwhile. */
  exclusively<T>(vm: Vm, action: () => T): T {
    return withLock(vm, this.words, LOCK, action);
  }

  /** The bytes themselves, good until `leave`. */
  take(): Uint8Array {
    return this.bytes.subarray(this.words[START], this.words[END]);
  }

  /** False, with nothing left, if there is no room for them. */
  leave(unread: Uint8Array): boolean {
    const { words, bytes } = this;
    const [isInPlace, fits] = [unread.buffer === this.memory, unread.length <= CAPACITY];
    if (fits && !isInPlace) bytes.set(unread);
    words[START] = isInPlace ? unread.byteOffset - HEADER_BYTES : 0;
    words[END] = words[START] + (fits ? unread.length : 0);
    return fits;
  }
}
