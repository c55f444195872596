import { expect, test } from '@jest/globals';
import { complaint, output } from '../support/evaluate';

const SAMPLES = `{nothing: nil, whole: 1, half: 0.5, yes: true, letter: '😀', word: 'ab', raw: bytes(1), items: [],
  entries: {}, fn: print, kind: Exception, error: Exception('x'), disk: file('absent')}`;

test.each([
  ['int', 'whole'],
  ['number', 'whole half'],
  ['bool', 'yes'],
  ['char', 'letter'],
  ['string', 'letter word'],
  ['bytes', 'raw'],
  ['list', 'items'],
  ['dict', 'entries'],
  ['function', 'fn'],
  ['is_a_class', 'kind'],
  ['callable', 'fn kind'],
  ['file', 'disk'],
  ['iterable', 'letter word raw items entries'],
  ['object', 'letter word raw items entries fn kind error disk'],
])('%s holds for: %s', (name, wanted) => {
  const code = `import types; var samples = ${SAMPLES}; echo ' '.join(samples.filter(@(v) => types.${name}(v)).keys())`;
  expect(output(code)).toBe(wanted);
});

test.each([
  ["['0', '9', 'a', '٣', ''].map(types.digit)", '[true, true, false, false, false]'],
  ["['a', 'Z', '_', '1', ''].map(types.alpha)", '[true, true, false, false, false]'],
  ["[types.instance(1, Exception), types.instance(Exception('x'), TypeError)]", '[false, false]'],
  ['types.Convert(Seven()).to_number()', '7'],
])('%s', (code, wanted) => {
  expect(output(`import types; class Seven { @to_number() { return 7 } }; echo ${code}`)).toBe(wanted);
});

test.each([
  ['types.digit(7)', 'ValueError: char expected'],
  ["types.alpha('ab')", 'ValueError: char expected'],
  ['types.instance(1, 2)', 'ValueError: class expected'],
])('%s raises', (code, wanted) => expect(complaint(`import types; ${code}`)).toBe(wanted));
