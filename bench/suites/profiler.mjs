// What --profile costs: each program as a whole process, with and without it.
// The sampler's thread takes a fixed time to start, before the script does, so the last column leaves that out.

import fs from 'node:fs';
import { BLADE, ENV, geometricMean, measure, printTable, ROOT } from '../harness.mjs';

const THREADED = ['bank-transfers', 'log-patterns', 'matrix-progress', 'pipeline', 'shared-sieve'];
const START_RUNS = 10;

const programsIn = (folder) =>
  fs.readdirSync(`${ROOT}bench/${folder}`).flatMap((file) => (file.endsWith('.b') ? [file.slice(0, -2)] : []));

const caseOf = (folder, name, { note = '', flags = [], env = ENV } = {}) => ({
  name,
  title: `${folder}/${name}${note}`,
  args: [...flags, `${ROOT}bench/${folder}/${name}.b`],
  env,
});

const CASES = [
  ...['programs', 'everyday'].flatMap((folder) => programsIn(folder).map((name) => caseOf(folder, name))),
  ...THREADED.flatMap((name) => [
    caseOf('threads', name),
    caseOf('threads', name, { note: ', on workers', env: { ...ENV, BLADE_THREADS: 'workers' } }),
  ]),
  ...['calls', 'heap'].map((name) => caseOf('programs', name, { note: ', --no-jit', flags: ['--no-jit'] })),
];

/** The best seconds without and with. The two take turns, so that a busy moment does not fall on one alone. */
function timesOf({ title, args, env }, runs) {
  const best = [Infinity, Infinity];
  for (let run = 0; run < runs; run++) {
    const pair = [[], ['--profile']].map((flags) => measure([...BLADE, ...flags, ...args], { runs: 1, env }));
    if (pair[0].stdout !== pair[1].stdout) throw new Error(`${title} prints something else under --profile`);
    pair.forEach(({ seconds }, index) => (best[index] = Math.min(best[index], seconds)));
  }
  return best;
}

export default function profiler({ runs, only }) {
  const [bare, withSampler] = timesOf({ title: 'an empty script', args: ['-c', 'nil'], env: ENV }, START_RUNS);
  const start = withSampler - bare;
  const rows = CASES.filter(({ name }) => only?.includes(name) ?? true).map((program) => {
    const [plain, profiled] = timesOf(program, runs);
    return [program.title, plain, profiled, profiled / plain, (profiled - start) / plain];
  });
  const means = [3, 4].map((column) => geometricMean(rows.map((row) => row[column])));
  console.log(`The sampler takes ${Math.round(start * 1000)} ms to start.\n`);
  printTable(
    ['program', 'plain s', 'profiled s', 'profiled / plain', 'without that start'],
    [...rows, ['geometric mean', '', '', ...means]],
  );
}
