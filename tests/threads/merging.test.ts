// Two VMs on one store, synchronised by hand, so that their writes surely overlap.

import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Blade } from '../../src';
import { Closure } from '../../src/vm/values/function';
import { DictWalk, type Dict } from '../../src/vm/values/dict';
import { display } from '../../src/vm/values/display';
import { appendItem, type List } from '../../src/vm/values/list';
import type { Value } from '../../src/vm/values/value';
import { joinHeaps, synchronize } from '../support/heaps';

/** Runs each write in a VM of its own. Gives what both then have in `x`, and the place of a race. */
function overlap(
  setup: string,
  writes: readonly [string, string],
  jit: boolean | 'eager' = false,
  meanwhile?: (x: Value) => void,
) {
  const blades = writes.map(() => new Blade({ jit }));
  const [first, second] = blades.map((blade) => Blade.engineOf(blade));
  blades[0].execute(`${setup}\nvar work = [${writes.map((write) => `@{ ${write} }`)}, @ => x]`);
  const { founder, joiner } = joinHeaps(first.vm, second.vm);
  const node = founder.locked(() => founder.replicas.share(first.main.get('work') as Value[]));
  const sides = [founder, joiner].map((heap) => ({
    heap,
    work: heap.locked(() => heap.replicas.adopt(node)) as Closure[],
  }));
  sides.forEach(({ heap, work }, index) => heap.replicas.vm.call(work[index]));
  meanwhile?.(second.vm.call(sides[1].work[2]));
  [founder, joiner, founder].forEach(synchronize);
  const [ours, theirs] = sides.map(({ heap, work }) => display(heap.replicas.vm.call(work[2])));
  expect(theirs).toBe(ours);
  return { x: ours, race: joiner.races.place };
}

describe.each([false, 'eager'] as const)('with jit %s', (jit) => {
  test.each([
    ['var x = 0', 'x++', "the variable 'x'"],
    ["var x = ''", "x = x + 'a'", "the variable 'x'"],
    ['def make() { var n = 0; return @{ n++ } }\nvar x = make()', 'x()', "the variable 'n'"],
    ['class Account { var sum = 0 }\nvar x = Account()', 'x.sum += 2', "the field 'sum' of an instance of Account"],
    ['class Tally { static var n = 0 }\nvar x', 'Tally.n = Tally.n + 1', "the member 'n' of class Tally"],
    ['var x = {n: 0}', 'x.n++', "the key 'n' of 'x'"],
    ['var x = {n: 0}', "x['n'] -= 1", "the key 'n' of 'x'"],
    ['var x = {}', "x.set('n', x.get('n', 0) + 1)", "the key 'n' of 'x'"],
    ['var x = [0, 0]', 'x[1]++', "item 1 of 'x'"],
    ['var x = [1, 2]', 'x.pop()', "the length of 'x'"],
    ['var x = [1, 2]', 'x.shift()', "the length of 'x'"],
    ['var x = bytes(2)', 'x[0]++', "item 0 of 'x'"],
    ['var x = nil', 'x = []', "the variable 'x'"],
  ])('%s, and %s twice, is a race', (setup, write, place) => {
    expect(overlap(setup, [write, write], jit).race).toBe(place);
  });

  test.each([
    ['var x = [0]', "x.append('a')", "x.append('a')", '[0, a, a]'],
    ['var x = [0, 0]', 'x[0] = 1', 'x[1] = 2; x.append(3)', '[1, 2, 3]'],
    ['var x = [1, 2]', 'x.shift()', 'x.append(3)', '[2, 3]'],
    ['var x = [1, 2]', 'x.append(3)', 'x.pop()', '[1, 3]'],
    ['var x = {a: 1, b: 2}', "x.remove('a')", 'x.c = 3', '{b: 2, c: 3}'],
    ['var x = {}', 'x.a = 1', 'x.b = 2', '{a: 1, b: 2}'],
    ['var x = bytes(2)', 'x[0] = 1', 'x[1] = 2; x.append(3)', '(1 2 3)'],
    ['var x = false', 'x = true', 'x = true', 'true'],
    ['var x = false', 'x = true', 'x = x or false', 'true'],
    ['var x = 1', 'x = 0', 'x = 0', '0'],
    ['var x = [1, 1], n = 2', 'x[1] = n * 0', 'x[1] = 0', '[1, 0]'],
    ['var x = [1, 0]', 'x[1] = x[0] + 1', 'x[1] = x[0] + 1', '[1, 2]'],
    ['var x = {flags: 0}', 'x.flags |= 4', 'x.flags |= 4', '{flags: 4}'],
    ['var x = bytes(1)', 'x[0] = 1', 'x[0] = 1', '(1)'],
  ])('%s keeps both %s and %s', (setup, first, second, x) => {
    expect(overlap(setup, [first, second], jit)).toEqual({ x, race: undefined });
  });
});

