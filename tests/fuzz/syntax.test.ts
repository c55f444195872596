import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { Blade, BladeError } from '../../src';
import { ROOT } from '../support/command';
import { runs, type Random } from './random';

const FOLDER = path.join(ROOT, 'tests/conformance/language');
const SOURCES = fs
  .readdirSync(FOLDER)
  .filter((name) => name.endsWith('.b'))
  .map((name) => fs.readFileSync(path.join(FOLDER, name), 'utf8').replace(/^#[>:].*\n/gm, ''));

const PIECES = [
  ...`{ } ( ) [ ] ' " \${ /* */ # @ . .. ... , ; : ? = => ++ < > \\ 0x 1. 1e é \u00a0 \0 \ud800 😀 _`.split(' '),
  ...'class def var if else for in iter while do using when default catch as return break self parent static import'.split(
    ' ',
  ),
  '\n',
  '\r',
];

function mutate(random: Random, text: string) {
  const words = text.match(/\w+|\s+|[^]/g) ?? [];
  const at = random.below(words.length + 1);
  random.either(
    () => words.splice(at, 1 + random.below(3)),
    () => words.splice(at, 0, ` ${random.pick(PIECES)} `),
    () => words.splice(at, 1, random.pick(PIECES)),
    () => words.splice(at, 0, ...words.slice(random.below(words.length + 1)).slice(0, 6)),
    () => words.splice(at),
  );
  return words.join('');
}

test('damaged source gives a program or a located syntax error in plain words', () => {
  const blade = new Blade();
  for (const random of runs(4000)) {
    const code = random.several(1, 3, () => 0).reduce((text: string) => mutate(random, text), random.pick(SOURCES));
    try {
      blade.compile(code).disassemble();
    } catch (error) {
      if (!(error instanceof BladeError)) throw error;
      const { type, message, line = 0, column = 0 } = error;
      const isLocated = line >= 1 && line <= code.split(/\r\n?|\n/).length && column >= 1;
      const isPlain = message !== '' && !/Expecting|undefined|-->|something else|NaN/.test(message);
      if (type !== 'SyntaxError' || !isLocated || !isPlain)
        expect(`${error.format()}\n${code}`).toBe('a good syntax error');
    }
  }
}, 3_600_000);
