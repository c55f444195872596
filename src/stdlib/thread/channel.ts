// A sender may add an item whenever there is room, and each waiting receiver counts as room for one.
// So a channel of capacity 0 is no special case, and an item is never lost with a thread that is cancelled.
// Once it is shared its items are in the store, and reach a thread only when it takes them. Its words change under the lock.

import { Words } from '../../sharing/words';
import { any, number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Suspension } from '../../vm/suspension';
import { edit, type Instance } from '../../vm/values/class';
import { takeFirst } from '../../vm/values/queue';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { notConstructed, wordsReader } from '../../sharing/handles';
import { Member } from '../../threads/member';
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
  private side: number | undefined;
  private heard = 0;
  /** The side whose bell has been rung, and which must be woken once the lock is free. */
  private rung: number | undefined = undefined;

  constructor(self: Instance, vm: Vm) {
    this.member = Member.of(vm);
    this.words = wordsOf(self);
    this.capacity = capacityOf(self);
    this.side = this.member.takeStanding(this.words)?.[1] ?? undefined;
  }

  /** False if it is closed, or is full and `mayWait` is not set. */
  send(value: Value, mayWait: boolean): boolean {
    for (;;) {
      try {
        this.member.enter();
        const outcome = this.put(value ?? null, mayWait);
        if (outcome !== BLOCKED) return outcome;
      } finally {
        this.leave();
      }
      this.wait(SENDERS);
    }
  }

  /** Nil if it is closed and empty. Unless `mayWait` is set, it waits only for a sender that is waiting itself. */
  receive(mayWait: boolean): Value {
    for (;;) {
      try {
        this.member.enter();
        const outcome = this.take(mayWait);
        if (outcome !== BLOCKED) return outcome;
      } finally {
        this.leave();
      }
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
    const { words } = this;
    const size = words.peek(SIZE);
    const receivers = words.peek(RECEIVERS);
    const isClosed = words.peek(CLOSED) === 1;
    const hasRoom = size < this.capacity + receivers;
    if (mayWait && !hasRoom && !isClosed) return this.block(SENDERS);
    this.unblock();
    if (isClosed || !hasRoom) return false;
    if (words.arena === undefined) (words.backlog ??= []).push(value);
    else this.member.heap.enqueue(words, value);
    words.poke(SIZE, size + 1);
    if (size < receivers) this.ring(RECEIVERS);
    return true;
  }

  private take(mayWait: boolean): Value | typeof BLOCKED {
    const { words } = this;
    const size = words.peek(SIZE);
    const senders = words.peek(SENDERS);
    let outcome: Value | typeof BLOCKED = null;
    if (size === 0 && words.peek(CLOSED) === 0 && (mayWait || senders > 0)) outcome = this.block(RECEIVERS);
    else this.unblock();
    if (size > 0) {
      outcome = words.backlog === undefined ? (this.member.heap.dequeue(words) as Value) : takeFirst(words.backlog);
      words.poke(SIZE, size - 1);
    }
    // Each waiting sender is woken for one place. Beyond that many, all of them have been.
    const room = this.capacity + words.peek(RECEIVERS) - words.peek(SIZE);
    if (room > 0 && room <= senders) this.ring(SENDERS);
    return outcome;
  }

  private block(side: number): typeof BLOCKED {
    const { words } = this;
    if (this.side === undefined) words.poke(side, words.peek(side) + 1);
    this.side = side;
    this.heard = words.peek(side + BELL);
    return BLOCKED;
  }

  private unblock(): void {
    if (this.side !== undefined) this.words.poke(this.side, this.words.peek(this.side) - 1);
    this.side = undefined;
  }

  private ring(side: number): void {
    this.words.poke(side + BELL, (this.words.peek(side + BELL) + 1) | 0);
    this.rung = side;
  }

  private leave(): void {
    const { rung } = this;
    this.rung = undefined;
    this.member.leave(rung === undefined ? undefined : this.words, (rung ?? 0) + BELL);
  }

  /** A slice of waiting ends by itself, which makes up for a wake-up that went to a thread which was then cancelled. */
  private wait(side: number): void {
    try {
      this.member.wait(this.words, side + BELL, this.heard, [this.words, side]);
    } catch (error) {
      if (!(error instanceof Suspension)) this.member.heap.locked(() => this.unblock());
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
  run: (self, value, vm) => new Port(self, vm).send(value, false) || Member.of(vm).looked(false),
});

Channel.define('receive', {
  doc: 'Waits for a value and takes it. Nil once the channel is closed and empty.',
  example: [`${OPEN}thread.start(@{ c.send(42) }); c.receive()`, '42'],
  run: (self, vm) => new Port(self, vm).receive(true),
});

Channel.define('try_receive', {
  doc: 'Takes a value if one is there or a sender is waiting. Otherwise nil.',
  example: [`${OPEN}c.try_receive()`, 'nil'],
  run: (self, vm) => {
    const value = new Port(self, vm).receive(false);
    if (value === null) Member.of(vm).looked(false);
    return value;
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
  run: (self, vm) => Member.of(vm).looked(wordsOf(self).holds(CLOSED, 1)),
});

Channel.define('size', {
  doc: 'How many values it holds.',
  example: [`${OPEN}c.size()`, '0'],
  run: (self, vm) => {
    const size = wordsOf(self).load(SIZE);
    Member.of(vm).looked(false);
    return Math.min(size, capacityOf(self));
  },
});

Channel.define('capacity', {
  doc: 'How many values it can hold.',
  example: [`${OPEN}c.capacity()`, '1'],
  run: (self) => self.$_capacity,
});
