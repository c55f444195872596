// What a host pays for an instance, and for crossing into it and out of it.

import { createRequire } from 'node:module';
import { printTable, ROOT } from '../harness.mjs';

const { Blade } = createRequire(import.meta.url)(`${ROOT}dist/index.js`);

const PROGRAM = `
  def add(a, b) { return a + b }
  def total(order) { return order.price * order.count }
  def adding(times) { var sum = 0; iter var i = 0; i < times; i++ { sum = host_add(sum, 1) } }
  def ordering(times) { iter var i = 0; i < times; i++ { host_total({price: i, count: 2}) } }`;

async function prepared(blade) {
  await blade.set('host_add', (a, b) => a + b);
  await blade.set('host_total', ({ price, count }) => price * count);
  await blade.run(PROGRAM);
  return blade;
}

/** Microseconds for each of `times`, in the best of several rounds. The first round warms up. */
async function microseconds(times, rounds, work) {
  let best = Infinity;
  for (let round = 0; round <= rounds; round++) {
    const start = performance.now();
    await work(times);
    if (round > 0) best = Math.min(best, ((performance.now() - start) * 1000) / times);
  }
  return best;
}

const repeated = (step) => (times) => {
  for (let turn = 0; turn < times; turn++) step(turn);
};

const awaited = (step) => async (times) => {
  for (let turn = 0; turn < times; turn++) await step(turn);
};

export default async function embedding({ runs }) {
  const [blade, timed, apart] = await Promise.all(
    [new Blade(), new Blade({ timeLimitMs: 10_000 }), await Blade.spawn()].map(prepared),
  );
  const [add, script] = [blade.get('add'), blade.compile('add(1, 2)')];
  const cases = [
    ['new instance', 1000, 200, repeated(() => new Blade())],
    ['new instance, and a first run', 1000, 200, repeated(() => new Blade().run('1 + 1'))],
    ['host calls Blade by name', 1, 50_000, repeated((n) => blade.call('add', n, 1))],
    ['host calls a Blade function', 1, 50_000, repeated((n) => add(n, 1))],
    ['host calls Blade with an object', 1, 50_000, repeated((n) => blade.call('total', { price: n, count: 2 }))],
    ['Blade calls the host', 1, 50_000, (times) => blade.call('adding', times)],
    ['Blade calls the host with a dictionary', 1, 50_000, (times) => blade.call('ordering', times)],
    ['run a compiled script', '', 50_000, repeated(() => blade.run(script))],
    ['compile and run a line', '', 1000, repeated(() => blade.run('add(1, 2)'))],
    ['time limit: host calls Blade', '', 300, repeated((n) => timed.call('add', n, 1))],
    ['time limit: Blade calls the host', '', 50_000, (times) => timed.call('adding', times)],
    ['spawned: start and close', '', 1, awaited(async () => (await Blade.spawn()).close())],
    ['spawned: host calls Blade', '', 1000, awaited((n) => apart.call('add', n, 1))],
    ['spawned: Blade calls the host', '', 1000, (times) => apart.call('adding', times)],
  ];
  const rows = [];
  for (const [name, target, times, work] of cases)
    rows.push([name, await microseconds(times, 2 * runs, work), `${target}`]);
  await apart.close();
  printTable(['operation', 'microseconds', 'target'], rows);
}
