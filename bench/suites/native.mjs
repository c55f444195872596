// The programs of native/, which spend their time in sqlite, socket and clib, beside C Blade.

import fs from 'node:fs';
import { BLADE, measure, peakMemory, printTable, ROOT } from '../harness.mjs';

const FOLDER = `${ROOT}bench/native`;

function measureUnlessItFails(command, runs) {
  try {
    return measure(command, { runs });
  } catch {
    return undefined;
  }
}

export default function native({ cBlade, runs, only }) {
  const rows = (only ?? fs.readdirSync(FOLDER).map((file) => file.replace(/\.b$/, ''))).map((name) => {
    const file = `${FOLDER}/${name}.b`;
    const ours = measure([...BLADE, file], { runs });
    const c = cBlade && measureUnlessItFails([cBlade, file], runs);
    if (c && c.stdout !== ours.stdout) throw new Error(`${name} prints something else on C Blade`);
    return [
      name,
      ours.seconds,
      c?.seconds ?? (cBlade && 'fails'),
      c && c.seconds / ours.seconds,
      peakMemory([...BLADE, file]),
    ];
  });
  printTable(['program', 'ours s', 'C Blade s', 'C / ours', 'ours MB'], rows);
}
