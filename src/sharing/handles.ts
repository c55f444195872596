// The objects whose state is not replicated but really shared: a few words for a lock, and the queue of a channel.

import type { ClassSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import type { Instance } from '../vm/values/class';
import { NativeObject } from '../vm/values/native-object';
import type { Vm } from '../vm/vm';
import { SharedWords } from '../system/shared-words';
import { CPU_COUNT } from '../system/processors';
import { instancesOf, kind, type Kind } from './kind';

/** Sleeping and waking cost some tens of microseconds, so a wait first looks for about that long. */
const SPINS = CPU_COUNT > 1 ? 1500 : 0;

/** A run of the VM's SharedWords. A child process gets a run of its own: a copy of the first word, and then zeros. */
export class Words extends NativeObject {
  readonly typeName = 'pointer';

  constructor(
    private readonly shared: SharedWords,
    readonly first: number,
    readonly count: number,
  ) {
    super();
  }

  static allocate(vm: Vm, count: number, firstValue = 0): Words {
    const shared = vm.service(SharedWords);
    const words = new Words(shared, shared.allocate(count), count);
    words.store(0, firstValue);
    return words;
  }

  describe(): string {
    return '<void *>';
  }

  load(word: number): number {
    return Atomics.load(this.shared.words, this.first + word);
  }

  holds(word: number, value: number): boolean {
    return this.load(word) === value;
  }

  store(word: number, value: number): void {
    Atomics.store(this.shared.words, this.first + word, value);
  }

  /** Gives the old value. */
  add(word: number, amount: number): number {
    return Atomics.add(this.shared.words, this.first + word, amount);
  }

  /** Stores the value if the word holds `expected`, and tells whether it did. */
  replace(word: number, expected: number, value: number): boolean {
    return Atomics.compareExchange(this.shared.words, this.first + word, expected, value) === expected;
  }

  /** Returns once the word no longer holds the value, when woken, or after about that long. */
  wait(word: number, value: number, milliseconds: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (this.load(word) !== value) return;
    Atomics.wait(this.shared.words, this.first + word, value, milliseconds);
  }

  wake(word: number, count = Infinity): void {
    Atomics.notify(this.shared.words, this.first + word, count);
  }
}

export function notConstructed({ name }: ClassSpec): Fault {
  return new Fault(
    'TypeError',
    `this ${name} has not been constructed`,
    'the constructor of a subclass must call parent(...)',
  );
}

/** Reads the shared words that the class's constructor left in an instance. */
export function wordsReader(of: ClassSpec, count: number): (self: Instance) => Words {
  return ({ $_ptr: words }) => {
    if (words instanceof Words && words.count === count) return words;
    throw notConstructed(of);
  };
}

/** Its items are in the store, and reach a thread only when it takes them. A child process gets an empty one. */
export class Queue extends NativeObject {
  readonly typeName = 'pointer';

  describe(): string {
    return '<void *>';
  }
}

export const HANDLE_KINDS: readonly Kind[] = [
  kind<Words, [number, number]>({
    has: instancesOf(Words),
    header: (words, { isSnapshot }) => [isSnapshot ? words.load(0) : words.first, words.count],
    create: ([first, count], { vm, isSnapshot }) =>
      isSnapshot ? Words.allocate(vm, count, first) : new Words(vm.service(SharedWords), first, count),
  }),
  kind<Queue>({ has: instancesOf(Queue), create: () => new Queue() }),
];
