// The right to send with one handle, which only one thread has at a time.

import { threadNumber } from '../../system/resources/word-lock';
import { Fault } from '../../vm/errors';
import { NativeObject, Passport } from '../../vm/values/native-object';
import type { Vm } from '../../vm/vm';
import { SharedWords } from '../../system/resources/shared-words';

const FREE = 0;

const passport: Passport = Passport.issue<Turn>('curl', 'turn', {
  save: (turn) => [process.pid, turn.share()],
  revive: ([pid, word], vm) => new Turn(vm, pid === process.pid ? Number(word) : undefined),
  leavesProcess: true,
});

export class Turn extends NativeObject {
  readonly typeName = 'pointer';
  override readonly passport = passport;

  constructor(
    private readonly vm: Vm,
    /** Holds who is sending. Shared words are never given back, so a handle has none until it crosses to a thread. */
    private word?: number,
  ) {
    super();
  }

  describe(): string {
    return '<curl handle>';
  }

  share(): number {
    return (this.word ??= this.vm.service(SharedWords).allocate());
  }

  take<T>(action: () => T): T {
    if (this.word === undefined) return action();
    const { words } = this.vm.service(SharedWords);
    const me = threadNumber();
    const holder = Atomics.compareExchange(words, this.word, FREE, me);
    // This thread is the holder already if Ctrl-C cut its last transfer off.
    if (holder !== FREE && holder !== me) {
      throw new Fault('Exception', 'this Curl is already sending in another thread', 'give each thread its own Curl');
    }
    try {
      return action();
    } finally {
      Atomics.store(words, this.word, FREE);
    }
  }
}
