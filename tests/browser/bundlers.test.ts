// A host's program through the bundlers, with no configuration.

import { beforeAll, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync, type BuildOptions } from 'esbuild';
import { browsing } from '../support/browser';
import { execute, NODE, ROOT } from '../support/command';
import { scratch } from '../support/scratch';

const PORTABLE = `import { Blade, expose } from 'blade-ts';
  const blade = new Blade({ timeLimitMs: 30000 });
  blade.set('store', expose({ get: async (key) => key.length }));
  const result = blade.runAsync("import hash\\nimport json\\njson.encode([store.get('ab'), hash.md5('').match('/^.../')[0]])");`;
const RESULT = '[2,"d41"]';

const project = scratch({
  'package.json': '{}',
  'portable.js': `${PORTABLE} result.then(console.log);`,
  'system.js': `import { Blade } from 'blade-ts';
    const attempt = async (action) => console.log(await action().catch((error) => error.message));
    const run = (code) => attempt(async () => new Blade({ allow: ['threads'] }).run(code));
    run('import thread\\nvar n = 0\\nthread.start(@{ n = 7 }).await()\\nn')
      .then(() => run("import sqlite\\nsqlite.open().fetch('select 8 as n')[0].n"))
      .then(() => attempt(async () => (await Blade.spawn()).run('9')));`,
  'page.js': `${PORTABLE} result.then((text) => (document.title = text));`,
  'index.html': '<!doctype html><script type="module" src="/page.js"></script>',
  'esbuild.html': '<!doctype html><script src="/out/page.js"></script>',
});
const open = browsing(project);

beforeAll(() => {
  const installed = path.join(project, 'node_modules/blade-ts');
  for (const name of ['package.json', 'dist'])
    fs.cpSync(path.join(ROOT, name), path.join(installed, name), { recursive: true });
  fs.symlinkSync(path.join(ROOT, 'node_modules/koffi'), path.join(project, 'node_modules/koffi'));
});

function bundle(entry: string, outfile: string, options: BuildOptions) {
  const { warnings } = buildSync({ absWorkingDir: project, entryPoints: [entry], bundle: true, outfile, ...options });
  expect(warnings).toEqual([]);
  return path.resolve(project, outfile);
}

const printed = async (file: string, cwd: string) => {
  const { stdout, stderr } = await execute(NODE, [file], { cwd });
  return stdout + stderr;
};

test.each([
  ['esm', 'mjs', undefined],
  ['cjs', 'cjs', undefined],
  // As a bundler that does not know the condition `module`.
  ['esm', 'mjs', []],
] as [BuildOptions['format'], string, string[]?][])(
  'esbuild for Node, as %s (.%s, %j)',
  async (format, extension, conditions) => {
    const options = { platform: 'node', format, conditions } as const;
    const elsewhere = scratch();
    expect(await printed(bundle('portable.js', `${elsewhere}/a.${extension}`, options), elsewhere)).toBe(`${RESULT}\n`);
    expect(await printed(bundle('system.js', `out/b.${extension}`, options), project)).toBe('7\n8\n9\n');
    expect((await printed(bundle('system.js', `${elsewhere}/b.${extension}`, options), elsewhere)).split('\n')).toEqual(
      [
        expect.stringMatching(/needs the (file dist\/thread.js of the blade-ts package|npm package koffi)/),
        expect.stringContaining('needs the npm package koffi'),
        expect.stringContaining('must be installed beside the bundle'),
        '',
      ],
    );
  },
);

async function titleOf(address: string) {
  const page = await open(address);
  await page.waitForFunction("document.title !== ''");
  return page.title();
}

test('esbuild for a browser', async () => {
  bundle('page.js', 'out/page.js', { minify: true });
  expect(await titleOf('/esbuild.html')).toBe(RESULT);
});

test('Vite', async () => {
  const vite = path.join(ROOT, 'node_modules/vite/bin/vite.js');
  const { status, stdout, stderr } = await execute(NODE, [vite, 'build', '--base=./'], { cwd: project });
  expect([status, stdout + stderr]).toEqual([0, expect.not.stringMatching(/externalized|eval/)]);
  expect(await titleOf('/dist/index.html')).toBe(RESULT);
});

test('without a bundler, import and require give the same classes', async () => {
  const code =
    "import('blade-ts').then((api) => console.log(api.Blade === require('blade-ts').Blade, api.default.Blade.name))";
  expect((await execute(NODE, ['-e', code], { cwd: project })).stdout).toBe('true Blade\n');
});
