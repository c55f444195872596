import { beforeAll, expect, test } from '@jest/globals';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { browsing } from '../support/browser';
import { blade, execute, NODE, ROOT } from '../support/command';
import { scratch } from '../support/scratch';

const folder = scratch();
beforeAll(async () => expect((await execute(NODE, [path.join(ROOT, 'playground/build.mjs'), folder])).status).toBe(0));
const open = browsing(folder);

const statusIs = (page: Page, text: RegExp | string) => page.locator('#status', { hasText: text }).waitFor();
const write = (page: Page, code: string) => page.getByLabel('Program').fill(code);
const output = (page: Page) => page.locator('#output').textContent();

async function run(page: Page, ending: RegExp | string = 'Finished') {
  await page.click('#run');
  await statusIs(page, ending);
  return output(page);
}

test('from a file, every example prints what the command does', async () => {
  const page = await open(`file://${folder}/index.html`);
  const names = await page.locator('#examples option:not([hidden])').allTextContents();
  expect(names.length).toBeGreaterThan(3);
  for (const name of names) {
    await page.selectOption('#examples', { label: name });
    expect(await run(page)).toBe((await blade([`examples/${name}`], { cwd: ROOT })).stdout);
  }
});

test('output comes while the program runs, and Stop ends even a flood of it', async () => {
  const page = await open('/index.html');
  for (const [code, sign] of [
    ["echo 'begun'\nwhile true {}", 'begun'],
    ["while true { echo 'more' }", 'earlier output is not shown'],
  ]) {
    await write(page, code);
    await page.keyboard.press('Control+Enter');
    await page.locator('#output', { hasText: sign }).waitFor();
    await page.click('#stop');
    await statusIs(page, 'Stopped');
  }
  await write(page, 'for n in 0..100000 { echo n }');
  expect(await run(page)).toMatch(/\n99998\n99999\n$/);
});

test('output stays text, and input is read', async () => {
  const page = await open('/index.html');
  const markup = '<img src=x onerror="document.title=1"></pre><b>';
  await page.getByText('Standard input').click();
  await page.fill('#input', markup);
  await write(page, 'import io\nvar line = io.readline()\necho line\nraise Exception(line)');
  expect(await run(page, 'Failed')).toContain(`${markup}\nUnhandled Exception: ${markup}`);
  expect(await page.locator('#output :not(span)').count()).toBe(0);
});

test('errors are marked in the source: of syntax while typing, and others after a run', async () => {
  const page = await open('/index.html');
  const marked = page.locator('.cm-lintRange-error');
  await write(page, "echo '😀' + 1 oops");
  expect(await marked.textContent()).toBe('oops');
  await write(page, 'var total = 1\necho totl');
  await marked.waitFor({ state: 'detached' });
  expect(await run(page, 'Failed')).toContain('main.b:2');
  expect(await marked.textContent()).toBe('totl');
});

test('a link holds the program, and a damaged one says so', async () => {
  const page = await open('/index.html');
  await write(page, "echo 'Ẹ káàbọ̀ #&%+ 😀'");
  await page.click('#share');
  await statusIs(page, 'Link copied');
  const link = await page.evaluate<string>('navigator.clipboard.readText()');
  const visitor = await open(link);
  await visitor.getByText('káàbọ̀').waitFor();
  expect(await output(visitor)).toBe('');
  expect(await run(visitor)).toBe('Ẹ káàbọ̀ #&%+ 😀\n');
  await statusIs(await open(link.slice(0, -5)), 'damaged');
});
