// A sender may add an item whenever there is room, and each waiting receiver counts as room for one.
// So a channel of capacity 0 is no special case, and an item is never lost with a thread that is cancelled.
// The items are in the store, and reach a thread only when it takes them. Its words change under the store's lock.

import { Words } from '../../sharing/words';
import { POLL_SLICE_MS } from '../../system/waiting';
import { any, number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { edit, type Instance } from '../../vm/values/class';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { notConstructed, wordsReader } from '../../sharing/handles';
import { Member } from './member';
import { threadModule } from './module';

const CLOSED = 0;
const SIZE = 1;
// For each side, how many are waiting, and after it a word that changes when one of them should look again.
const RECEIVERS = 2;
const SENDERS = 4;
const BELL = 1;

const Channel = threadModule.defineClass('Channel', {
  doc: 'A queue between threads. Values pass by reference, in the order in which they were sent.',
  fields: { _ptr: null, _capacity: 0 },
});

const wordsOf = wordsReader(Channel);

function capacityOf({ $_capacity: capacity }: Instance): number {
  if (typeof capacity === 'number') return capacity;
  throw notConstructed(Channel);
}

/** What an attempt gives if it would have to wait. */
const BLOCKED = Symbol('blocked');

/** One operation of one thread on a channel. */
class Port {
  private readonly member: Member;
  private readonly words: Words;
  private readonly capacity: number;
  /** The side among whose waiting threads this one is counted, and what its bell said when the attempt failed. */
  private side: number | undefined = undefined;
  private heard = 0;
  /** The side whose bell has been rung, and which must be woken once the lock is free. */
  private rung: number | undefined = undefined;

  constructor(self: Instance, vm: Vm) {
    this.member = Member.of(vm);
    this.words = wordsOf(self, vm);
    this.capacity = capacityOf(self);
    vm.flush();
  }

  /** False if it is closed, or is full and `mayWait` is not set. */
  send(value: Value, mayWait: boolean): boolean {
    const { member } = this;
    for (;;) {
      let outcome: boolean | typeof BLOCKED;
      try {
        member.heap.enter();
        outcome = this.put(value ?? null, mayWait);
      } finally {
        this.leave();
      }
      if (outcome !== BLOCKED) return outcome;
      this.wait(SENDERS);
    }
  }

  /** Nil if it is closed and empty. Unless `mayWait` is set, it waits only for a sender that is waiting itself. */
  receive(mayWait: boolean): Value {
    const { member } = this;
    for (;;) {
      let outcome: Value | typeof BLOCKED;
      try {
        member.heap.enter();
        outcome = this.take(mayWait);
      } finally {
        this.leave();
      }
      if (outcome !== BLOCKED) return outcome;
      this.wait(RECEIVERS);
    }
  }

  close(): void {
    const { words } = this;
    this.member.within(() => {
      words.store(CLOSED, 1);
      for (const side of [RECEIVERS, SENDERS]) words.add(side + BELL, 1);
    });
    for (const side of [RECEIVERS, SENDERS]) words.wake(side + BELL);
  }

  private put(value: Value, mayWait: boolean): boolean | typeof BLOCKED {
    const { memory, first } = this.words;
    const isClosed = memory[first + CLOSED] === 1;
    const hasRoom = memory[first + SIZE] < this.capacity + memory[first + RECEIVERS];
    if (mayWait && !hasRoom && !isClosed) return this.block(SENDERS);
    this.unblock();
    if (isClosed || !hasRoom) return false;
    this.member.heap.enqueue(this.words, value);
    if (++memory[first + SIZE] <= memory[first + RECEIVERS]) this.ring(RECEIVERS);
    return true;
  }

  private take(mayWait: boolean): Value | typeof BLOCKED {
    const { memory, first } = this.words;
    const size = memory[first + SIZE];
    const isHopeful = memory[first + CLOSED] === 0 && (mayWait || memory[first + SENDERS] > 0);
    const outcome = size === 0 && isHopeful ? this.block(RECEIVERS) : (this.unblock(), null);
    const item = size === 0 ? outcome : (this.member.heap.dequeue(this.words) as Value);
    if (size > 0) memory[first + SIZE]--;
    // Each waiting sender is woken for one place. Beyond that many, all of them have been.
    const room = this.capacity + memory[first + RECEIVERS] - memory[first + SIZE];
    if (room > 0 && room <= memory[first + SENDERS]) this.ring(SENDERS);
    return item;
  }

  private block(side: number): typeof BLOCKED {
    const { memory, first } = this.words;
    if (this.side === undefined) memory[first + (this.side = side)]++;
    this.heard = memory[first + side + BELL];
    return BLOCKED;
  }

  private unblock(): void {
    if (this.side !== undefined) this.words.memory[this.words.first + this.side]--;
    this.side = undefined;
  }

  private ring(side: number): void {
    this.words.memory[this.words.first + (this.rung = side) + BELL]++;
  }

  private leave(): void {
    const { member, rung } = this;
    member.heap.lock.release();
    this.rung = undefined;
    if (rung !== undefined) this.words.wake(rung + BELL, 1);
    member.tidy();
  }

  /** The time limit makes up for a wake-up that went to a thread which was then cancelled. */
  private wait(side: number): void {
    try {
      this.member.whileWaiting();
      this.words.wait(side + BELL, this.heard, POLL_SLICE_MS);
    } catch (error) {
      this.member.heap.locked(() => this.unblock());
      throw error;
    }
  }
}

Channel.defineConstructor({
  doc: 'It holds up to `capacity` values. With 0, `send` waits for a receiver.',
  params: [number('capacity').default(0).refusing('Channel capacity must be a number', 'Exception')],
  example: ['thread.Channel(4).capacity()', '4'],
  run: (self, capacity) => {
    edit(self).$_capacity = Math.max(0, whole(capacity));
    edit(self).$_ptr = new Words(Channel.name);
  },
});

const OPEN = 'var c = thread.Channel(1); ';

Channel.define('send', {
  doc: 'Waits for room and adds the value. Raises if the channel is closed, or closes meanwhile.',
  params: [any('value')],
  example: [`${OPEN}c.send('a'); c.size()`, '1'],
  run: (self, value, vm) => {
    if (!new Port(self, vm).send(value, true)) throw new Fault('Exception', 'Cannot send on a closed Channel');
  },
});

Channel.define('try_send', {
  doc: 'Adds the value if that needs no waiting, and tells whether it did.',
  params: [any('value')],
  example: [`${OPEN}[c.try_send(1), c.try_send(2)]`, '[true, false]'],
  run: (self, value, vm) => new Port(self, vm).send(value, false),
});

Channel.define('receive', {
  doc: 'Waits for a value and takes it. Nil once the channel is closed and empty.',
  example: [`${OPEN}thread.start(@{ c.send(42) }); c.receive()`, '42'],
  run: (self, vm) => new Port(self, vm).receive(true),
});

Channel.define('try_receive', {
  doc: 'Takes a value if one is there or a sender is waiting. Otherwise nil.',
  example: [`${OPEN}c.try_receive()`, 'nil'],
  run: (self, vm) => new Port(self, vm).receive(false),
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
    const isClosed = wordsOf(self, vm).holds(CLOSED, 1);
    vm.synchronize();
    return isClosed;
  },
});

Channel.define('size', {
  doc: 'How many values it holds.',
  example: [`${OPEN}c.size()`, '0'],
  run: (self, vm) => {
    const size = wordsOf(self, vm).load(SIZE);
    vm.synchronize();
    return Math.min(size, capacityOf(self));
  },
});

Channel.define('capacity', {
  doc: 'How many values it can hold.',
  example: [`${OPEN}c.capacity()`, '1'],
  run: (self) => self.$_capacity,
});
