import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/command';
import { expectFaithfulFormatting, parses } from '../support/formatting';
import { randomProgram } from './programs';
import { runs, type Random } from './random';
import { respace } from './respacing';

const FOLDER = path.join(ROOT, 'tests/conformance/language');
const SOURCES = fs
  .readdirSync(FOLDER)
  .filter((name) => name.endsWith('.b'))
  .map((name) => fs.readFileSync(path.join(FOLDER, name), 'utf8'))
  .filter(parses);

/** Scraps of code, whose rare valid mixtures find the places where a line break or a semicolon matters. */
const SCRAPS = [
  ...'a|b|1|-|+|!|..|.|(a)|[a]|[,1]|{a}|{}|{|}|(|)|,|++|=|~=|? a :|@|@(a)|=>|as e|else|if a|while a|do'.split('|'),
  ...'iter;;|for a in b|catch {}|return|var a|import a|import .a.b|assert a|parent|def f() {}|class A {}'.split('|'),
  ...['using a { when 1', 'default', "'${a}'", ';', ';', '\n', '\n', '\n', '# c\n', '/* d */', '/* e\n*/'],
];

/** Gives the share of the programs that parsed. */
function formatEach(count: number, make: (random: Random) => string) {
  let [made, valid] = [0, 0];
  for (const random of runs(count)) {
    const text = make(random);
    made++;
    if (!parses(text)) continue;
    valid++;
    expectFaithfulFormatting(text);
  }
  return valid / made;
}

const densityOf = (random: Random) => random.pick([0, 3, 15, 60]);

test('generated programs keep their bytecode and comments, however they are spaced', () => {
  expect(formatEach(10, (random) => respace(random, randomProgram(random), densityOf(random)))).toBeGreaterThan(0.8);
}, 3_600_000);

test('so do the cases of the language', () => {
  expect(formatEach(120, (random) => respace(random, random.pick(SOURCES), densityOf(random)))).toBeGreaterThan(0.8);
}, 3_600_000);

test('so does whatever parses of scraps put together', () => {
  expect(formatEach(4000, (random) => random.several(2, 8, () => random.pick(SCRAPS)).join(' '))).toBeGreaterThan(0.01);
}, 3_600_000);
