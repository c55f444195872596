import { checkLength, MAX_BYTES_LENGTH } from '../limits';
import type { Watcher } from './watcher';

/** A growable run of bytes. Only the first `length` of `buffer` count. Change them only through the methods. */
export class Bytes {
  length: number;
  declare watcher?: Watcher;
  /** C code has their address. */
  declare isLent?: true;

  /** Takes the buffer over. A Node Buffer is seen as a plain Uint8Array, so that all accesses have one type. */
  constructor(public buffer: Uint8Array) {
    if (buffer.constructor !== Uint8Array)
      this.buffer = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
    this.length = buffer.length;
  }

  static zeros(length: number): Bytes {
    checkLength('bytes object', length);
    return new Bytes(new Uint8Array(length));
  }

  static copyOf(data: ArrayLike<number>): Bytes {
    return new Bytes(new Uint8Array(data));
  }

  /** The bytes themselves, not a copy. */
  get view(): Uint8Array {
    return this.length === this.buffer.length ? this.buffer : this.buffer.subarray(0, this.length);
  }

  /** New bytes are zero. */
  resize(length: number): void {
    if (length < this.length) this.watcher?.willRemove(length, this.length - length);
    else this.watcher?.willInsert(this.length, 0);
    if (length > this.buffer.length) this.reserve(length);
    else if (length > this.length) this.buffer.fill(0, this.length, length);
    this.length = length;
  }

  set(index: number, byte: number): void {
    this.watcher?.willSet(index);
    this.buffer[index] = byte;
  }

  /** Writes over bytes that exist. */
  overwrite(start: number, data: Uint8Array): void {
    const { watcher } = this;
    if (watcher !== undefined) for (let index = 0; index < data.length; index++) watcher.willSet(start + index);
    this.buffer.set(data, start);
  }

  /** The bytes exist. */
  remove(index: number, count: number): void {
    this.watcher?.willRemove(index, count);
    if (index + count < this.length) this.buffer.copyWithin(index, index + count, this.length);
    this.length -= count;
  }

  /** Empties them, and gives back their memory. */
  dispose(): void {
    this.resize(0);
    this.buffer = new Uint8Array(0);
  }

  /** Says that C code gets their address, and may write to them at any time. */
  lend(): this {
    if (this.isLent === undefined) this.watcher?.willBeLent();
    this.isLent = true;
    return this;
  }

  push(byte: number): void {
    this.watcher?.willInsert(this.length, byte);
    if (this.length === this.buffer.length) this.reserve(this.length + 1);
    this.buffer[this.length++] = byte;
  }

  append(data: ArrayLike<number>): void {
    const end = this.length + data.length;
    this.watcher?.willInsert(this.length, 0);
    if (end > this.buffer.length) this.reserve(end);
    this.buffer.set(data, this.length);
    this.length = end;
  }

  private reserve(needed: number): void {
    checkLength('bytes object', needed);
    const grown = new Uint8Array(Math.min(MAX_BYTES_LENGTH, Math.max(needed, this.length * 2, 16)));
    grown.set(this.view);
    this.buffer = grown;
  }
}

export function isByte(value: number): boolean {
  return value > -1 && value < 256;
}
