import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { createLexer } from '../src/lexer/tokenize';
import { Parser } from '../src/parser/parse';
import { ROOT } from './support/command';

test("the tokens and the grammar pass Chevrotain's checks, which start-up skips", () => {
  expect(createLexer({ validate: true }).lexerDefinitionErrors).toEqual([]);
  expect(() => new Parser({ validate: true })).not.toThrow();
});

/** Imports of types alone vanish when the code is built. */
function importsOf(file: string) {
  const statements = fs
    .readFileSync(file, 'utf8')
    .matchAll(/^(?:import|export) (?!type )(?:[^;']*from )?'(\.[^']*)';/gm);
  return Array.from(statements, ([, target]) => path.resolve(path.dirname(file), target)).flatMap((stem) =>
    [`${stem}.ts`, `${stem}/index.ts`].filter((candidate) => fs.existsSync(candidate)),
  );
}

test('no import leads back to its own file', () => {
  const source = path.join(ROOT, 'src');
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, chain: string[]) => {
    if (chain.includes(file))
      cycles.push([...chain.slice(chain.indexOf(file)), file].map((step) => path.relative(source, step)).join(' -> '));
    else if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...chain, file]);
    done.add(file);
  };
  for (const name of fs.readdirSync(source, { recursive: true, encoding: 'utf8' })) {
    if (name.endsWith('.ts')) visit(path.join(source, name), []);
  }
  expect(done.size).toBeGreaterThan(100);
  expect(cycles).toEqual([]);
});
