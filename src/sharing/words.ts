// State that is not replicated but really shared: a few integers, such as a lock's, that all threads use atomically.

import { CPU_COUNT } from '../system/processors';
import { NativeObject } from '../vm/values/native-object';
import type { Arena } from './arena';

/** Sleeping and waking cost some tens of microseconds, so a wait first looks for about that long. */
const SPINS = CPU_COUNT > 1 ? 1000 : 0;

/** The words of a file have its descriptor here, or -1. It is closed when they are freed. */
export const DESCRIPTOR_WORD = 1;

const NO_VALUES: readonly number[] = [];

/**
 * They get their place, in a node of the store, when they are first used or shared, and lose it with the node.
 * A child process gets a copy of the first word, and zeros.
 */
export class Words extends NativeObject {
  readonly typeName = 'pointer';
  arena: Arena | undefined = undefined;
  node = 0;
  first = 0;

  /** `owner` tells a mutex's from a channel's, since a program can put anything in a private field. */
  constructor(
    readonly owner: string,
    readonly initial = NO_VALUES,
  ) {
    super();
  }

  /** For words that lie outside any node. */
  static at(arena: Arena, first: number): Words {
    const words = new Words('');
    [words.arena, words.first] = [arena, first];
    return words;
  }

  describe(): string {
    return '<void *>';
  }

  /** For plain reads and writes, which need a lock, at `first` and on. */
  get memory(): Int32Array {
    return (this.arena as Arena).words;
  }

  load(word: number): number {
    return Atomics.load(this.memory, this.first + word);
  }

  holds(word: number, value: number): boolean {
    return this.load(word) === value;
  }

  store(word: number, value: number): void {
    Atomics.store(this.memory, this.first + word, value);
  }

  /** Gives the old value. */
  add(word: number, amount: number): number {
    return Atomics.add(this.memory, this.first + word, amount);
  }

  /** Stores the value if the word holds `expected`, and tells whether it did. */
  replace(word: number, expected: number, value: number): boolean {
    return Atomics.compareExchange(this.memory, this.first + word, expected, value) === expected;
  }

  /** Whether the word stops holding the value within a few microseconds. */
  changesSoon(word: number, value: number): boolean {
    for (let spin = 0; spin < SPINS; spin++) if (this.load(word) !== value) return true;
    return false;
  }

  /** Returns once the word no longer holds the value, when woken, or after about that long. False in the last case. */
  sleep(word: number, value: number, milliseconds: number): boolean {
    return Atomics.wait(this.memory, this.first + word, value, milliseconds) !== 'timed-out';
  }

  wait(word: number, value: number, milliseconds: number): boolean {
    return this.changesSoon(word, value) || this.sleep(word, value, milliseconds);
  }

  wake(word: number, count = Infinity): void {
    Atomics.notify(this.memory, this.first + word, count);
  }
}
