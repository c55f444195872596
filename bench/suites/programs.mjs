// Each program of programs/ as a whole process, beside the same work in plain JavaScript and on C Blade.

import fs from 'node:fs';
import { BLADE, geometricMean, measure, peakMemory, printTable, ROOT } from '../harness.mjs';

const FOLDER = `${ROOT}bench/programs`;

function compare(name, { cBlade, runs }) {
  const [blade, twin] = [
    [...BLADE, `${FOLDER}/${name}.b`],
    [process.execPath, `${FOLDER}/${name}.js`],
  ];
  const expected = measure(twin, { runs });
  const checked = (command, times) => {
    const { seconds, stdout } = measure(command, { runs: times });
    if (stdout !== expected.stdout) throw new Error(`${command.join(' ')} does not print what its twin does`);
    return seconds;
  };
  const ours = checked(blade, runs);
  const c = cBlade && checked([cBlade, blade[2]], 1);
  const interpreted = cBlade && checked([...BLADE, '--no-jit', blade[2]], 1);
  const ratios = [ours / expected.seconds, c && c / ours, c && c / interpreted];
  return {
    ratios,
    row: [name, ours, expected.seconds, c, interpreted, ...ratios, peakMemory(blade), peakMemory(twin)],
  };
}

export default function programs(options) {
  const names =
    options.only ?? fs.readdirSync(FOLDER).flatMap((file) => (file.endsWith('.b') ? [file.slice(0, -2)] : []));
  const results = names.map((name) => compare(name, options));
  const means = results[0].ratios.map(
    (ratio, index) => ratio && geometricMean(results.map(({ ratios }) => ratios[index])),
  );
  printTable(
    [
      'program',
      'ours s',
      'JS s',
      'C Blade s',
      '--no-jit s',
      'ours / JS',
      'C / ours',
      'C / --no-jit',
      'ours MB',
      'JS MB',
    ],
    [...results.map(({ row }) => row), ['geometric mean', '', '', '', '', ...means, '', '']],
  );
}
