// dist/browser.mjs in chromium, against the same package on Node.

import { beforeAll, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import type * as api from '../../src';
import { flatten } from '../../src/library/catalog';
import { SYSTEM_MODULES } from '../../src/library/portable';
import { Blade, RUNAWAY_PATTERN, TIME_LIMIT_MS } from '../embed/support';
import { sandboxed } from '../fuzz/calls';
import { browsing } from '../support/browser';
import { ROOT } from '../support/command';
import { scratch } from '../support/scratch';

declare const blade: typeof api;
declare const evaluations: number;

const folder = scratch({
  'index.html': '<!doctype html><script type="module" src="main.js"></script>',
  'main.js': `import * as blade from './browser.mjs';
    Object.assign(globalThis, { blade, evaluations: 0 });
    globalThis.Function = new Proxy(Function, { construct: (made, args) => [new made(...args), evaluations++][0] });`,
});
beforeAll(() => fs.copyFileSync(path.join(ROOT, 'dist/browser.mjs'), path.join(folder, 'browser.mjs')));
const open = browsing(folder);

/** What each program prints and comes to. It is sent to the page as text, and so uses nothing from outside. */
function outcomes(Kind: typeof api.Blade, programs: string[], options: api.BladeOptions) {
  return programs.map((code) => {
    let printed = '';
    const receive = (text: string) => (printed += text);
    const instance = new Kind({ stdin: 'one\ntwo\n', stdout: receive, stderr: receive, ...options });
    try {
      instance.set('result', instance.run(code));
      return printed + instance.run<string>('to_string(result)');
    } catch (error) {
      return `${printed}${(error as api.BladeError).type}: ${(error as Error).message}`;
    }
  });
}

async function inBrowser(programs: string[], options: api.BladeOptions = {}) {
  const page = await open('/index.html');
  const call = `(${outcomes})(blade.Blade, ${JSON.stringify(programs)}, ${JSON.stringify(options)})`;
  return page.evaluate<string[]>(call);
}

/** Leaves out what needs a system, and what differs from run to run. */
async function expectAsOnNode(candidates: string[], options: api.BladeOptions, atLeast: number) {
  const [first, second] = [outcomes(Blade, candidates, options), outcomes(Blade, candidates, options)];
  const portable = candidates.flatMap((code, index) =>
    first[index] === second[index] && !first[index].includes('permission') ? [[code, first[index]]] : [],
  );
  const got = await inBrowser(
    portable.map(([code]) => code),
    options,
  );
  expect(portable.map(([code], index) => [code, got[index]])).toEqual(portable);
  expect(portable.length).toBeGreaterThan(atLeast);
}

const NEEDS_SYSTEM = new RegExp(`import (${SYSTEM_MODULES.join('|')})\\b|os\\.platform|sm3|TTY|\\btime\\(|date\\(\\)`);

function casesIn(name: string) {
  const cases = path.join(ROOT, 'tests/conformance', name);
  const files = fs.readdirSync(cases).filter((file) => file.endsWith('.b'));
  return files
    .map((file) => fs.readFileSync(path.join(cases, file), 'utf8'))
    .filter((code) => !NEEDS_SYSTEM.test(code));
}

test.each([false, 'eager'] as const)('the language is as on Node (jit: %s)', (jit) =>
  expectAsOnNode([...casesIn('language'), ...casesIn('builtins')], { jit }, 200),
);

test.each([false, true])('the modules that need no system are as on Node (compat: %s)', (compat) => {
  const examples = sandboxed.flatMap((topic) =>
    flatten(topic).flatMap(({ example }) =>
      example ? [`${topic.kind === 'module' ? `import ${topic.name}\n` : ''}${example[0]}`] : [],
    ),
  );
  const programs = [...examples.filter((code) => !NEEDS_SYSTEM.test(code)), ...casesIn('library')];
  return expectAsOnNode(programs, { compat }, 500);
});

test('every digest but one, and damaged compressed data, are as on Node', () => {
  const names =
    'md5 md5-sha1 sha1 sha224 sha384 sha512-224 sha512-256 sha3-224 sha3-512 shake128 shake256 blake2b512 blake2s256 ripemd160';
  const digests = names.split(' ').map((name) => `import hash\nhash.hash('${name}', 'é' * 300)`);
  const damage = ['data', 'data[,-9]', 'data[,20] + bytes([255] * 9) + data[29,]', 'data + data', 'data[1,]'];
  const streams = [
    ['compress', 'uncompress'],
    ['deflate', 'undeflate'],
    ['gzip', 'ungzip'],
  ].flatMap(([pack, unpack]) =>
    damage.map((given) => `import zlib\nvar data = zlib.${pack}('abc ' * 90000)\nzlib.crc32(zlib.${unpack}(${given}))`),
  );
  return expectAsOnNode([...digests, ...streams], {}, 25);
});

test('what needs a system says so, whatever the host allows', async () => {
  const programs = {
    ...Object.fromEntries(
      SYSTEM_MODULES.map((name) => [`import ${name}`, `SyntaxError: the ${name} module is not available in a browser`]),
    ),
    "file('a').read()": 'AccessError: file() is not available in a browser',
    "import os\nos.exec('ls')": 'AccessError: exec() is not available in a browser',
    "import hash\nhash.hash('sm3', '')": 'Exception: the digest sm3 is not available in a browser',
  };
  const allow = ['files', 'network', 'process', 'threads', 'env', 'ffi'] as const;
  expect(await inBrowser(Object.keys(programs), { allow })).toEqual(Object.values(programs));
  const page = await open('/index.html');
  expect(await page.evaluate(() => blade.Blade.spawn().catch(String))).toMatch(/spawn is not available in a browser/);
});

test.each([true, false])('the time limit stops loops, patterns, built-ins and sleeps (jit: %s)', async (jit) => {
  const endless = [
    'while true {}',
    `while true { ${RUNAWAY_PATTERN} }`,
    "('ab ' * 1000000).matches('/(.*)\\1x/')",
    'var list = [1]\nfor i in 0..60 { list = [list, list] }\nlist == list.clone()',
    "import hash\nhash.pbkdf2('sha256', 'a', 'b', 4000000, 32)",
    "import bcrypt\nbcrypt.hash('a', 31)",
    "import zlib\nzlib.compress('ab' * 100000000)",
    'import os\nos.sleep(600)',
  ];
  const stopped = `TimeLimit: the script ran past its time limit of ${TIME_LIMIT_MS} ms`;
  expect(await inBrowser(endless, { jit, timeLimitMs: TIME_LIMIT_MS })).toEqual(endless.map(() => stopped));
});

test('hot code is translated, unless a content security policy forbids eval', async () => {
  const results = [];
  for (const query of ['', "?csp=script-src 'self'"]) {
    const page = await open(`/index.html${query}`);
    // The debugger's own code is exempt from the policy, but not what it leaves for a timer.
    const fib = async () => {
      await new Promise((resolve) => setTimeout(resolve));
      return [new blade.Blade().run('def f(n) { return n < 2 ? n : f(n - 1) + f(n - 2) }\nf(20)'), evaluations > 0];
    };
    results.push(await page.evaluate(fib));
  }
  expect(results).toEqual([
    [6765, true],
    [6765, false],
  ]);
});

test('MD4 and Whirlpool work where a content security policy forbids WebAssembly', async () => {
  const page = await open("/index.html?csp=script-src 'self'");
  const digests = async () => {
    await new Promise((resolve) => setTimeout(resolve));
    return new blade.Blade().run("import hash\nhash.md4('abc')[,8] + hash.whirlpool('abc')[,8]");
  };
  expect(await page.evaluate(digests)).toBe('a448017a4e2448a4');
});

test('Whirlpool goes on in WebAssembly where Node would turn to OpenSSL', async () => {
  const page = await open('/index.html');
  const digest = () => new blade.Blade().run('import hash\nhash.whirlpool(bytes(1048576))[,16]');
  expect(await page.evaluate(digest)).toBe('6a4afaf2c6256d54');
});

test('a script reaches exposed parts of the page, waits for fetch, and prints to the console', async () => {
  const page = await open('/index.html');
  const lines: string[] = [];
  page.on('console', (message) => lines.push(message.text()));
  await page.evaluate(`(async () => {
    const instance = new blade.Blade();
    instance.set('document', blade.expose(document, ['title']));
    instance.set('load', async (name) => (await fetch(name)).status);
    await instance.runAsync("document.title = 'got ' + ['main.js'].map(load)[0]; print('a', ''); echo 'b'");
  })()`);
  expect(await page.title()).toBe('got 200');
  expect(lines.join('\n')).toContain('a b');
});
