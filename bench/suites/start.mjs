// The time to run a one-line script, and to compile a large one.

import { createRequire } from 'node:module';
import { BLADE, ENV, measure, printTable, ROOT } from '../harness.mjs';
import { longProgram } from '../long-program.mjs';

const { Blade } = createRequire(import.meta.url)(`${ROOT}dist/index.js`);

function linesPerSecond(lines, runs) {
  const text = longProgram(lines);
  let best = Infinity;
  for (let run = 0; run <= runs; run++) {
    const start = performance.now();
    new Blade().compile(text);
    best = Math.min(best, performance.now() - start);
  }
  return (lines / best) * 1000;
}

export default function start({ cBlade, runs }) {
  const [empty, unseen] = [[process.execPath, '-e', '0'], () => `echo ${Math.random()}`];
  const milliseconds = (command, options) =>
    1000 * Math.min(...Array.from({ length: 10 * runs }, () => measure(command(), { runs: 1, ...options }).seconds));
  const node = milliseconds(() => empty);
  const rows = [
    ['node -e 0', node],
    ['a line that has run before', milliseconds(() => [...BLADE, '-c', 'echo 1'])],
    ['a new line', milliseconds(() => [...BLADE, '-c', unseen()])],
    ['with no cache', milliseconds(() => [...BLADE, '-c', 'echo 1'], { env: { ...ENV, BLADE_NO_CACHE: '1' } })],
    ...(cBlade ? [['C Blade', milliseconds(() => [cBlade, '-c', 'echo 1'])]] : []),
  ];
  printTable(
    ['start', 'ms', 'over node -e 0'],
    rows.map(([name, time]) => [name, time, time / node]),
  );
  console.log();
  linesPerSecond(20_000, 3);
  printTable(
    ['lines compiled', 'lines a second'],
    [2000, 20_000, 200_000].map((lines) => [lines, linesPerSecond(lines, runs)]),
  );
}
