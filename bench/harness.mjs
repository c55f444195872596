// What the suites share: running whole processes, and printing tables.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BLADE = [process.execPath, `${ROOT}dist/blade.js`];
/** Extra certificates add tens of milliseconds to every start of Node. */
export const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, no_proxy: '*' };

/** Runs the command `runs` times. Gives the shortest time in seconds, and what it printed. */
export function measure([program, ...args], { runs = 3, ...options } = {}) {
  let [seconds, stdout] = [Infinity, ''];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const result = spawnSync(program, args, { env: ENV, encoding: 'utf8', maxBuffer: 1 << 30, ...options });
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    if (result.status !== 0)
      throw new Error(`${[program, ...args].join(' ')} failed: ${result.error ?? result.stderr}`);
    stdout = result.stdout;
  }
  return { seconds, stdout };
}

/** The peak resident memory of a command that starts with Node, in MB. */
export function peakMemory([node, ...args], options) {
  const probe = `${ROOT}bench/report-memory.cjs`;
  const { output } = spawnSync(node, ['--require', probe, ...args], {
    env: ENV,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    ...options,
  });
  return Number(output[3]) / 1024;
}

export function geometricMean(numbers) {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}

function cell(value) {
  if (typeof value !== 'number') return value ?? '';
  return value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);
}

/** In Markdown, ready for the docs. */
export function printTable(heading, rows) {
  const lines = [heading, heading.map(() => '---'), ...rows].map((row) => row.map(cell));
  const widths = heading.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  console.log(
    lines.map((line) => `| ${line.map((text, column) => text.padEnd(widths[column])).join(' | ')} |`).join('\n'),
  );
}