test.each([6, 60])("a loop over a dictionary of %d is not disturbed by the others' writes to its values", (size) => {
  const setup = `var x = to_list(0..${size}).to_dict()`;
  let walk!: DictWalk;
  const seen: Value[] = [];
  overlap(setup, ['x[0] = 9', 'x.remove(1); x.added = 1'], false, (dict) => {
    for (walk = new DictWalk(dict as Dict); seen.length < size && walk.advance();) seen.push(walk.key);
  });
  while (walk.advance()) seen.push(walk.key);
  expect(seen).toEqual([...Array(size).keys(), 'added'].filter((key) => key !== 1));
});

test('what only one thread still has stops being shared, and is whole when it is shared again', () => {
  const [first, second] = [new Blade(), new Blade()].map((blade) => Blade.engineOf(blade).vm);
  const { founder, joiner } = joinHeaps(first, second);
  const list: List = [1];
  const handOver = () => {
    const node = founder.locked(() => founder.replicas.share(list));
    return joiner.locked(() => joiner.replicas.adopt(node));
  };
  expect(display(handOver() as List)).toBe('[1]');
  joiner.collector.releaseAll();
  for (let n = 0; n < 20_000; n++) appendItem(list, n);
  synchronize(founder);
  expect(list.watcher).toBeUndefined();
  appendItem(list, 'last');
  expect(display(handOver() as List)).toBe(display(list));
});

test('whatever two threads do to one object at once, they end with the same', () => {
  const n = fc.integer({ min: 0, max: 45 });
  const writesOf = (...forms: string[]) =>
    fc
      .array(fc.tuple(fc.constantFrom(...forms), n), { maxLength: 8 })
      .map((steps) => steps.map(([form, number]) => `catch { ${form.replaceAll('#', String(number))} }`).join('\n'));
  const sequence = ['x[#] = #', 'x[#]++', 'x.append(#)', 'x.pop()'];
  const subjects = [
    [
      'to_list(0..40)',
      writesOf(...sequence, 'x.shift(#)', 'x.insert(#, #)', 'x.remove_at(#)', 'x.sort()', 'x.clear()'),
    ],
    ['bytes(to_list(0..40))', writesOf(...sequence, 'x.remove(#)', 'x.dispose()')],
    ['to_list(0..40).to_dict()', writesOf('x[#] = 1', 'x[#]++', 'x.remove(#)', 'x.remove(#); x[#] = #', 'x.clear()')],
    ['{k1: 1, k2: 2}', writesOf("x['k' + # % 4] = #", "x.remove('k' + # % 4)", 'x.k1 = 1')],
  ] as const;
  const [seed, scale] = [Number(process.env.FUZZ_SEED ?? 1), Number(process.env.FUZZ_SCALE ?? 1)];
  for (const [value, writes] of subjects) {
    const property = fc.property(writes, writes, (first, second) => void overlap(`var x = ${value}`, [first, second]));
    fc.assert(property, { seed, numRuns: 150 * scale });
  }
}, 3_600_000);
