// Threads: whole programs against C Blade, their peak memory, and what single operations cost.

import fs from 'node:fs';
import { BLADE, ENV, geometricMean, measure, peakMemory, printTable, ROOT } from '../harness.mjs';

const FOLDER = `${ROOT}bench/threads`;
const ON_WORKERS = { ...ENV, BLADE_THREADS: 'workers' };

const programsIn = (folder, only) =>
  fs
    .readdirSync(folder)
    .flatMap((file) => (file.endsWith('.b') ? [file.slice(0, -2)] : []))
    .filter((name) => only?.includes(name) ?? true);

/** The best of the runs that print the right thing. C Blade's collector races with its threads, so some do not. */
function timeCBlade(command, expected, runs) {
  const times = Array.from({ length: runs }, () => {
    try {
      const { seconds, stdout } = measure(command, { runs: 1, timeout: 20_000, killSignal: 'SIGKILL' });
      return stdout === expected ? [seconds] : [];
    } catch {
      return [];
    }
  }).flat();
  return times.length > 0 ? Math.min(...times) : undefined;
}

function programs({ cBlade, runs, only }) {
  const rows = programsIn(FOLDER, only).map((name) => {
    const file = `${FOLDER}/${name}.b`;
    const ours = measure([...BLADE, file], { runs });
    const onWorkers = measure([...BLADE, file], { runs: 1, env: ON_WORKERS });
    if (onWorkers.stdout !== ours.stdout) throw new Error(`${name} prints something else on workers`);
    const c = cBlade && timeCBlade([cBlade, file], ours.stdout, runs);
    return [name, ours.seconds, c ?? (cBlade && 'fails'), c && ours.seconds / c, onWorkers.seconds];
  });
  const mean = cBlade && geometricMean(rows.flatMap((row) => row[3] ?? []));
  printTable(
    ['program', 'ours s', 'C Blade s', 'ours / C', 'on workers s'],
    [...rows, ['geometric mean', '', '', mean, '']],
  );
}

function memory({ only }) {
  const rows = programsIn(`${FOLDER}/memory`, only).map((name) => {
    const command = [...BLADE, `${FOLDER}/memory/${name}.b`];
    return [
      name,
      ...[ENV, ON_WORKERS].flatMap((env) => [measure(command, { runs: 1, env }).seconds, peakMemory(command, { env })]),
    ];
  });
  printTable(['program', 's', 'MB', 'on workers s', 'on workers MB'], rows);
}

/** Each operation times itself once it is warm, and prints seconds. Its threads name `table`, so that is shared. */
const PRELUDE = `
import thread
def timed(action) {
  action()
  var times = []
  for round in 0..5 {
    var start = microtime()
    action()
    times.append(microtime() - start)
  }
  echo times.sort()[0] / 1000000
}
var table = []
`;
const RECORDS = 'for i in 0..1000000 table.append({id: i, score: i % 7})\n';

const messages = (capacity, message) => `
timed(@{
  var channel = thread.Channel(${capacity})
  var consumer = thread.start(@{ while channel.receive() != nil table.length() })
  for i in 0..20000 channel.send(${message})
  channel.close()
  consumer.await()
})`;

const locking = (threads) => `
var mutex = thread.Mutex(), count = 0
def add() { table.length(); for i in 0..100000 { mutex.lock(); count++; mutex.unlock() } }
timed(@{ thread.await_list(to_list(0..${threads}).map(@ => thread.start(add))) })`;

const OPERATIONS = [
  ['start and await a thread', 2000, 'timed(@{ for i in 0..2000 thread.start(@{ table.length() }).await() })'],
  ['lock, write and unlock', 100000, locking(1)],
  ['the same, by two threads at once', 200000, locking(2)],
  ['send a number, capacity 0', 20000, messages(0, 'i')],
  ['send a number, capacity 64', 20000, messages(64, 'i')],
  ['send a dictionary, capacity 64', 20000, messages(64, '{id: i}')],
];

function operations() {
  const microseconds = (code, count, env) =>
    (Number(measure([...BLADE, '-c', PRELUDE + code], { runs: 1, env }).stdout) / count) * 1e6;
  printTable(
    ['operation, µs', 'fibers', 'beside the table', 'workers', 'beside the table'],
    OPERATIONS.map(([name, count, code]) => [
      name,
      ...[ENV, ON_WORKERS].flatMap((env) => ['', RECORDS].map((table) => microseconds(table + code, count, env))),
    ]),
  );
}

const COMPUTING = `
import thread
def work() {
  var sum = 0
  for i in 0..250000000 sum = (sum * 31 + i) % 1000003
}
`;

function scaling({ runs }) {
  const [one, two] = [
    'thread.start(@{ work(); work() }).await()',
    'thread.await_all(thread.start(work), thread.start(work))',
  ].map((code) => measure([...BLADE, '-c', COMPUTING + code], { runs }).seconds);
  printTable(['two loops', 'on one thread s', 'on two s', 'gain'], [['whole process', one, two, one / two]]);
}

export default function threads(options) {
  for (const part of options.only ? [programs, memory] : [programs, memory, operations, scaling]) {
    part(options);
    console.log();
  }
}
