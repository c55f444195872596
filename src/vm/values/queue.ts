// Taking the first item of a long list, again and again.
//
// V8 shifts a short array in constant time, but moves every item of a long one, which makes a queue quadratic. So a
// long list that keeps being shifted has its items parked elsewhere. It is still an array of the right length, but all
// holes, and its prototype serves `shift`, `push` and the first item. Any other use falls through to a proxy, which
// puts the items back before it answers. So no other code need know.
//
// The rows "drain a queue" of the benchmark's `growth` suite need this, and nothing else does. Without it their time
// grows with the square of the length.

import type { Value } from './value';
import { changeWhole } from './whole-change';

/** About where V8 starts to keep an array among its large objects, whose start cannot move. */
const LONG = 10_000;
/** Parking and putting back cost about as much as this many slow shifts. */
const PATIENCE = 64;

interface Queue {
  items: Value[];
  head: number;
}

const queues = new WeakMap<readonly Value[], Queue>();
const slowShifts = new WeakMap<Value[], number>();

function queueOf(list: Value[]): Queue {
  const queue = queues.get(list) ?? { items: [], head: 0 };
  // Cutting the length is the one change that no prototype sees.
  if (queue.items.length > queue.head + list.length) queue.items.length = queue.head + list.length;
  return queue;
}

function park(list: Value[]): void {
  const items = list.slice();
  changeWhole(() => {
    queues.set(list, { items, head: 0 });
    slowShifts.delete(list);
    list.length = 0;
    list.length = items.length;
    Object.setPrototypeOf(list, PARKED);
  });
}

function putBack(list: Value[]): Value[] {
  const { items, head } = queueOf(list);
  changeWhole(() => {
    Object.setPrototypeOf(list, Array.prototype);
    list.length = 0;
    for (let index = head; index < items.length; index++) list.push(items[index]);
    queues.delete(list);
  });
  return list;
}

const isOfArrays = (key: string | symbol): boolean =>
  key in Array.prototype || (typeof key === 'string' && Number(key) >= 0);

const anyOtherUse = new Proxy(Array.prototype, {
  has: (_, key) => isOfArrays(key),
  get: (_, key, list: Value[]): unknown => (isOfArrays(key) ? Reflect.get(putBack(list), key) : undefined),
  set: (_, key, value, list: Value[]) => Reflect.set(putBack(list), key, value),
});

const PARKED = {
  __proto__: anyOtherUse,
  constructor: Array,
  watcher: undefined,

  get 0(): Value {
    const { items, head } = queueOf(this as unknown as Value[]);
    return items[head];
  },
  set 0(item: Value) {
    putBack(this as unknown as Value[])[0] = item;
  },

  push(this: Value[], ...added: Value[]): number {
    // In `list.push(list[1])`, the argument puts the items back after this method has been found.
    if (!queues.has(this)) return this.push(...added);
    queueOf(this).items.push(...added);
    return (this.length += added.length);
  },

  shift(this: Value[]): Value {
    if (this.length < LONG / 2) return putBack(this).shift();
    const queue = queueOf(this);
    if (queue.head > this.length) [queue.items, queue.head] = [queue.items.slice(queue.head), 0];
    this.length--;
    return queue.items[queue.head++];
  },
};

/** Reads an item without putting a parked list's items back. */
export function peekItem(list: readonly Value[], index: number): Value {
  const queue = list.length >= LONG / 2 ? queues.get(list) : undefined;
  return queue === undefined ? list[index] : queue.items[queue.head + index];
}

/** The list is not empty. */
export function takeFirst(list: Value[]): Value {
  if (list.length > LONG && !queues.has(list)) {
    const shifts = (slowShifts.get(list) ?? 0) + 1;
    slowShifts.set(list, shifts);
    if (shifts > PATIENCE) park(list);
  }
  return list.shift();
}
