// The programs of the conformance tests, with random damage.

import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/command';
import type { Random } from './random';

const FOLDER = path.join(ROOT, 'tests/conformance/language');
export const SOURCES = fs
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

export function mutate(random: Random, text: string) {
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

export const damaged = (random: Random) =>
  random.several(1, 3, () => 0).reduce((text: string) => mutate(random, text), random.pick(SOURCES));
