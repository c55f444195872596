// Random programs without a race, each with a twin that does the same work in one thread.
//
// The data is in regions. A program is a list of blocks, each of which changes one region and belongs to one thread.
// The blocks of a region wait for each other by the region's gate, so their order is fixed, while those of different
// regions run at once. Every block also writes to its thread's own places in objects that all the threads write to.

import type { Random } from './random';

const THREADS = 3;

const PRELUDE = `
import thread
class Node { static var made = 0; var tags = []; tag(item) { self.tags.append(item) } }
class Leaf < Node {}
class Runner { Runner(work) { self.before = 1; work(); self.after = 2 } }
def counter() { var n = 0; return @ => n++ }
def numbered(count) { var all = {}; for i in 0..count all['k\${i}'] = i; return all }
def region() {
  return {
    lists: [[], [1, 2, 3], [0] * 200], dicts: [{}, {a: 1}, numbered(60)], nodes: [Node(), Leaf(), Node()],
    buffer: bytes(300), tick: counter(), span: 0..9
  }
}
def dump(value, depth) {
  if depth == 0 return '...'
  if is_list(value) return value.map(@(item) => dump(item, depth - 1))
  if is_dict(value) return [value.keys(), dump(value.values(), depth)]
  if is_instance(value) return dump([value.tags, getprop(value, 'link')], depth)
  return is_bytes(value) ? value.to_list() : value
}
def deep(n, work) { return n == 0 ? (work() or 0) : deep(n - 1, work) + 1 }
var total0, total1, total2, total3, sum
`;

/** `R` stands for a region's number and `N` for a block's place among its blocks. */
interface Gate {
  readonly make: string;
  readonly enter: string;
  readonly leave: string;
}

const GATES: readonly Gate[] = [
  {
    make: '{mutex: thread.Mutex(), next: 0}',
    enter: 'gate.mutex.lock(); while gate.next != N { gate.mutex.unlock(); t.yield(); gate.mutex.lock() }',
    leave: 'gate.next++; gate.mutex.unlock()',
  },
  {
    make: 'to_list(0..60).map(@(n) => thread.Semaphore(n == 0 ? 1 : 0))',
    enter: 'gate[N].acquire()',
    leave: 'gate[N + 1].release()',
  },
  {
    make: 'to_list(0..60).map(@ => thread.Channel(1))',
    enter: 'if N > 0 r = gate[N].receive()',
    leave: 'gate[N + 1].send(r)',
  },
  { make: '{next: 0}', enter: 'while gate.next != N t.sleep(0.001)', leave: 'gate.next = N + 1' },
];

/** Places to wait in. Each runs `WORK` once, and what it adds to `path` shows a loop or a call that went astray. */
const SETTINGS = [
  'WORK',
  'for key, item in {a: 1, b: 2, c: 3} { path += key; if item == 2 { WORK } }',
  'for key, item in numbered(12) { path += item; if item == 9 { WORK } }',
  "for letter in 'x😀z' { path += letter; if letter == '😀' { WORK } }",
  'var span = (9..0).step(3); for n in span { path += n; if n == 6 { WORK } }',
  'for byte in bytes([1, 2, 3]) { for n in 0..2 { path += byte; if byte == 2 and n == 0 { WORK } } }',
  'for at, item in [5, 6, 7, 8] { path += item; if at == 0 { at++; WORK } }',
  "catch { WORK\nraise Exception('after') } as error\npath += error.message",
  'var runner = Runner(@{ WORK }); path += runner.before + runner.after',
  'path += [4, 5, 6].map(@(n) { if n == 5 { WORK }\nreturn n * 2 }).reduce(@(a, b) => a + b)',
  'path += [4, nil, 6].reduce(@(a, b) { [1, 2].each(@(n) { if n == 2 and b == 6 { WORK } })\nreturn a + b })',
  'path += [4, 5, 6].filter(@(n) { if n == 4 { WORK }\nreturn n != 5 }).length()',
  'path += deep(50, @{ WORK })',
  'var helper = @{ WORK }\nif t thread.start(helper).await()\nelse helper()',
];

