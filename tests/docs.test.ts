// A sample of Blade that is followed by a block of text must print that text. Every other must at least compile.

import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { Blade } from '../src';
import { blade, ROOT } from './support/command';
import { scratch } from './support/scratch';

const PAGES = [
  'README.md',
  ...fs.readdirSync(path.join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];
const SAMPLE = /^```blade\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;

describe.each(PAGES)('%s', (page) => {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  const samples = Array.from(text.matchAll(SAMPLE), ([, code, printed]) => ({
    code,
    printed: printed as string | undefined,
  }));
  // A sample that starts with `# name.b` is a module for the others.
  const modules = Object.fromEntries(
    samples.flatMap(
      ({ code }) =>
        /^# (\w+\.b)\n/
          .exec(code)
          ?.slice(1)
          .map((name) => [name, code]) ?? [],
    ),
  );

  for (const { code, printed } of samples) {
    test.concurrent(code.split('\n', 2).join(' '), async () => {
      expect(() => new Blade().compile(code)).not.toThrow();
      if (printed === undefined) return;
      const cwd = scratch({ ...modules, 'main.b': code });
      const { stdout, stderr } = await blade(['main.b'], { cwd });
      expect((stdout + stderr).replaceAll(`${cwd}/`, '')).toBe(printed);
    });
  }

  test('has no broken links', () => {
    const targets = Array.from(
      text.replace(/^```[^]*?^```|`.*?`/gm, '').matchAll(/\]\((?!https?:|#)([^)#]+)/g),
      ([, target]) => target,
    );
    expect(targets.filter((target) => !fs.existsSync(path.join(ROOT, path.dirname(page), target)))).toEqual([]);
  });
});
