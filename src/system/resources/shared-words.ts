// Integers that a VM and all its threads see at once, for locks and flags. Use `Atomics` on them.

import { Fault } from '../../vm/errors';

const MAX_BYTES = 1 << 28;
const GROWTH_BYTES = 1 << 16;
/** The first word counts those in use. */
const COUNT = 0;

export class SharedWords {
  private buffer = new SharedArrayBuffer(GROWTH_BYTES, { maxByteLength: MAX_BYTES });
  /** Grows with the buffer. */
  words = new Int32Array(this.buffer);

  /** The index of the first of that many zeros. They are never given back. */
  allocate(count = 1): number {
    const first = Atomics.add(this.words, COUNT, count) + 1;
    const needed = (first + count) * Int32Array.BYTES_PER_ELEMENT;
    if (needed > MAX_BYTES - GROWTH_BYTES)
      throw new Fault('RangeError', 'too many threads, locks and handles have been made');
    while (this.buffer.byteLength < needed) {
      try {
        this.buffer.grow(needed + GROWTH_BYTES);
      } catch (error) {
        // Another thread may have grown it further just now.
        if (this.buffer.byteLength < needed) throw error;
      }
    }
    return first;
  }

  get memory(): SharedArrayBuffer {
    return this.buffer;
  }

  /** A thread takes over those of the VM that started it. */
  adopt(memory: SharedArrayBuffer): void {
    this.buffer = memory;
    this.words = new Int32Array(memory);
  }
}
