// The cost of threads. Each program times itself once its workers are warm, and prints seconds.

import { BLADE, measure, peakMemory, printTable } from '../harness.mjs';

const PRELUDE = `
import thread
def timed(action) {
  action()
  var start = microtime()
  action()
  echo (microtime() - start) / 1000000
}
`;
const BALLAST = `
var ballast = []
for i in 0..1000000 ballast.append({id: i, tags: [i]})
`;

const compute = (threads) => `
def work(_, turns) {
  var sum = 0
  for i in 0..turns sum = (sum * 31 + i) % 1000003
}
timed(@{
  var all = []
  for i in 0..${threads} all.append(thread.start(work, [100000000 / ${threads}]))
  thread.await_list(all)
})`;

const messages = (capacity, message) => `
timed(@{
  var channel = thread.Channel(${capacity})
  var consumer = thread.start(@{ while channel.receive() != nil {} })
  for i in 0..20000 channel.send(${message})
  channel.close()
  consumer.await()
})`;

const OPERATIONS = [
  ['start and await a trivial thread', 2000, 'timed(@{ for i in 0..2000 thread.start(@{}).await() })'],
  [
    'locked increment, two threads',
    40000,
    `var mutex = thread.Mutex(), count = 0
     def add() { for i in 0..20000 { mutex.lock(); count++; mutex.unlock() } }
     timed(@{ thread.await_all(thread.start(add), thread.start(add)) })
     assert count == 80000`,
  ],
  ['channel message, a number, capacity 0', 20000, messages(0, 'i')],
  ['channel message, a number, capacity 64', 20000, messages(64, 'i')],
  ['channel message, a dictionary, capacity 64', 20000, messages(64, '{id: i}')],
];

const MANY = `
import thread
var all = []
for i in 0..60000 all.append(thread.start(@(_, n) {}, [i]))
thread.await_list(all)`;

export default function threads({ runs }) {
  const seconds = (code) =>
    Math.min(
      ...Array.from({ length: runs }, () => Number(measure([...BLADE, '-c', PRELUDE + code], { runs: 1 }).stdout)),
    );
  printTable(
    ['operation', 'microseconds', 'beside 2,000,000 objects that no thread reaches'],
    OPERATIONS.map(([name, count, code]) => [
      name,
      ...['', BALLAST].map((extra) => (seconds(extra + code) / count) * 1e6),
    ]),
  );
  console.log();
  printTable(
    ['measure', 'result'],
    [
      ['CPU-bound work, speed on two threads over one', seconds(compute(1)) / seconds(compute(2))],
      ['60,000 short threads, seconds', measure([...BLADE, '-c', MANY], { runs: 1 }).seconds],
      ['60,000 short threads, peak MB', peakMemory([...BLADE, '-c', MANY])],
    ],
  );
}
