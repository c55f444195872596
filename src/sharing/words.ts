// State that is not replicated but really shared: a few integers, such as a lock's, that all threads use atomically.

import { blocking } from '../native/blocking';
import { CPU_COUNT } from '../system/process/processors';
import { pause } from '../system/pause';
import { NativeObject } from '../vm/values/native-object';
import type { Value } from '../vm/values/value';
import type { Arena } from './arena';

/** Sleeping and waking cost some tens of microseconds, so a wait first looks for about that long. */
const SPINS = CPU_COUNT > 1 ? 1000 : 0;

/**
 * Until another thread can reach them they are an ordinary array. Then they move to a node of the store, for as long as
 * that lasts. A child process gets a copy of the first word, and zeros.
 */
export class Words extends NativeObject {
  readonly typeName = 'pointer';
  arena: Arena | undefined = undefined;
  node = 0;
  first = 0;
  /** The items of a channel, until they too move to the node. */
  backlog: Value[] | undefined = undefined;

  /** `owner` tells a mutex's from a channel's, since a program can put anything in a private field. */
  constructor(
    readonly owner: string,
    readonly own = [0, 0, 0, 0, 0, 0],
  ) {
    super();
  }

  /** For words that lie outside any node. */
  static at(arena: Arena, first: number): Words {
    const words = new Words('');
    [words.arena, words.first] = [arena, first];
    return words;
  }

  static startingWith(owner: string, value: number): Words {
    const words = new Words(owner);
    words.own[0] = value;
    return words;
  }

  describe(): string {
    return '<void *>';
  }

  /** A plain read, for one who holds a lock or may be a moment late. */
  peek(word: number): number {
    return this.arena === undefined ? this.own[word] : this.arena.words[this.first + word];
  }

  /** A plain write, for one who holds a lock. */
  poke(word: number, value: number): void {
    if (this.arena === undefined) this.own[word] = value;
    else this.arena.words[this.first + word] = value;
  }

  load(word: number): number {
    return this.arena === undefined ? this.own[word] : Atomics.load(this.arena.words, this.first + word);
  }

  holds(word: number, value: number): boolean {
    return this.load(word) === value;
  }

  store(word: number, value: number): void {
    if (this.arena === undefined) this.own[word] = value;
    else Atomics.store(this.arena.words, this.first + word, value);
  }

  /** Gives the old value. */
  add(word: number, amount: number): number {
    if (this.arena !== undefined) return Atomics.add(this.arena.words, this.first + word, amount);
    return (this.own[word] += amount) - amount;
  }

  /** Stores the value if the word holds `expected`, and tells whether it did. */
  replace(word: number, expected: number, value: number): boolean {
    const { arena, own } = this;
    if (arena !== undefined)
      return Atomics.compareExchange(arena.words, this.first + word, expected, value) === expected;
    if (own[word] !== expected) return false;
    own[word] = value;
    return true;
  }

  /** Whether the word stops holding the value within a few microseconds. */
  changesSoon(word: number, value: number): boolean {
    for (let spin = 0; spin < SPINS; spin++) if (this.load(word) !== value) return true;
    return false;
  }

  /** Returns once the word no longer holds the value, when woken, or after about that long. False in the last case. */
  sleep(word: number, value: number, milliseconds: number): boolean {
    const { arena } = this;
    if (arena !== undefined)
      return blocking(() => Atomics.wait(arena.words, this.first + word, value, milliseconds)) !== 'timed-out';
    if (this.own[word] === value) pause(milliseconds);
    return this.own[word] !== value;
  }

  wait(word: number, value: number, milliseconds: number): boolean {
    return this.changesSoon(word, value) || this.sleep(word, value, milliseconds);
  }

  wake(word: number, count = Infinity): void {
    if (this.arena !== undefined) Atomics.notify(this.arena.words, this.first + word, count);
  }
}
