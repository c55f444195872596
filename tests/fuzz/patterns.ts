// Random patterns over a few characters, so that random texts often match them.

import type { Random } from './random';

const CHARACTERS = ['a', 'a', 'b', 'b', 'c', '.', '[ab]', '[^a]', '\\w', '\\s', 'A', '\\n', 'é', '😀', '\\p{L}'];
const ANCHORS = ['^', '$', '\\b', '\\B', '\\z', '\\K', '\\G'];
const VERBS = ['(*PRUNE)', '(*SKIP)', '(*THEN)', '(*COMMIT)', '(*ACCEPT)', '(*F)'];
const QUANTIFIERS = ['*', '+', '?', '*', '+', '?', '{2}', '{0,2}', '{1,3}', '{2,}'];

export function randomPattern(random: Random) {
  let groups = 0;
  const someGroup = () => 1 + random.below(groups);

  function atom(depth: number): string {
    if (depth === 0 || random.chance(45)) return random.pick(CHARACTERS);
    const [inner, branches] = [() => choice(depth - 1), () => `${sequence(depth - 1)}|${sequence(depth - 1)}`];
    if (groups > 0 && random.chance(15)) {
      return random.either(
        () => `\\${someGroup()}`,
        () => `(?(${someGroup()})${branches()})`,
      );
    }
    return random.either(
      () => (groups++, `(${inner()})`),
      () => `(?:${inner()})`,
      () => `(?${random.pick([':', '>', '=', '!'])}${inner()})`,
      () => `(?<${random.pick(['=', '!'])}${random.pick(['a', 'ab|c', '(b)', '^'])})`,
    );
  }

  function piece(depth: number) {
    if (random.chance(8)) return random.pick(random.chance(25) ? VERBS : ANCHORS);
    return atom(depth) + (random.chance(40) ? random.pick(QUANTIFIERS) + random.pick(['', '', '', '?', '+']) : '');
  }

  const sequence = (depth: number) => random.several(0, 3, () => piece(depth)).join('');
  const choice = (depth: number) => random.several(1, random.chance(33) ? 3 : 1, () => sequence(depth)).join('|');
  return choice(1 + random.below(3));
}

export const randomText = (random: Random) =>
  random.several(0, 7, () => random.pick(['a', 'a', 'a', 'b', 'b', 'c', ' ', '\n', 'A', 'é', '😀'])).join('');