function stepOf(random: Random, region: number) {
  const [index, small] = [() => random.below(3), () => random.below(200)];
  const key = () =>
    random.pick(["'a'", "'b'", "'1'", '1', 'true', "'é😀'", `'k${random.below(70)}'`, `'k${random.below(9)}'`]);
  const value = () =>
    random.either(
      () => String(small()),
      () => random.pick(['nil', '-0.5', '3000000000', "'text'", "'😀' * 30", '[]', '{z: [1]}', 'Leaf()', 'bytes([7])']),
      () => random.pick(['r.tick()', 'kept', '0..3', `r.${random.pick(['lists', 'dicts', 'nodes'])}[${index()}]`]),
    );
  const [list, dict, node] = [`r.lists[${index()}]`, `r.dicts[${index()}]`, `r.nodes[${index()}]`];
  const place = () => `${small()} % ${list}.length()`;
  return random.pick([
    `${list}.append(${value()})`,
    `${list}.extend([${value()}, ${value()}])`,
    `${list}.${random.pick(['pop', 'shift', 'pop', 'shift', 'clear'])}()`,
    `${list}.shift(${1 + index()}); ${list}.append(${value()})`,
    `${list}.insert(${value()}, ${small()})`,
    `if ${list} ${list}[${place()}] = ${value()}`,
    `if ${list} ${list}[-1] = ${value()}`,
    `if ${list} ${list}.remove_at(${place()})`,
    `if ${list}.length() > 4 ${list}.delete(1, 3)`,
    `for i in 0..${list}.length() if i % ${2 + index()} == 0 ${list}[i] = i`,
    `for i in 0..300 { ${list}.append([i]); ${list}.${random.pick(['pop', 'shift'])}() }`,
    `${list} = ${random.pick(['[]', 'kept', 'r.lists[0]', 'to_list(90..0)'])}`,
    `${list} = to_list(${small()}..0); r.dicts[0].sorted = ${list}.sort()`,
    `${dict}[${key()}] = ${value()}`,
    `${dict}.a = ${value()}`,
    `${dict}.remove(${key()})`,
    `${dict}.remove('k3'); ${dict}.set(${key()}, 1); ${dict}.k3 = ${value()}`,
    `${dict}.extend(numbered(${small()}))`,
    `for i in 0..1500 { ${dict}[i + 2] = i; ${dict}.remove(i + 2) }`,
    `if r.tick() % 4 == 0 ${dict}.clear()`,
    `${node}.link = ${value()}`,
    `delprop(${node}, 'link')`,
    `${node}.tag(${value()})`,
    `if r.buffer r.buffer[${small()} % r.buffer.length()] = ${small()}`,
    `r.buffer.${random.pick([`append(${small()})`, 'pop()', 'extend(bytes([1, 2]))'])}`,
    `if r.buffer r.buffer.remove(${small()} % r.buffer.length())`,
    `r.span.step(${1 + index()})`,
    `total${region} = total${region} * 3 % 1000 + ${small()}`,
    // `kept` is in a variable of one thread only, so its later changes test that identity is kept.
    `kept.append(${value()})`,
    `kept = ${random.pick(['[]', 'r.lists[1]', 'r.nodes[0].tags'])}`,
  ]);
}

/** What needs no gate: a thread's own places, and a sum whose order does not matter. */
function asideOf(random: Random, owner: number) {
  const own = () => THREADS * random.below(100) + owner;
  return random.pick([
    `common.list[${own()}] += ${random.below(9)}`,
    `iter var i = ${owner}; i < 300; i += ${THREADS} common.list[i] = [i, ${random.below(9)}].last()`,
    `common.bytes[${own()}] = ${random.below(256)}`,
    `common.dict[${own()}] = ${random.below(9)}`,
    `common.dict.remove(${own()})`,
    `common.node.field${owner} = ${random.below(9)}`,
    `common.log.append(${own()})`,
    `mutex.lock(); sum += ${random.below(99)}; Node.made++; mutex.unlock()`,
    'for i in 0..3000 path = path.length() > 0 ? path : i',
  ]);
}

/** `mayMove` has a thread ask for its id at some point, which only a worker has. */
export function threadedProgram(random: Random, mayMove: boolean) {
  const gates = GATES.map(() => random.pick(GATES));
  const places = gates.map(() => 0);
  const blocks = random.several(10, 40, () => {
    const [owner, region] = [random.below(THREADS), random.below(gates.length)];
    const place = places[region]++;
    const steps = random.several(1, 4, () => stepOf(random, region)).join('\n');
    const asides = random.several(0, 3, () => asideOf(random, owner)).join('\n');
    const [setting, moves] = [random.pick(SETTINGS), mayMove && random.chance(4)];
    const text = (isThreaded: boolean) => {
      const { enter, leave } = gates[region];
      const gated = `var gate = gates[${region}]\n${enter}\n${moves ? 't.get_id()' : ''}\n${steps}\n${leave}`;
      const work = `var r = regions[${region}]\n${isThreaded ? gated.replace(/\bN\b/g, String(place)) : steps}`;
      return `{\n${setting.replace('WORK', () => `\n${work.replace(/\bkept\b/g, `keeps[${region}]`)}\n`)}\n${asides}\n}`;
    };
    return { owner, text };
  });
  const owners = Array.from({ length: THREADS }, (_, owner) => owner);
  const begin = `total0 = total1 = total2 = total3 = sum = Node.made = 0
    var regions = [region(), region(), region(), region()], gates = [${gates.map(({ make }) => make)}]
    var common = {list: [0] * 300, bytes: bytes(300), dict: {}, node: Node(), log: []}
    var mutex = thread.Mutex(), paths = [nil] * ${THREADS}`;
  const end = `for r in regions echo dump([r.lists, r.dicts, r.nodes, r.buffer, r.tick(), r.span], 5)
    echo [total0, total1, total2, total3, sum, Node.made, paths, common.list, common.bytes.to_list(), common.log.sort()]
    echo common.dict.keys().sort().map(@(key) => [key, common.dict[key]])
    echo [${owners.map((owner) => `getprop(common.node, 'field${owner}')`)}]`;
  const inThreads = owners.map((owner) => {
    const own = blocks.filter((block) => block.owner === owner).map(({ text }) => text(true));
    return `thread.start(@(t) {\nvar path = '.', keeps = [[], [], [], []]\n${own.join('\n')}\npaths[${owner}] = path\n})`;
  });
  const inOrder = blocks.map(
    ({ owner, text }) =>
      `{ var path = paths[${owner}], keeps = all_keeps[${owner}]\n${text(false)}\npaths[${owner}] = path }`,
  );
  const alone = `var t, all_keeps = paths.map(@ => [[], [], [], []])\npaths = paths.map(@ => '.')\n${inOrder.join('\n')}`;
  const [threaded, sequential] = [`thread.await_all(${inThreads.join(', ')})`, alone].map(
    (body) => `@{\n${begin}\n${body}\n${end}\n}()\n`,
  );
  return { threaded, sequential };
}

export const withPrelude = (programs: readonly string[]) => PRELUDE + programs.join('');
