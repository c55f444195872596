// A large download beside the curl command, and memory over many requests. The server is on loopback.

import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { BLADE, measure, peakMemory, printTable } from '../harness.mjs';

const SIZE = 100 << 20;
const COUNTS = [5000, 20_000];

// On a worker, because measuring blocks this thread.
const SERVER = `
  const large = Buffer.alloc(${SIZE}, 'x');
  const server = require('node:http').createServer((request, response) => response.end(request.url === '/large' ? large : 'hello'));
  server.listen(0, '127.0.0.1', () => require('node:worker_threads').parentPort.postMessage(server.address().port));`;

const PRELUDE = `import curl { * }
def handle(url) {
  var c = Curl()
  c.set_option(Option.URL, url)
  c.set_option(Option.HTTPHEADER, CurlList(['Accept: text/plain']))
  return c
}
`;

function download(url, { runs }) {
  const code = `${PRELUDE}var c = handle('${url}'), began = microtime()
    assert c.send().body.length() == ${SIZE}
    echo (microtime() - began) / 1000000`;
  const ours = Array.from({ length: runs }, () => measure([...BLADE, '-c', code], { runs: 1 }));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'blade-bench-'));
  const curl = (target) => measure(['curl', '-sSf', '-o', target, url], { runs }).seconds;
  const [toFile, discarding] = [curl(path.join(folder, 'large')), curl('/dev/null')];
  fs.rmSync(folder, { recursive: true });
  const rows = [
    ['curl -o FILE', toFile],
    ['curl -o /dev/null', discarding],
    ['send()', Math.min(...ours.map(({ stdout }) => Number(stdout)))],
    ['blade, whole process', Math.min(...ours.map(({ seconds }) => seconds))],
  ];
  printTable(
    ['100 MB download', 'seconds', '/ curl -o FILE'],
    rows.map(([name, seconds]) => [name, seconds, seconds / toFile]),
  );
}

function manyRequests(url) {
  const loops = {
    'one handle': (count) => `var c = handle('${url}')\nfor i in 0..${count} c.send()`,
    'a handle each, closed': (count) => `for i in 0..${count} { var c = handle('${url}'); c.send(); c.close() }`,
    'a handle each, never closed': (count) => `for i in 0..${count} handle('${url}').send()`,
  };
  const rows = Object.entries(loops).map(([name, loop]) => {
    const began = performance.now();
    const peaks = COUNTS.map((count) => peakMemory([...BLADE, '-c', PRELUDE + loop(count)]));
    return [name, ...peaks, (COUNTS[0] + COUNTS[1]) / ((performance.now() - began) / 1000)];
  });
  printTable(['requests', ...COUNTS.map((count) => `peak MB over ${count.toLocaleString('en')}`), 'requests/s'], rows);
}

export default async function curl(options) {
  const server = new Worker(SERVER, { eval: true });
  const [port] = await once(server, 'message');
  try {
    download(`http://127.0.0.1:${port}/large`, options);
    console.log();
    manyRequests(`http://127.0.0.1:${port}/`);
  } finally {
    await server.terminate();
  }
}
