// What a host pays for an instance, and for crossing into it and out of it.

import { execSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { measure, printTable, ROOT } from '../harness.mjs';
import { ENGINES } from '../peers/engines.mjs';

const { Blade, expose } = createRequire(import.meta.url)(`${ROOT}dist/index.js`);

const PROGRAM = `
  def add(a, b) { return a + b }
  def total(order) { return order.price * order.count }
  def adding(times) { var sum = 0; iter var i = 0; i < times; i++ { sum = host_add(sum, 1) } }
  def reading(times) { var sum = 0; iter var i = 0; i < times; i++ { sum += order.price } }
  def waiting(times) { to_list(0..times).each(@(n) => host_later(n)) }
  def ordering(times) { iter var i = 0; i < times; i++ { host_total({price: i, count: 2}) } }`;

async function prepared(blade) {
  await blade.set('host_add', (a, b) => a + b);
  await blade.set('host_total', ({ price, count }) => price * count);
  await blade.set('host_later', async (value) => value);
  await blade.set('order', expose({ price: 10 }));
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

/** One column of the comparison. */
async function measureEngine(name, runs) {
  const { load, program, sum } = ENGINES[name];
  const open = await load();
  const [plain, timed] = [await open(), await open(10_000)].map((instance) => {
    instance.define('host_add', (a, b) => a + b);
    instance.run(program);
    return Object.fromEntries(['add', 'fib', 'adding'].map((callee) => [callee, instance.functionOf(callee)]));
  });
  const useOnce = async () => {
    const instance = await open();
    instance.run(sum);
    instance.close();
  };
  if (plain.fib(30) !== 832_040 || timed.add(1, 2) !== 3) throw new Error(`${name} gives wrong results`);
  return {
    'fib(30), ms': (await microseconds(1, runs, () => plain.fib(30))) / 1000,
    'fib(30) with a time limit, ms': (await microseconds(1, runs, () => timed.fib(30))) / 1000,
    'open, run and close, µs': await microseconds(100, runs, awaited(useOnce)),
    'host calls the script, µs': await microseconds(
      5000,
      runs,
      repeated((n) => plain.add(n, 1)),
    ),
    'the same with a time limit, µs': await microseconds(
      5000,
      runs,
      repeated((n) => timed.add(n, 1)),
    ),
    'script calls the host, µs': await microseconds(20_000, runs, plain.adding),
  };
}

/** The median of new processes, taken in turn so that a slow spell of the machine falls on all alike. */
function startTimes(names, rounds) {
  const startOf = (name) =>
    Number(measure([process.execPath, `${ROOT}bench/peers/start.mjs`, name], { runs: 1 }).stdout);
  const times = Array.from({ length: rounds }, () => names.map(startOf));
  return names.map((_, column) => times.map((row) => row[column]).sort((a, b) => a - b)[rounds >> 1]);
}

async function compareWithPeers(runs) {
  execSync('npm install --silent', { cwd: `${ROOT}bench/peers`, stdio: 'inherit' });
  const names = Object.keys(ENGINES);
  const start = ['import to first result, ms', ...startTimes(names, 7 * runs)];
  const columns = [];
  for (const name of names) columns.push(await measureEngine(name, 2 * runs));
  const rows = Object.keys(columns[0]).map((row) => [row, ...columns.map((column) => column[row])]);
  printTable(['', ...names], [start, ...rows]);
}

export default async function embedding({ runs }) {
  const [blade, timed, waiting, apart] = await Promise.all(
    [new Blade(), new Blade({ timeLimitMs: 10_000 }), new Blade(), await Blade.spawn()].map(prepared),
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
    ['Blade reads an exposed property', '', 50_000, (times) => blade.call('reading', times)],
    ['callAsync that does not wait', '', 20_000, awaited((n) => waiting.callAsync('add', n, 1))],
    ['Blade waits for a promise in a callback', '', 5000, (times) => waiting.callAsync('waiting', times)],
    ['run a compiled script', '', 50_000, repeated(() => blade.run(script))],
    ['compile and run a line', '', 1000, repeated(() => blade.run('add(1, 2)'))],
    ['time limit: host calls Blade', 10, 20_000, repeated((n) => timed.call('add', n, 1))],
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
  console.log();
  await compareWithPeers(runs);
}
