import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { createLexer } from '../src/lexer/tokenize';
import { saveLookahead } from '../src/parser/lookahead';
import { Parser } from '../src/parser/parse';
import { ROOT } from './support/command';

test("the tokens and the grammar pass Chevrotain's checks, which start-up skips", () => {
  // Those checks, which the product never runs, use a function that Node 20 lacks.
  Object.groupBy ??= (items, keyOf) =>
    [...items].reduce((groups, item) => ((groups[keyOf(item)] ??= []).push(item), groups), {});
  expect(createLexer({ validate: true, indexed: true }).lexerDefinitionErrors).toEqual([]);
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

test('a parser with the saved lookahead reads and refuses as an analysed one does', () => {
  const analysed = new Parser({ validate: false });
  const restored = new Parser({ validate: false, lookahead: JSON.parse(JSON.stringify(saveLookahead(analysed))) });
  const outcome = (parser: Parser, text: string) => {
    try {
      return parser.parse({ file: 'a.b', text });
    } catch (error) {
      return error;
    }
  };
  const folder = path.join(ROOT, 'examples');
  const programs = fs.readdirSync(folder).filter((name) => name.endsWith('.b'));
  expect(programs.length).toBeGreaterThan(3);
  for (const name of programs) {
    const text = fs.readFileSync(path.join(folder, name), 'utf8');
    for (let end = text.length; end > 0; end -= 97)
      expect(outcome(restored, text.slice(0, end))).toEqual(outcome(analysed, text.slice(0, end)));
  }
});
