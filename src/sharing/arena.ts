// Memory that all threads share, as 32-bit words, handed out in blocks whose sizes are powers of two.
// An address is the index of a word. Whoever allocates or frees holds the store's lock.

import { Fault } from '../vm/errors';

const MAX_WORDS = 2 ** 29 - 2 ** 14;
const FIRST_WORDS = 1 << 15;
const SMALLEST_ORDER = 3;

// The first words: where the unused memory starts, how much is in use, a list of free blocks for each order, and from 32 on, its user's.
const TOP = 0;
const USED = 1;
const FREE_LISTS = 2;
const FIRST_BLOCK = 128;

export class Arena {
  // Views of a fixed length, since one that follows a growing buffer is ten times slower.
  words!: Int32Array;
  doubles!: Float64Array;
  bytes!: Buffer;

  constructor(readonly memory = new SharedArrayBuffer(4 * FIRST_WORDS, { maxByteLength: 4 * MAX_WORDS })) {
    this.reserve(0);
  }

  static fromImage(image: Uint8Array): Arena {
    const arena = new Arena();
    arena.reserve(image.length / 4);
    arena.bytes.set(image);
    return arena;
  }

  /** Everything in use, for another process. */
  get image(): Uint8Array {
    return Buffer.from(this.bytes.subarray(0, 4 * this.words[TOP]));
  }

  /** How many words are in use. It can be read without the lock. */
  get used(): number {
    return this.words[USED];
  }

  /** Takes in what other threads have added. */
  refresh(): void {
    if (this.words[TOP] > this.words.length) this.reserve(0);
  }

  /** Gives a block of `2 ** order` words, which may hold anything. */
  allocate(order: number): number {
    const reused = this.words[FREE_LISTS + order];
    const address = reused || this.extend(1 << order);
    if (reused !== 0) this.words[FREE_LISTS + order] = this.words[reused];
    this.words[USED] += 1 << order;
    return address;
  }

  private extend(size: number): number {
    const address = this.words[TOP] || FIRST_BLOCK;
    const end = address + size;
    if (end > this.words.length) this.reserve(end);
    this.words[TOP] = end;
    return address;
  }

  free(address: number, order: number): void {
    this.words[address] = this.words[FREE_LISTS + order];
    this.words[FREE_LISTS + order] = address;
    this.words[USED] -= 1 << order;
  }

  private reserve(needed: number): void {
    const { memory } = this;
    if (needed > MAX_WORDS) throw tooMuchToShare();
    if (4 * needed > memory.byteLength) memory.grow(4 * Math.min(MAX_WORDS, 2 << orderOf(needed)));
    const size = memory.byteLength;
    this.doubles = new Float64Array(memory, 0, size / 8);
    this.bytes = Buffer.from(memory, 0, size);
    this.words = new Int32Array(memory, 0, size / 4);
  }
}

/** Of the smallest block that has that many words. */
export function orderOf(size: number): number {
  if (size > MAX_WORDS) throw tooMuchToShare();
  return size <= 1 << SMALLEST_ORDER ? SMALLEST_ORDER : 32 - Math.clz32(size - 1);
}

export function tooMuchToShare(): Fault {
  return new Fault('RangeError', 'the data that threads share, or that a process is started with, must fit in 2 GB');
}
