// Which hits of a breakpoint count: `5` is the fifth, `>= 5` all from there on, and `% 5` every fifth.

const TESTS: Readonly<Record<string, (hits: number, bound: number) => boolean>> = {
  '>=': (hits, bound) => hits >= bound,
  '>': (hits, bound) => hits > bound,
  '<=': (hits, bound) => hits <= bound,
  '<': (hits, bound) => hits < bound,
  '%': (hits, bound) => hits % bound === 0,
  '==': (hits, bound) => hits === bound,
};

/** `undefined` if the text is none. */
export function parseHitCondition(text: string): ((hits: number) => boolean) | undefined {
  const found = /^(?<sign>[<>]=?|%|==|)\s*(?<bound>\d+)$/.exec(text.trim())?.groups;
  if (found === undefined) return undefined;
  const [test, bound] = [TESTS[found.sign || '=='], Number(found.bound)];
  return (hits) => test(hits, bound);
}
