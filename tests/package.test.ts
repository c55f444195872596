// The package as a user gets it. It is packed from a copy of the sources, since other tests are running dist/.

import { beforeAll, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { execute, NODE, ROOT } from './support/command';
import { scratch } from './support/scratch';

const PROGRAM = `
import { Blade, BladeError, expose, type BladeOptions, type BladeValue, type Script, type SpawnedBlade } from 'blade-ts';

declare const console: { log(text: string): void };

function misuses(blade: Blade, error: BladeError): unknown[] {
  return [
    // @ts-expect-error There is no such permission.
    new Blade({ allow: ['everything'] }),
    // @ts-expect-error Only a spawned instance has a memory limit.
    new Blade({ memoryLimitMb: 64 }),
    // @ts-expect-error A result is unknown until the caller says what it is.
    blade.run('1').toFixed(),
    // @ts-expect-error Internals are hidden.
    Blade.engineOf(blade),
    // @ts-expect-error Internals are hidden.
    error.diagnostic,
    // @ts-expect-error The object has no such member.
    expose({ price: 1 }, ['cost']),
  ];
}

async function main(): Promise<void> {
  const log: unknown[] = [misuses.length];
  const options: BladeOptions = { stdout: (text) => log.push(text), timeLimitMs: 60000, allow: ['files'] };
  using blade = new Blade(options);
  blade.set('rate', (country: string) => country.length);
  const script: Script = blade.compile('def total(order) { return order.price * rate(order.country) }');
  blade.run(script);
  log.push(blade.call<number>('total', { price: 10, country: 'NG' }).toFixed(1), blade.run('echo 1; [1, {a: nil}]'));
  blade.set('shop', expose({ stock: async () => 4 }, ['stock']));
  const shelf = await blade.runAsync<BladeValue>('class Shelf { Shelf() { self.n = shop.stock() } }; Shelf()');
  log.push(shelf.get<number>('n'));

  await using apart: SpawnedBlade = await Blade.spawn({ memoryLimitMb: 128 });
  await apart.set('rate', async () => 3);
  await apart.run(script);
  log.push(await apart.call('total', { price: 10, country: 'NG' }));
  await apart.run('\\n1 + nil').catch((error: unknown) => error instanceof BladeError && log.push(error.line));
  console.log(JSON.stringify(log));
}

void main();
`;

const compilerOptions = { strict: true, module: 'nodenext', target: 'es2020', lib: ['es2020'], types: [] };
const project = scratch({
  'by-import.mts': PROGRAM,
  'by-require.cts': PROGRAM,
  'tsconfig.json': JSON.stringify({ compilerOptions }),
  'hello.b': "echo 'hello'",
});
const installed = path.join(project, 'node_modules/blade-ts');

async function outputOf(program: string, args: string[], cwd = project) {
  const { stdout, stderr, status } = await execute(program, args, { cwd });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

beforeAll(async () => {
  const copy = scratch();
  for (const name of ['package.json', 'tsconfig.json', 'LICENSE', '.gitignore', 'src', 'scripts', 'docs', 'examples'])
    fs.cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'));
  const packed = await outputOf('npm', ['pack', '--offline', '--silent', '--no-update-notifier'], copy);
  // Unpacked and not installed, which would fetch koffi. So this also shows that none of it needs native code.
  fs.mkdirSync(installed, { recursive: true });
  await outputOf('tar', ['xzf', path.join(copy, packed.trim()), '--strip-components=1'], installed);
}, 120_000);

test("a strict TypeScript program compiles without Node's types, and runs by import and by require", async () => {
  await outputOf(NODE, [path.join(ROOT, 'node_modules/typescript/bin/tsc')]);
  for (const file of ['by-import.mjs', 'by-require.cjs'])
    expect(JSON.parse(await outputOf(NODE, [file]))).toEqual([2, '1\n', '20.0', [1, { a: null }], 4, 30, 2]);
});

test('the command is executable', async () => {
  const { bin } = JSON.parse(fs.readFileSync(path.join(installed, 'package.json'), 'utf8'));
  expect(await outputOf(path.join(installed, bin.blade), ['hello.b'])).toBe('hello\n');
});

test('the licences of the bundled code come with it', () => {
  const licences = fs.readFileSync(path.join(installed, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
  expect(licences).toMatch(/^chevrotain [\d.]+ \(Apache-2\.0\)$.*Apache License/ms);
});
