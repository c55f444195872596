// V8 cuts these changes off for real, as it does for Ctrl-C and for the backstop of a time limit.

import { expect, test } from '@jest/globals';
import { Blade } from '../../src';
import { runBreakably } from '../../src/embed/node/breakable';
import { Halt } from '../../src/vm/errors';
import { Dict } from '../../src/vm/values/dict';
import { appendItem, growTo, overwrite, removeItem } from '../../src/vm/values/list';
import { finishChange } from '../../src/vm/values/whole-change';
import { joinHeaps, synchronize } from '../support/heaps';

function cutOff(action, timeout = 20, recover = () => undefined) {
  expect(() => runBreakably(action, { timeout })).toThrow(Halt);
  recover();
  finishChange();
}

/** Cuts `change` off inside its third call of `step`, however slow the machine is to get there. */
function cutOffMidway(change) {
  for (let timeout = 20, steps = 0; steps < 3; timeout *= 2) {
    steps = 0;
    let isCut = false;
    const step = () => {
      if (isCut || ++steps !== 3) return;
      isCut = true;
      for (;;);
    };
    cutOff(() => {
      change(step);
      for (;;);
    }, timeout);
  }
}

const upTo = (length) => Array.from({ length }, (_, index) => index);

test('a list that was growing reaches its length', () => {
  let list;
  cutOffMidway((step) => growTo((list = []), 6, (index) => (step(), index)));
  expect(list).toEqual(upTo(6));
});

test('a shared dictionary that was being cleared is empty, and its watcher has heard of every key', () => {
  let dict, removed;
  cutOffMidway((step) => {
    [dict, removed] = [Dict.of({ a: 1, b: 2, c: 3, d: 4 }), new Set()];
    dict.watcher = { willRemove: (key) => (step(), removed.add(key)) };
    dict.clear();
  });
  expect([dict.length, [...removed]]).toEqual([0, ['a', 'b', 'c', 'd']]);
});

test('a list that was being overwritten is all old or all new', () => {
  const [zeros, ones] = [0, 1].map((digit) => Array(200_000).fill(digit));
  const list = [...zeros];
  for (let round = 0; round < 10; round++) {
    cutOff(() => {
      for (;;) overwrite(overwrite(list, ones), zeros);
    });
    expect([list.length, new Set(list).size]).toEqual([200_000, 1]);
  }
});

test('a long queue keeps its items wherever the cut falls', () => {
  const items = upTo(50_000);
  for (let round = 0; round < 20; round++) {
    let list = [...items];
    cutOff(() => {
      for (;;) {
        if (list.length < 20_000) list = [...items];
        for (let count = 0; count < 70; count++) removeItem(list, 0);
        list.includes(-1);
      }
    }, 5 + round);
    const rest = [...list];
    expect(rest.length).toBeGreaterThan(19_000);
    expect(rest.findIndex((item, index) => item !== items.length - rest.length + index)).toBe(-1);
  }
});

test('a record that was gaining keys has a value for each', () => {
  for (let round = 0; round < 100; round++) {
    let dict = new Dict();
    cutOff(() => {
      for (; ; dict = new Dict()) for (const key of 'abcdef') dict.set(key, key);
    }, 1);
    expect(dict.values()).toEqual(dict.keys());
  }
});

test('two replicas of a queue agree after cuts among its changes and its synchronisations', () => {
  const [first, second] = [new Blade(), new Blade()].map((blade) => Blade.engineOf(blade).vm);
  const ours = upTo(100);
  const { founder, joiner } = joinHeaps(first, second);
  const node = founder.locked(() => founder.replicas.share(ours));
  const theirs = joiner.locked(() => joiner.replicas.adopt(node));
  for (let round = 0; round < 100; round++) {
    const advance = () => {
      for (;;) {
        if (ours.length <= 100) appendItem(ours, ours.at(-1) + 1);
        removeItem(ours, 0);
        // With no audit, which would draw most of the cuts.
        for (const heap of [founder, joiner]) {
          heap.enter();
          heap.lock.release();
        }
      }
    };
    cutOff(advance, 1, () => [founder, joiner].forEach((heap) => heap.recover()));
    [founder, joiner].forEach(synchronize);
    expect([...theirs]).toEqual(upTo(ours.length).map((index) => ours[0] + index));
  }
});
