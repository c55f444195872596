// npm run bench -- [suite...] [--c-blade PATH] [--runs N] [--only NAME]
// Each file of suites/ exports one function, which measures and prints.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from './harness.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    'c-blade': { type: 'string' },
    runs: { type: 'string', default: '3' },
    only: { type: 'string', multiple: true },
  },
});
const suites = fs
  .readdirSync(`${ROOT}bench/suites`)
  .flatMap((file) => (file.endsWith('.mjs') ? [file.slice(0, -4)] : []));
const chosen = positionals.includes('all') ? suites : positionals.length > 0 ? positionals : ['programs'];
const unknown = chosen.find((name) => !suites.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite '${unknown}'. Choose from: all, ${suites.join(', ')}`);
  process.exit(1);
}

const cBlade = values['c-blade'] && path.resolve(process.env.INIT_CWD ?? '.', values['c-blade']);
console.log(
  `${os.cpus()[0].model}, ${os.availableParallelism()} cores, ${os.type()} ${os.arch()}, Node ${process.version}`,
);
for (const name of chosen) {
  console.log(`\n## ${name}\n`);
  const { default: suite } = await import(`./suites/${name}.mjs`);
  await suite({ cBlade, runs: Number(values.runs), only: values.only });
}
