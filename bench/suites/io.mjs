// A million calls of `io.readline`, as a whole process, from a file and from a pipe.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BLADE, measure, printTable } from '../harness.mjs';

const LINES = 1_000_000;

const PROGRAM = `import io
var characters = 0
var line
while line = io.readline() characters += line.length()
echo characters
`;

const FEEDS = { file: 'exec "$@" < input.txt', pipe: 'cat input.txt | "$@"' };

export default function io({ cBlade, runs }) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'blade-bench-'));
  const lines = Array.from({ length: LINES }, (_, index) => `line number ${index}`);
  const time = (feed, blade, times) => {
    const { seconds, stdout } = measure(['sh', '-c', feed, 'sh', ...blade, 'count.b'], { cwd, runs: times });
    if (Number(stdout) !== lines.join('').length) throw new Error(`${blade.join(' ')} counted ${stdout}`);
    return seconds;
  };
  try {
    fs.writeFileSync(path.join(cwd, 'count.b'), PROGRAM);
    fs.writeFileSync(path.join(cwd, 'input.txt'), `${lines.join('\n')}\n`);
    const rows = Object.entries(FEEDS).map(([name, feed]) => {
      const [ours, c] = [time(feed, BLADE, runs), cBlade && time(feed, [cBlade], 1)];
      return [name, ours, c, c && c / ours];
    });
    printTable(['a million readlines from a', 'ours s', 'C Blade s', 'C / ours'], rows);
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}
