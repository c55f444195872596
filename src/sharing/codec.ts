// Items as bytes. Each starts with a tag; an object stands as the id of its node.

import { admit } from '../vm/values/text';
import type { Value } from '../vm/values/value';
import { tooMuchToShare } from './arena';
import type { Item } from './kind';

enum Tag {
  Empty,
  Nil,
  False,
  True,
  Integer,
  Fraction,
  Reference,
  /** These three have a count of bytes, and then the bytes. */
  NarrowText,
  WideText,
  Raw,
}

const PAYLOAD_SIZES = [0, 0, 0, 0, 4, 8, 4, 4, 4, 4];
const CONSTANTS: readonly Value[] = [undefined, null, false, true];
const WIDE_UNIT = /[^\0-\xff]/;
const FIRST_CAPACITY = 256;
const KEPT_CAPACITY = 1 << 20;

/** Some of a buffer. */
export interface Stretch {
  readonly buffer: Buffer;
  readonly start: number;
  readonly end: number;
}

/** The first `length` bytes of the buffer. */
export interface Encoded {
  readonly buffer: Uint8Array;
  readonly length: number;
  readonly hasReferences: boolean;
}

export class Writer implements Encoded {
  hasReferences = false;
  buffer = Buffer.allocUnsafe(FIRST_CAPACITY);
  length = 0;

  constructor(private readonly idOf: (object: object) => number) {}

  /** Starts again, in the same buffer unless that has grown large. */
  reset(): this {
    if (this.buffer.length > KEPT_CAPACITY) this.buffer = Buffer.allocUnsafe(FIRST_CAPACITY);
    this.length = 0;
    this.hasReferences = false;
    return this;
  }

  item(item: Item): this {
    if (typeof item === 'number') {
      if (Object.is(item | 0, item)) this.tagged(Tag.Integer, item);
      else this.length = this.start(Tag.Fraction, 8).writeDoubleLE(item, this.length);
    } else if (typeof item === 'string') {
      const isWide = WIDE_UNIT.test(item);
      const size = isWide ? item.length * 2 : item.length;
      this.tagged(isWide ? Tag.WideText : Tag.NarrowText, size, size);
      this.length += this.buffer.write(item, this.length, size, isWide ? 'utf16le' : 'latin1');
    } else if (typeof item === 'object' && item !== null) {
      this.hasReferences = true;
      this.tagged(Tag.Reference, this.idOf(item));
    } else {
      this.start(CONSTANTS.indexOf(item), 0);
    }
    return this;
  }

  items(items: readonly Item[]): this {
    for (const item of items) this.item(item);
    return this;
  }

  raw(bytes: Uint8Array): this {
    this.tagged(Tag.Raw, bytes.length, bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  private tagged(tag: Tag, word: number, following = 0): void {
    this.length = this.start(tag, 4 + following).writeInt32LE(word, this.length);
  }

  private start(tag: Tag, size: number): Buffer {
    const needed = this.length + 1 + size;
    if (needed > this.buffer.length) {
      if (needed > 2 ** 30) throw tooMuchToShare();
      const grown = Buffer.allocUnsafe(Math.max(needed, this.length * 2));
      this.buffer.copy(grown, 0, 0, this.length);
      this.buffer = grown;
    }
    this.buffer[this.length++] = tag;
    return this.buffer;
  }
}

export class Reader {
  at: number;
  private readonly buffer: Buffer;
  private readonly end: number;

  constructor(
    { buffer, start, end }: Stretch,
    private readonly objectOf: (id: number) => object,
  ) {
    this.buffer = buffer;
    this.at = start;
    this.end = end;
  }

  get isDone(): boolean {
    return this.at >= this.end;
  }

  /** Raw bytes come as a view of the buffer. */
  item(): Item {
    const { buffer, at } = this;
    const tag: Tag = buffer[at];
    this.at = after(buffer, at);
    switch (tag) {
      case Tag.Integer:
        return buffer.readInt32LE(at + 1);
      case Tag.Fraction:
        return buffer.readDoubleLE(at + 1);
      case Tag.Reference:
        return this.objectOf(buffer.readInt32LE(at + 1));
      case Tag.NarrowText:
        return buffer.toString('latin1', at + 5, this.at);
      case Tag.WideText:
        return admit(buffer.toString('utf16le', at + 5, this.at));
      case Tag.Raw:
        return new Uint8Array(buffer.buffer, buffer.byteOffset + at + 5, this.at - at - 5);
      default:
        return CONSTANTS[tag];
    }
  }

  /** That many, or all that are left. */
  items(count = Infinity): Item[] {
    const items: Item[] = [];
    while (items.length < count && !this.isDone) items.push(this.item());
    return items;
  }
}

function after(buffer: Buffer, at: number): number {
  const tag: Tag = buffer[at];
  return at + 1 + PAYLOAD_SIZES[tag] + (tag >= Tag.NarrowText ? buffer.readInt32LE(at + 1) : 0);
}

export function referencesIn({ buffer, start, end }: Stretch, visit: (id: number) => void): void {
  for (let at = start; at < end; at = after(buffer, at)) {
    const tag: Tag = buffer[at];
    if (tag === Tag.Reference) visit(buffer.readInt32LE(at + 1));
  }
}
