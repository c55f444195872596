import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { execute, NODE, ROOT } from '../support/command';

const page = ['README.md', 'docs/embedding.md'].map((name) => fs.readFileSync(path.join(ROOT, name), 'utf8')).join('');
const examples = Array.from(page.matchAll(/^```js\n(.*?)^```\n\n```text\n(.*?)^```$/gms), ([, code, stdout]) => ({
  code,
  stdout,
}));

test('each example of embedding shows its output', () => {
  expect(examples).toHaveLength(page.split('```js').length - 1);
});

// Inside the checkout, the package can import itself by name.
test.concurrent.each(examples)('example %# prints what the page says', async ({ code, stdout }) => {
  const outcome = await execute(NODE, ['--input-type=module', '-e', code], { cwd: ROOT });
  expect(outcome).toEqual({ stdout, stderr: '', status: 0 });
});

test('examples/embedding.mjs', async () => {
  const { stdout, stderr } = await execute(NODE, [path.join(ROOT, 'examples/embedding.mjs')]);
  expect([stderr, ...stdout.trimEnd().split('\n')]).toEqual([
    '',
    'bulk discount: 52',
    expect.stringMatching(/^misspelt: PropertyError on line 2: .*did you mean unit_price/),
    expect.stringMatching(/^nosy: AccessError on line 2: /),
    'endless: TimeLimit: the script ran past its time limit of 500 ms',
    'spawned: 52',
    'greedy: MemoryLimit: the script passed its memory limit of 32 MB',
  ]);
});
