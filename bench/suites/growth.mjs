// Work that can turn quadratic, at a size and at ten times that size. Each program times itself.

import { BLADE, measure, printTable } from '../harness.mjs';

const hugeFunction = `def huge(x) {\n${'if x > 1000 x -= 999; else x += 7\n'.repeat(2000)}return x }`;

const JOBS = [
  ['build a string with +=', 10_000, "var s = ''; for i in 0..n s += 'word ${i} '"],
  ['build a string and read its last character', 5000, "var s = ''; for i in 0..n { s += 'ab'; s[-1] }"],
  ['the same with emoji', 5000, "var s = ''; for i in 0..n { s += 'a😀'; s[s.length() - 1] }"],
  ['index text with emoji', 20_000, "var s = 'a😀' * n; iter var i = 0; i < s.length(); i++ s[i]"],
  ['index two such texts in turn', 20_000, "var s = 'a😀' * n, t = '😀b' * n; for i in 0..n s[i] == t[i]"],
  ['eat a string from the front', 20_000, "var s = 'abc' * n; while s s = s[3,]"],
  ['the same with emoji', 20_000, "var s = 'ab😀' * n; while s s = s[3,]"],
  ['search onwards with index_of', 20_000, "var s = 'é😀,' * n, at = 0; while (at = s.index_of(',', at)) > -1 at++"],
  ['match onwards from an offset', 10_000, "var s = 'ab 12 ' * n; for i in 0..n s.match('/\\d+/', i * 6)"],
  ['remove dictionary keys, oldest first', 20_000, 'var d = {}; for i in 0..n d[i] = i; for i in 0..n d.remove(i)'],
  [
    'evict the oldest key of a dictionary',
    20_000,
    'var d = {}; for i in 0..n d[i] = i; for i in 0..n { for k, _ in d { d.remove(k); break }\nd[n + i] = i }',
  ],
  ['walk a dictionary', 20_000, "var d = {}; for i in 0..n d['k${i}'] = i; for k, v in d {}"],
  ['drain a queue with shift', 50_000, 'var q = []; for i in 0..n q.append(i); while q q.shift()'],
  ['drain a queue with remove_at(0)', 50_000, 'var q = []; for i in 0..n q.append(i); while q q.remove_at(0)'],
  ['append to bytes', 50_000, 'var b = bytes(0); for i in 0..n b.append(i % 256)'],
  ['unique of a list', 10_000, 'var l = []; for i in 0..n l.append(i); l.unique()'],
  ['sort a list', 10_000, 'var l = []; for i in 0..n l.append(i * 7919 % 10007); l.sort()'],
  ['call a function held in a field', 500_000, 'var o = Holder(@(x) { return x + 1 }); for i in 0..n o.action(i)'],
  ['call a function of 2,000 lines', 1000, 'for i in 0..n huge(i)', hugeFunction],
];

const program = (n, job, declarations = '') => `
class Holder { Holder(action) { self.action = action } }
${declarations}
def job(n) {
  ${job}
}
var start = microtime()
job(${n})
echo (microtime() - start) / 1000`;

export default function growth({ cBlade, runs }) {
  const milliseconds = (command, code, times) =>
    Math.min(...Array.from({ length: times }, () => Number(measure([...command, '-c', code], { runs: 1 }).stdout)));
  printTable(
    ['job', 'n', 'ours ms', 'ours at 10 n', 'C Blade ms'],
    JOBS.map(([name, n, ...code]) => [
      name,
      n,
      milliseconds(BLADE, program(n, ...code), runs),
      milliseconds(BLADE, program(10 * n, ...code), runs),
      cBlade && milliseconds([cBlade], program(n, ...code), 1),
    ]),
  );
}
