// A sender may add an item whenever there is room, and each waiting receiver counts as room for one.
// So a channel of capacity 0 is no special case, and an item is never lost with a thread that is cancelled.

import { any, number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import type { Instance } from '../../vm/values/class';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { notConstructed, Queue, Words, wordsReader } from '../../sharing/handles';
import { Member } from './member';
import { threadModule } from './module';

enum Word {
  Closed,
  Size,
  Receivers,
  Senders,
  /** Counts changes to the others. Waiting threads watch this. */
  Signal,
  Count,
}

const Channel = threadModule.defineClass('Channel', {
  doc: 'A queue between threads. Values pass by reference, in the order in which they were sent.',
  fields: { _ptr: null, _queue: null, _capacity: 0 },
});

const wordsOf = wordsReader(Channel, Word.Count);

/** One operation of one thread on a channel. */
class Port {
  private readonly member: Member;
  private readonly words: Words;
  private readonly queue: Queue;
  readonly capacity: number;

  constructor(self: Instance, vm: Vm) {
    const { $_queue: queue, $_capacity: capacity } = self;
    if (!(queue instanceof Queue) || typeof capacity !== 'number') throw notConstructed(Channel);
    [this.member, this.words, this.queue, this.capacity] = [vm.service(Member), wordsOf(self), queue, capacity];
    vm.flush();
  }

  get isClosed(): boolean {
    return this.words.load(Word.Closed) === 1;
  }

  get size(): number {
    return this.words.load(Word.Size);
  }

  get hasSenders(): boolean {
    return this.words.load(Word.Senders) > 0;
  }

  private get hasRoom(): boolean {
    return this.size < this.capacity + this.words.load(Word.Receivers);
  }

  trySend(value: Value): boolean {
    return this.member.exchange(() => {
      if (this.isClosed || !this.hasRoom) return false;
      this.member.replicas.enqueue(this.queue, value ?? null);
      this.change(Word.Size, 1);
      return true;
    });
  }

  send(value: Value): void {
    if (this.trySend(value)) return;
    this.counted(Word.Senders, () => {
      do {
        this.waitUntil(() => this.hasRoom || this.isClosed);
        if (this.isClosed) throw new Fault('Exception', 'Cannot send on a closed Channel');
      } while (!this.trySend(value));
    });
  }

  /** Nil once there is no item and `isHopeless`. */
  receive(isHopeless: () => boolean): Value {
    let isWaiting = false as boolean;
    const enter = (): void => {
      if (!isWaiting) this.change(Word.Receivers, 1);
      isWaiting = true;
    };
    const leave = (): void => {
      if (isWaiting) this.words.add(Word.Receivers, -1);
      isWaiting = false;
    };
    try {
      for (;;) {
        const item = this.member.exchange(() => {
          if (this.size > 0 || this.isClosed || isHopeless()) leave();
          else enter();
          if (this.size === 0) return null;
          this.change(Word.Size, -1);
          return this.member.replicas.dequeue(this.queue) as Value;
        });
        if (!isWaiting) return item;
        this.waitUntil(() => this.size > 0 || this.isClosed || isHopeless());
      }
    } finally {
      leave();
    }
  }

  close(): void {
    this.member.exchange(() => this.change(Word.Closed, this.isClosed ? 0 : 1));
  }

  private waitUntil(isDone: () => boolean): void {
    this.member.waitUntil(this.words, Word.Signal, isDone);
  }

  private counted(word: Word, action: () => void): void {
    this.change(word, 1);
    try {
      action();
    } finally {
      this.change(word, -1);
    }
  }

  private change(word: Word, amount: number): void {
    this.words.add(word, amount);
    this.words.add(Word.Signal, 1);
    this.words.wake(Word.Signal);
  }
}

Channel.defineConstructor({
  doc: 'It holds up to `capacity` values. With 0, `send` waits for a receiver.',
  params: [number('capacity').default(0).refusing('Channel capacity must be a number', 'Exception')],
  example: ['thread.Channel(4).capacity()', '4'],
  run: (self, capacity, vm) => {
    self.$_capacity = Math.max(0, whole(capacity));
    self.$_queue = new Queue();
    self.$_ptr = Words.allocate(vm, Word.Count);
  },
});

const OPEN = 'var c = thread.Channel(1); ';

Channel.define('send', {
  doc: 'Waits for room and adds the value. Raises if the channel is closed, or closes meanwhile.',
  params: [any('value')],
  example: [`${OPEN}c.send('a'); c.size()`, '1'],
  run: (self, value, vm) => new Port(self, vm).send(value),
});

Channel.define('try_send', {
  doc: 'Adds the value if that needs no waiting, and tells whether it did.',
  params: [any('value')],
  example: [`${OPEN}[c.try_send(1), c.try_send(2)]`, '[true, false]'],
  run: (self, value, vm) => new Port(self, vm).trySend(value),
});

Channel.define('receive', {
  doc: 'Waits for a value and takes it. Nil once the channel is closed and empty.',
  example: [`${OPEN}thread.start(@{ c.send(42) }); c.receive()`, '42'],
  run: (self, vm) => new Port(self, vm).receive(() => false),
});

Channel.define('try_receive', {
  doc: 'Takes a value if one is there or a sender is waiting. Otherwise nil.',
  example: [`${OPEN}c.try_receive()`, 'nil'],
  run: (self, vm) => {
    const port = new Port(self, vm);
    return port.receive(() => !port.hasSenders);
  },
});

Channel.define('close', {
  doc: 'Refuses further values, and wakes all who wait. What it holds can still be received.',
  example: [`${OPEN}c.send(1); c.close(); [c.receive(), c.receive()]`, '[1, nil]'],
  run: (self, vm) => new Port(self, vm).close(),
});

Channel.define('is_closed', {
  doc: 'Whether it has been closed.',
  example: [`${OPEN}c.is_closed()`, 'false'],
  run: (self, vm) => {
    const { isClosed } = new Port(self, vm);
    vm.synchronize();
    return isClosed;
  },
});

Channel.define('size', {
  doc: 'How many values it holds.',
  example: [`${OPEN}c.size()`, '0'],
  run: (self, vm) => {
    const { size, capacity } = new Port(self, vm);
    vm.synchronize();
    return Math.min(size, capacity);
  },
});

Channel.define('capacity', {
  doc: 'How many values it can hold.',
  example: [`${OPEN}c.capacity()`, '1'],
  run: (self) => self.$_capacity,
});
