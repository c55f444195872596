// The modules that convert data. Each workload times itself, and runs unchanged on C Blade.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BLADE, measure, printTable } from '../harness.mjs';

const PRELUDE = `import base64
import date
import hash
import struct
import url
import uuid
import zlib
var megabyte = ('The quick brown fox, 0123456789. ' * 31776).to_bytes()
`;

/** How many times to run a statement, and the statement. */
const WORKLOADS = {
  'url.parse': [20_000, "url.parse('https://example.com:8443/a/b?page=${i}#top').to_string()"],
  'url.encode, decode': [20_000, "url.decode(url.encode('one & two = ${i} [x]', true))"],
  'Date.format': [20_000, "date.from_time(1600000000 + i % 3000).format('D, d M Y H:i:s')"],
  'struct.pack, unpack': [200_000, "struct.unpack('Nid/nport/dload', struct.pack('Nnd', i, 80, 0.5))"],
  'sha256, short': [50_000, "hash.sha256('message ${i}')"],
  'hmac_sha256, short': [10_000, "hash.hmac_sha256('key', 'message ${i}')"],
  'sha256, 1 MB': [20, 'hash.sha256(megabyte)'],
  'md4, 1 MB': [20, 'hash.md4(megabyte)'],
  'whirlpool, 1 MB': [5, 'hash.whirlpool(megabyte)'],
  'gost, 1 MB': [5, 'hash.gost(megabyte)'],
  'base64 both ways, 1 MB': [20, 'base64.decode(base64.encode(megabyte))'],
  'zlib both ways, short': [20_000, "zlib.uncompress(zlib.compress('message ${i}'))"],
  'zlib.gzip, 1 MB': [20, 'zlib.gzip(megabyte)'],
  'uuid.v7': [20_000, 'uuid.v7()'],
};

export default function data({ cBlade, runs = 3, only }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'blade-bench-'));
  const script = path.join(folder, 'workload.b');
  const microseconds = (command, times) =>
    Math.min(...Array.from({ length: times }, () => Number(measure([...command, script], { runs: 1 }).stdout)));
  try {
    const chosen = Object.entries(WORKLOADS).filter(([name]) => only?.some((part) => name.includes(part)) ?? true);
    const rows = chosen.map(([name, [count, statement]]) => {
      const loop = `iter var i = 0; i < ${count}; i++ {\n  ${statement}\n}`;
      fs.writeFileSync(script, `${PRELUDE}var start = microtime()\n${loop}\necho (microtime() - start) / ${count}\n`);
      const [ours, c] = [microseconds(BLADE, runs), cBlade && microseconds([cBlade], 1)];
      return [name, ours, c, c && c / ours];
    });
    printTable(['workload', 'ours µs', 'C Blade µs', 'C / ours'], rows);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
