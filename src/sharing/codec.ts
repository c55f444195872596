// Items as words. The low bits of an item's first word say what it is:
//
//   ...0   a 31-bit integer, in the other bits
//   .001   an object, as the id of its node, which is a multiple of 8
//   .011   empty, nil, false or true
//   .101   any other number, in the next two words
//   .111   text or raw bytes: the next word counts the bytes, which follow

import { admit } from '../vm/values/text';
import type { Value } from '../vm/values/value';
import { tooMuchToShare, type Arena } from './arena';

/** A Blade value, or a part of one that is shared by itself, such as a cell or a variable. */
export type Item = Value | object;

/** Translates between objects and the ids of their nodes. */
export interface Identities {
  nodeOf(object: object): number;
  objectOf(node: number): object;
}

/* eslint-disable @typescript-eslint/no-unsafe-enum-comparison, @typescript-eslint/no-duplicate-enum-values -- bits */
enum Tag {
  Reference = 1,
  Constant = 3,
  Fraction = 5,
  Blob = 7,
  Mask = 7,
  Empty = 3,
  Nil = 11,
  False = 19,
  True = 27,
  NarrowText = 7,
  WideText = 15,
  Raw = 23,
}

const CONSTANTS: readonly Value[] = [undefined, null, false, true];
const WIDE_UNIT = /[^\0-\xff]/;
/** Up to this length, a loop is quicker than a call into Node. */
const SHORT_TEXT = 24;
const FIRST_CAPACITY = 1 << 10;
const KEPT_CAPACITY = 1 << 18;
const PATIENCE = 64;
const MAX_CAPACITY = 2 ** 28;

const fraction = new Float64Array(1);
const halves = new Int32Array(fraction.buffer);

export class Writer {
  words = new Int32Array(FIRST_CAPACITY);
  length = 0;
  hasReferences = false;
  private smallUses = 0;
  private bytes = Buffer.from(this.words.buffer);

  constructor(private readonly identities: Pick<Identities, 'nodeOf'>) {}

  /** Starts again, in the same memory unless that has grown large and has long been of no use. */
  reset(): this {
    this.smallUses = this.length > KEPT_CAPACITY || this.words.length <= KEPT_CAPACITY ? 0 : this.smallUses + 1;
    this.length = 0;
    this.hasReferences = false;
    if (this.smallUses > PATIENCE) this.moveTo(FIRST_CAPACITY);
    return this;
  }

  item(item: Item): void {
    if (this.length + 3 > this.words.length) this.reserve(3);
    if (typeof item === 'number') {
      this.number(item);
    } else if (typeof item === 'string') {
      if (item.length > SHORT_TEXT || !this.shortText(item)) this.text(item);
    } else if (typeof item === 'object' && item !== null) {
      const node = this.identities.nodeOf(item);
      this.words[this.length++] = node | Tag.Reference;
      this.hasReferences = true;
    } else {
      this.words[this.length++] =
        item === null ? Tag.Nil : item === undefined ? Tag.Empty : item ? Tag.True : Tag.False;
    }
  }

  /** With their count. */
  items(items: readonly Item[]): void {
    this.item(items.length);
    for (const item of items) this.item(item);
  }

  raw(bytes: Uint8Array): void {
    const start = this.blob(Tag.Raw, bytes.length);
    this.bytes.set(bytes, start);
  }

  private number(number: number): void {
    const { words } = this;
    if ((number << 1) >> 1 === number && (number !== 0 || 1 / number > 0)) {
      words[this.length++] = number << 1;
      return;
    }
    fraction[0] = number;
    words[this.length++] = Tag.Fraction;
    words[this.length++] = halves[0];
    words[this.length++] = halves[1];
  }

  /** False, with nothing written, if it has a wide character. */
  private shortText(text: string): boolean {
    const before = this.length;
    const start = this.blob(Tag.NarrowText, text.length);
    const { bytes } = this;
    let units = 0;
    for (let index = 0; index < text.length; index++) units |= bytes[start + index] = text.charCodeAt(index);
    if (units > 0xff) this.length = before;
    return units <= 0xff;
  }

  private text(text: string): void {
    const isWide = WIDE_UNIT.test(text);
    const size = isWide ? text.length * 2 : text.length;
    const start = this.blob(isWide ? Tag.WideText : Tag.NarrowText, size);
    this.bytes.write(text, start, size, isWide ? 'utf16le' : 'latin1');
  }

