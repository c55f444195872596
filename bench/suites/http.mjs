// A server that answers with a small JSON document, under load from wrk on loopback, beside plain node:http and C Blade.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BLADE, ENV, measure, printTable } from '../harness.mjs';

const CONNECTIONS = 100;
const SECONDS = 4;
const HOST = '127.0.0.1';

// Without an error listener, C Blade's server ends at the first client that hangs up.
const bladeServer = (port) => `import http
var server = http.server(${port}, '${HOST}')
server.on_error(@(error, client) {})
server.handle('GET', '/', @(request, response) { response.json({message: 'Hello, World!'}) })
server.listen()`;

const nodeServer = (port) => `require('node:http').createServer((request, response) => {
  response.setHeader('Content-Type', 'application/json').end(JSON.stringify({ message: 'Hello, World!' }));
}).listen(${port}, '${HOST}')`;

async function freePort() {
  const probe = net.createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

async function awaitHello(url) {
  for (let attempt = 0; attempt < 100; attempt++) {
    const answer = await fetch(url).then(
      (response) => response.json(),
      () => sleep(100),
    );
    if (answer?.message === 'Hello, World!') return;
  }
  throw new Error(`nothing said hello at ${url}`);
}

function load(url) {
  const { stdout } = measure(['wrk', '-t1', `-c${CONNECTIONS}`, `-d${SECONDS}s`, '--latency', url], { runs: 1 });
  const errors = stdout.match(/(?<=(connect|read|write|timeout|responses:) )\d+/g) ?? [];
  return {
    rate: Number(/Requests\/sec:\s*(\S+)/.exec(stdout)[1]),
    slowest: /99%\s*(\S+)/.exec(stdout)[1],
    errors: errors.reduce((sum, count) => sum + Number(count), 0),
  };
}

const residentMb = ({ pid }) => Number(spawnSync('ps', ['-o', 'rss=', '-p', `${pid}`]).stdout) / 1024;

async function trial([program, ...args], source, file, runs) {
  const port = await freePort();
  const url = `http://${HOST}:${port}/`;
  fs.writeFileSync(file, source(port));
  const server = spawn(program, [...args, file], { env: ENV, stdio: 'inherit' });
  const ended = once(server, 'exit');
  try {
    await awaitHello(url);
    const rounds = Array.from({ length: runs }, () => ({ ...load(url), mb: residentMb(server) }));
    const best = rounds.reduce((one, other) => (other.rate > one.rate ? other : one));
    const errors = rounds.reduce((sum, round) => sum + round.errors, 0);
    return { ...best, errors, memory: rounds.map(({ mb }) => Math.round(mb)).join(', ') };
  } finally {
    server.kill();
    await ended;
  }
}

export default async function http({ cBlade, runs }) {
  if (spawnSync('wrk', ['--version']).error) {
    return console.log("This suite needs the load generator wrk: 'apt install wrk' or 'brew install wrk'.");
  }
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'blade-bench-'));
  const [script, twin] = [path.join(folder, 'hello.b'), path.join(folder, 'hello.cjs')];
  const results = {
    'node:http': await trial([process.execPath], nodeServer, twin, runs),
    'blade-ts': await trial(BLADE, bladeServer, script, runs),
    ...(cBlade && { 'C Blade': await trial([cBlade], bladeServer, script, runs) }),
  };
  fs.rmSync(folder, { recursive: true });
  printTable(
    [`${CONNECTIONS} connections`, 'requests/s', '/ node:http', '99% within', 'errors', `MB after each ${SECONDS} s`],
    Object.entries(results).map(([name, { rate, slowest, errors, memory }]) => {
      return [name, rate, rate / results['node:http'].rate, slowest, `${errors}`, memory];
    }),
  );
}
