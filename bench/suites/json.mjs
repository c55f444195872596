// Decoding and encoding 10 MB of JSON, beside JSON.parse and JSON.stringify. Each side times itself in its own process.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BLADE, measure, printTable } from '../harness.mjs';

const SIZE = 10_000_000;
const WORDS = 'amber birch cedar delta ember fjord grove heron inlet juniper kelp lagoon'.split(' ');

const words = (seed, count) => Array.from({ length: count }, (_, at) => WORDS[(seed * 7 + at * at) % 12]).join(' ');

/** Each makes the item at an index of the document's list. */
const DOCUMENTS = {
  records: (id) => ({
    id,
    name: words(id, 2),
    active: id % 3 > 0,
    price: (id % 9973) / 100,
    tags: words(id, id % 4).split(' '),
    owner: id % 5 > 0 ? { login: `user${id}`, visits: id % 700 } : null,
  }),
  numbers: (id) => [Math.sin(id) * 180, Math.cos(id) * 90, id],
  prose: (id) => `${words(id, 20)}\n"${words(id, 3)}" café ${words(id + 1, 12)}`,
  'varied keys': (id) => ({ [`${words(id, 1)}-${id}`]: id, [`k${id * 31}`]: words(id, 1) }),
};

function documentOf(itemAt) {
  const items = [];
  for (let size = 0; size < SIZE; size += items.at(-1).length + 1) items.push(JSON.stringify(itemAt(items.length)));
  return `[${items.join(',')}]`;
}

const IN_BLADE = `import json
import os
var text = file(os.args[2]).read()
var start = microtime()
var data = json.decode(text)
var decoded = microtime()
var size = json.encode(data).length()
echo [(decoded - start) / 1000, (microtime() - decoded) / 1000]
`;

const IN_JAVASCRIPT = `const text = require('node:fs').readFileSync(process.argv[2], 'utf8');
const start = performance.now();
const data = JSON.parse(text);
const decoded = performance.now();
JSON.stringify(data);
console.log([decoded - start, performance.now() - decoded]);
`;

/** The least time that each of the two steps took in a fresh process. */
function best(command, runs) {
  const times = Array.from({ length: runs }, () => JSON.parse(measure(command, { runs: 1 }).stdout));
  return [0, 1].map((step) => Math.min(...times.map((time) => time[step])));
}

export default function json({ runs, only }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'blade-bench-'));
  const saved = (name, text) => {
    fs.writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
  };
  try {
    const rows = (only ?? Object.keys(DOCUMENTS)).map((name) => {
      const data = saved('data.json', documentOf(DOCUMENTS[name]));
      const [decode, encode] = best([...BLADE, saved('time.b', IN_BLADE), data], runs);
      const [parse, stringify] = best([process.execPath, saved('time.cjs', IN_JAVASCRIPT), data], runs);
      return [name, decode, parse, decode / parse, encode, stringify, encode / stringify];
    });
    printTable(['10 MB of', 'decode ms', 'JSON.parse ms', 'ratio', 'encode ms', 'JSON.stringify ms', 'ratio'], rows);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
