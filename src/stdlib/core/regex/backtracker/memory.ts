// What the backtracker keeps while it runs. It is all in typed arrays, so long input needs no deep stack.

import { Fault } from '../../../../vm/errors';
import { UNSET, type Circumstance } from './program';

const [FIRST_WORDS, KEPT_WORDS, MAX_WORDS] = [1 << 8, 1 << 16, 1 << 28];

export const matchLimit = (): Fault =>
  new Fault(
    'ValueError',
    'regular expression match limit exceeded',
    'the pattern can match this text in too many ways',
  );

class Stack {
  words = new Int32Array(FIRST_WORDS);
  size = 0;

  /** Gives the index of the first of so many new words. */
  extend(count: number): number {
    const { size } = this;
    if ((this.size = size + count) > this.words.length) this.grow();
    return size;
  }

  clear(): void {
    this.size = 0;
    if (this.words.length > KEPT_WORDS) this.words = new Int32Array(FIRST_WORDS);
  }

  private grow(): void {
    if (this.size > MAX_WORDS) throw matchLimit();
    const grown = new Int32Array(Math.min(2 * this.size, MAX_WORDS));
    grown.set(this.words);
    this.words = grown;
  }
}

/** The words of a choice: where to go on, the size of the trail, and a number for the instruction there. */
export const [RESUME, PLACE, TRAIL, EXTRA, CHOICE_WORDS] = [0, 1, 2, 3, 4];
/** The words of a call. The caller's registers follow them. */
export const [RETURN, GROUP, CALL_PLACE, CALL_WORDS] = [0, 1, 2, 3];

// A search runs no other code, so one set of stacks serves all patterns.
export const choices = new Stack();
/** Each register that was written, and its old value. */
const trail = new Stack();
export const calls = new Stack();

export function clearStacks(): void {
  choices.clear();
  trail.clear();
  calls.clear();
}

export function pushChoice(resume: number, place: number, extra: number): void {
  const first = choices.extend(CHOICE_WORDS);
  const { words } = choices;
  words[first + RESUME] = resume;
  words[first + PLACE] = place;
  words[first + TRAIL] = trail.size;
  words[first + EXTRA] = extra;
}

export class Registers {
  readonly values: Int32Array;

  constructor(count: number) {
    this.values = new Int32Array(count);
  }

  reset(): void {
    this.values.fill(UNSET);
  }

  write(register: number, value: number): void {
    const first = trail.extend(2);
    const { words } = trail;
    words[first] = register;
    words[first + 1] = this.values[register];
    this.values[register] = value;
  }

  /** Takes back writes until the trail has that size. */
  undo(size: number): void {
    const { words } = trail;
    for (let top = trail.size; top > size; top -= 2) this.values[words[top - 2]] = words[top - 1];
    trail.size = size;
  }
}

const PAGE_BITS = 10;
const MAX_PAGES = 1 << 20;

/** The instructions, circumstances and places from which the rest of the pattern is known to fail. */
export class DeadEnds {
  private readonly pages: (Map<number, Uint8Array> | undefined)[] = [];
  private pageCount = 0;

  constructor(private readonly registers: Int32Array) {}

  has(instruction: number, circumstances: readonly Circumstance[], place: number): boolean {
    const page = this.pages[instruction]?.get(this.keyOf(circumstances, place));
    return page !== undefined && (page[(place >> 3) % page.length] & (1 << (place & 7))) !== 0;
  }

  add(instruction: number, circumstances: readonly Circumstance[], place: number): void {
    const [pages, key] = [
      (this.pages[instruction] ??= new Map<number, Uint8Array>()),
      this.keyOf(circumstances, place),
    ];
    let page = pages.get(key);
    if (page === undefined) {
      if (++this.pageCount > MAX_PAGES) throw matchLimit();
      pages.set(key, (page = new Uint8Array(1 << (PAGE_BITS - 3))));
    }
    page[(place >> 3) % page.length] |= 1 << (place & 7);
  }

  private keyOf(circumstances: readonly Circumstance[], place: number): number {
    let key = place >> PAGE_BITS;
    for (const { register, counts } of circumstances) {
      const value = this.registers[register];
      key = counts === undefined ? key * 2 + Number(value === place) : key * counts + value;
    }
    return key;
  }
}
