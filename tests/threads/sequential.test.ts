// Random programs that synchronise properly must give what the same steps give on one thread.

import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { script } from '../support/command';

const THREADS = 3;

const PRELUDE = `
import thread
class Node { static var made = 0; var tags = []; Node() { Node.made++ } }
def counter() { var n = 0; return @ => n++ }
var lists, dicts, nodes, buffer, total, tick
def reset() {
  lists = [[], [1, 2, 3], [0] * 40]
  dicts = [{}, {a: 1}, {1: 2, b: []}]
  nodes = [Node(), Node(), Node()]
  buffer = bytes(40)
  total = 0
  tick = counter()
  Node.made = 0
}
def dump(value, depth) {
  if depth == 0 return '...'
  if is_list(value) return value.map(@(item) => dump(item, depth - 1))
  if is_dict(value) return [value.keys(), dump(value.values(), depth)]
  if is_instance(value) return dump([value.tags, getprop(value, 'link')], depth)
  return value
}
def show() { echo dump([lists, dicts, nodes, buffer, total, tick(), Node.made], 5) }
`;

const index = fc.integer({ min: 0, max: 2 });
const small = fc.integer({ min: 0, max: 39 });
const template = (text: string, ...parts: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...parts).map((filled) => text.replace(/#(\d)/g, (_, at) => String(filled[at])));

const key = fc.constantFrom(
  "'a'",
  "'b'",
  "'1'",
  '1',
  'true',
  "'é😀'",
  ...'cdefghijk'.split('').map((name) => `'${name}'`),
);
const value = fc.oneof(
  small.map(String),
  fc.constantFrom('nil', '-0.5', "'text'", "'😀'", '[]', '{z: [1]}', 'Node()', 'bytes([7])', 'tick()', 'own', '0..3'),
  template('#0[#1]', fc.constantFrom('lists', 'dicts', 'nodes'), index),
);

// `own` is a list that only one thread has in a variable, so its later changes test that identity is kept.
const step = fc.oneof(
  template('lists[#0].append(#1)', index, value),
  template('lists[#0].#1()', index, fc.constantFrom('pop', 'shift', 'clear')),
  template('lists[#0].shift(); lists[#0].append(#1)', index, value),
  template('if lists[#0] lists[#0].insert(#1, #2 % lists[#0].length())', index, value, small),
  template('if lists[#0] lists[#0][#2 % lists[#0].length()] = #1', index, value, small),
  template('lists[#0] = #1', index, fc.constantFrom('[]', 'own', 'lists[0]')),
  template('dicts[#0][#1] = #2', index, key, value),
  template('dicts[#0].remove(#1)', index, key),
  template('nodes[#0].link = #1', index, value),
  template("delprop(nodes[#0], 'link')", index),
  template('nodes[#0].tags.append(#1)', index, value),
  template('buffer[#0] = #1', small, small),
  template('buffer.append(#0)', small),
  template('total = total * 3 % 1000 + #0', small),
  template('own.append(#0)', value),
  template('own = #0', fc.constantFrom('[]', 'lists[1]', 'nodes[0].tags')),
  fc.constant('for i in 0..80 { lists[2].append([i]); lists[2].pop() }'),
);

const turns = fc.array(
  fc.tuple(fc.integer({ min: 0, max: THREADS - 1 }), fc.array(step, { minLength: 1, maxLength: 4 })),
  {
    minLength: 10,
    maxLength: 40,
    size: 'max',
  },
);

type Turns = [owner: number, steps: string[]][];

const owners = Array.from({ length: THREADS }, (_, owner) => owner);
const body = (steps: string[]) => steps.join('\n');

/** Each turn is a function of its owner, which keeps `own` between turns. */
const players = (schedule: Turns) =>
  `var players = [${owners.map((owner) => `@{ var own = []; return {${schedule.flatMap(([by, steps], turn) => (by === owner ? [`${turn}: @{\n${body(steps)}\n}`] : [])).join(', ')}} }`).join(', ')}]
   var order = [${schedule.map(([owner]) => owner).join(', ')}]`;

const WAYS = {
  sequential: `
    var moves = players.map(@(player) => player())
    for turn, owner in order moves[owner][turn]()`,
  'a thread for each turn': `
    var moves = players.map(@(player) => player())
    for turn, owner in order thread.start(@(_, move) { move() }, [moves[owner][turn]]).await()`,
  semaphores: `
    var gates = (order + [0]).map(@ => thread.Semaphore(0))
    var all = players.map(@(player) => thread.start(@{
      for turn, move in player() { gates[turn].acquire(); move(); gates[turn + 1].release() }
    }))
    gates[0].release()
    gates[-1].acquire()`,
  channels: `
    var inboxes = players.map(@ => thread.Channel()), done = thread.Channel()
    players.each(@(player, owner) { thread.start(@{
      var moves = player(), turn
      while (turn = inboxes[owner].receive()) != nil { moves[turn[0]](); done.send(turn) }
    }) })
    for turn, owner in order { inboxes[owner].send([turn]); done.receive() }
    inboxes.each(@(inbox) { inbox.close() })`,
  'a mutex': `
    var mutex = thread.Mutex(), next = 0
    thread.await_list(players.map(@(player) => thread.start(@(t) {
      for turn, move in player() {
        mutex.lock()
        while next != turn { mutex.unlock(); t.yield(); mutex.lock() }
        move()
        next++
        mutex.unlock()
      }
    })))`,
};

const schedules = fc.sample(turns, {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_SCALE ?? 1) * 12,
});
const program = (way: string) =>
  PRELUDE + schedules.map((schedule) => `@{\nreset()\n${players(schedule)}\n${way}\nshow()\n}()`).join('\n');

const { sequential, ...threaded } = WAYS;

test.each(Object.entries(threaded))('turns taken through %s', async (_, way) => {
  const [expected, got] = await Promise.all([script(program(sequential)), script(program(way))]);
  expect(expected).toMatchObject({ stderr: '', status: 0 });
  expect(got).toEqual(expected);
});