  /** Makes room for that many bytes, and gives the place of the first. */
  private blob(tag: number, size: number): number {
    const count = 2 + wordsFor(size);
    if (this.length + count > this.words.length) this.reserve(count);
    const { words, length } = this;
    words[length + count - 1] = 0;
    words[length] = tag;
    words[length + 1] = size;
    this.length += count;
    return 4 * (length + 2);
  }

  private reserve(more: number): void {
    const needed = this.length + more;
    if (needed > MAX_CAPACITY) throw tooMuchToShare();
    this.moveTo(Math.min(MAX_CAPACITY, Math.max(needed + FIRST_CAPACITY, this.length * 2)));
  }

  private moveTo(capacity: number): void {
    const words = new Int32Array(capacity);
    words.set(this.words.subarray(0, this.length));
    this.bytes = Buffer.from(words.buffer);
    this.words = words;
  }
}

const RECENT_BITS = 15;
/** Keys and labels come again and again. Finding one here saves making it, and V8 hashing it. */
const recentTexts: string[] = Array<string>(1 << RECENT_BITS).fill('');

/** Reads a stretch of the arena, which must not be written to meanwhile. */
export class Reader {
  constructor(
    private readonly arena: Arena,
    private readonly identities: Pick<Identities, 'objectOf'>,
    public at: number,
    private readonly end: number,
  ) {}

  get isDone(): boolean {
    return this.at >= this.end;
  }

  /** For an item that is known to be a small integer. */
  integer(): number {
    return this.arena.words[this.at++] >> 1;
  }

  /** Raw bytes come as a view of the arena. */
  item(): Item {
    const word = this.arena.words[this.at++];
    if ((word & 1) === 0) return word >> 1;
    const tag = word & Tag.Mask;
    if (tag === Tag.Reference) return this.identities.objectOf(word - Tag.Reference);
    if (tag === Tag.Constant) return CONSTANTS[word >> 3];
    return tag === Tag.Fraction ? this.fraction() : this.blob(word);
  }

  /** What `Writer.items` wrote. */
  items(): Item[] {
    const items: Item[] = [];
    for (let count = this.integer(); count > 0; count--) items.push(this.item());
    return items;
  }

  skipItems(): void {
    for (let count = this.integer(); count > 0; count--) this.at = after(this.arena.words, this.at);
  }

  private fraction(): number {
    halves[0] = this.arena.words[this.at++];
    halves[1] = this.arena.words[this.at++];
    return fraction[0];
  }

  private blob(tag: number): Item {
    const { words, bytes, memory } = this.arena;
    const size = words[this.at];
    const first = this.at + 1;
    this.at = first + wordsFor(size);
    if (tag === Tag.Raw) return new Uint8Array(memory, 4 * first, size);
    if (tag === Tag.WideText) return admit(bytes.toString('utf16le', 4 * first, 4 * first + size));
    return size <= SHORT_TEXT ? this.shortText(first, size) : bytes.toString('latin1', 4 * first, 4 * first + size);
  }

  private shortText(first: number, size: number): string {
    const { words, bytes } = this.arena;
    let hash = size;
    for (let at = first; at < this.at; at++) hash = Math.imul(hash ^ words[at] ^ (hash >>> 15), 0x9e3779b1);
    const place = hash >>> (32 - RECENT_BITS);
    const recent = recentTexts[place];
    const start = 4 * first;
    let same = 0;
    if (recent.length === size) while (same < size && recent.charCodeAt(same) === bytes[start + same]) same++;
    if (same === size && recent.length === size) return recent;
    return (recentTexts[place] = bytes.toString('latin1', start, start + size));
  }
}

function wordsFor(bytes: number): number {
  return (bytes + 3) >>> 2;
}

function after(words: Int32Array, at: number): number {
  const tag = words[at] & Tag.Mask;
  return at + (tag === Tag.Fraction ? 3 : tag === Tag.Blob ? 2 + wordsFor(words[at + 1]) : 1);
}

export function referencesIn(words: Int32Array, start: number, end: number, visit: (node: number) => void): void {
  for (let at = start; at < end; at = after(words, at)) {
    if ((words[at] & Tag.Mask) === Tag.Reference) visit(words[at] - Tag.Reference);
  }
}
