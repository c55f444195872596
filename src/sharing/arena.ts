// Memory that all threads share, handed out in blocks whose sizes are powers of two. Its user holds the one lock.

import { Fault } from '../vm/errors';

const MAX_BYTES = 2 ** 31 - 2 ** 16;
const FIRST_BYTES = 1 << 16;
const SMALLEST_ORDER = 5;

// The first words: where the unused memory starts, a list of free blocks for each size, and some for the arena's user.
const TOP = 0;
const FREE_LISTS = 1;
export const ROOT_WORDS = 40;
const FIRST_BLOCK = 256;

export class Arena {
  words: Int32Array;
  bytes: Buffer;

  constructor(readonly memory = new SharedArrayBuffer(FIRST_BYTES, { maxByteLength: MAX_BYTES })) {
    this.words = new Int32Array(memory, 0, memory.byteLength >> 2);
    this.bytes = Buffer.from(memory, 0, memory.byteLength);
  }

  static fromImage(image: Uint8Array): Arena {
    const arena = new Arena();
    arena.reserve(image.length);
    arena.bytes.set(image);
    return arena;
  }

  /** Everything in use, for another process. */
  get image(): Uint8Array {
    return Buffer.from(this.bytes.subarray(0, this.words[TOP]));
  }

  /** Takes in what other threads have added. */
  refresh(): void {
    if (this.words[TOP] > this.bytes.length) this.reserve(this.words[TOP]);
  }

  /** The size of the block that `allocate(size)` gives. */
  static capacityFor(size: number): number {
    return (1 << orderOf(size)) >>> 0;
  }

  allocate(size: number): number {
    const list = FREE_LISTS + orderOf(size);
    const reused = this.words[list];
    if (reused !== 0) {
      this.words[list] = this.words[reused >> 2];
      return reused;
    }
    const address = this.words[TOP] || FIRST_BLOCK;
    const end = address + Arena.capacityFor(size);
    if (end > this.bytes.length) this.reserve(end);
    this.words[TOP] = end;
    return address;
  }

  free(address: number, size: number): void {
    const list = FREE_LISTS + orderOf(size);
    this.words[address >> 2] = this.words[list];
    this.words[list] = address;
  }

  private reserve(needed: number): void {
    const { memory } = this;
    if (needed > MAX_BYTES) throw tooMuchToShare();
    if (needed > memory.byteLength) memory.grow(Math.min(MAX_BYTES, Arena.capacityFor(needed)));
    this.words = new Int32Array(memory, 0, memory.byteLength >> 2);
    this.bytes = Buffer.from(memory, 0, memory.byteLength);
  }
}

function orderOf(size: number): number {
  if (size > MAX_BYTES) throw tooMuchToShare();
  return size <= 1 << SMALLEST_ORDER ? SMALLEST_ORDER : 32 - Math.clz32(size - 1);
}

export function tooMuchToShare(): Fault {
  return new Fault('RangeError', 'the data that threads share, or that a process is started with, must fit in 2 GB');
}
