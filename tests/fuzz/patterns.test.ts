import { expect, test } from '@jest/globals';
import { Backtracker } from '../../src/stdlib/core/regex/backtracker';
import { Pattern } from '../../src/stdlib/core/regex/pattern';
import { parsePattern } from '../../src/stdlib/core/regex/syntax/parser';
import { randomPattern, randomText } from './patterns';
import { runs } from './random';

test("V8, the tree walker and both of the backtracker's programs find the same in random patterns", () => {
  let matched = 0;
  for (const random of runs(1500)) {
    const [source, modifiers] = [randomPattern(random), random.pick(['', 'i', 'm', 's', 'U', 'u'])];
    const tree = parsePattern(source, modifiers);
    const compiled = new Pattern(source, modifiers);
    // Use makes it leave the tree walker behind.
    for (let use = 0; use < 600; use++) compiled.search('', 0);
    const matchers = [
      compiled,
      new Pattern(source, modifiers),
      new Backtracker(tree),
      new Backtracker(tree, -Infinity),
    ];
    for (const text of random.several(4, 4, () => randomText(random))) {
      const [usual, ...others] = matchers.map((matcher) => {
        const match = matcher.search(text, 0);
        return JSON.stringify({ source, modifiers, text, at: match?.index, groups: match });
      });
      expect(others).toEqual([usual, usual, usual]);
      const all: string[] = [];
      compiled.each(text, 0, (match) => all.push(match[0]));
      const expression = compiled.expressionForAll(text);
      if (expression) expect([source, ...(text.match(expression) ?? [])]).toEqual([source, ...all]);
      if (!usual.endsWith('null}')) matched++;
    }
  }
  expect(matched).toBeGreaterThan(1000);
});
