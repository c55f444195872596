import { describe, expect, test } from '@jest/globals';
import { compareSync } from 'bcryptjs';
import { cBladeHash, saltOf } from '../../src/stdlib/bcrypt/hashes';
import { complaint, evaluate, failure } from '../support/evaluate';

const run = (code: string, variables = {}, options = {}) => evaluate(`import bcrypt\n${code}`, variables, options);
const BOTH = "[bcrypt.compare(password, hash), bcrypt.compare('x' + password, hash)]";

// Under a time limit the cipher is ours, and otherwise bcryptjs's.
describe.each([[{}], [{ timeLimitMs: 60_000 }]])('with %j', (options) => {
  test.each([
    // Python's bcrypt gives these.
    ['U*U', '$2a$05$CCCCCCCCCCCCCCCCCCCCC.E5YPO9kmyuRGyh0XouQYb4YMJKvyOeW'],
    ['U*U', '$2y$05$CCCCCCCCCCCCCCCCCCCCC.E5YPO9kmyuRGyh0XouQYb4YMJKvyOeW'],
    ['', '$2a$05$CCCCCCCCCCCCCCCCCCCCC.7uG0VCzI2bS7j6ymqJi9CdcdxiRTWNy'],
    ['pässword€😀', '$2b$04$Uobzqp24w6eyteexzY97YeTDglKNb5I1EqmzHOfE85qtwPcEzB5Ma'],
  ])('%j matches %s', (password, hash) => {
    expect(run(BOTH, { password, hash }, options)).toEqual([true, false]);
  });

  test('a hash is standard, and has a salt of its own', () => {
    const [first, second] = run("[bcrypt.hash('é', 4), bcrypt.hash('é', 0)]", {}, options) as string[];
    expect([compareSync('é', first), compareSync('é', second), second.slice(0, 7)]).toEqual([true, true, '$2a$04$']);
    expect(first).not.toBe(second);
  });

  test('only the first 72 bytes count', () => {
    const code = `var hash = bcrypt.hash('é' * 36 + 'a', 4)
      var tries = ['é' * 36, 'é' * 35 + 'è']
      tries.map(@(password) { return bcrypt.compare(password, hash) })`;
    expect(run(code, {}, options)).toEqual([true, false]);
  });
});

test('a password that is not UTF-8 is hashed as its bytes', () => {
  const hash = '$2b$04$bUf44B85gCqt2q.9lc56w.ApzTbKbyPhhpr193BTqDxg.EWDiHzYm';
  expect(run(`var password = bytes([255, 163]).to_string()\n${BOTH}`, { hash })).toEqual([true, false]);
});

describe("C Blade's hashes", () => {
  test.each([
    ['abc', '$2a$04$u6.22cPhd5gP7zqtTubWiOMvjqmPaDFnlkgRGBjdH.bDAWYVbQp1G'],
    ['pässword€😀', '$2a$04$8tW5zLtUwHAXcMAW66XiZ.S1BAigwq5llwUbb1ahuyBOoPlxKJsHK'],
    ['a'.repeat(80), '$2a$04$J3akwm7zv3vSn2ffg1TO3OPpNWV.NNr.uduhgFAGVHp7sy6/BVNY2'],
  ])('that of %j is not standard, but is accepted', (password, hash) => {
    expect(compareSync(password, hash)).toBe(false);
    expect(run(BOTH, { password, hash })).toEqual([true, false]);
  });

  test('are made under --compat, with salts that it can read', () => {
    for (const hash of run("([4] * 40).map(@(n) { return bcrypt.hash('abc', n) })", {}, { compat: true }) as string[]) {
      expect(hash).toBe(cBladeHash('abc', hash.slice(0, 29)));
      expect([...saltOf(hash)]).not.toContain(0);
    }
  });
});

test('the cost is 10 by default', () => {
  expect(run("[bcrypt.get_rounds(bcrypt.hash('')), bcrypt.DEFAULT_LOG2_ROUNDS]")).toEqual([10, 10]);
});

test('a negative cost stands for the default, as in C Blade', () => {
  expect(run("[bcrypt.get_rounds(bcrypt.hash('a', -1)), bcrypt.get_rounds(bcrypt.hash('a', 0))]")).toEqual([10, 4]);
});

test('text of another length is no match', () => {
  expect(run("bcrypt.compare('a', 'a')")).toBe(false);
});

test('a time limit ends a costly hash', () => {
  expect(failure("import bcrypt\nbcrypt.hash('a', 31)", { timeLimitMs: 100 }).type).toBe('TimeLimit');
});

test.each([
  ['hash(1)', 'TypeError: string expected in argument 1 (str)'],
  ["hash('a', 32)", 'ValueError: illegal number of rounds (4-31): 32'],
  ["hash('a', 4.5)", 'ValueError: illegal number of rounds (4-31): 4.5'],
  ["compare('a', nil)", 'TypeError: arguments must be string'],
  ["compare('a', 'x' * 60)", 'ValueError: invalid salt version: xx'],
  ["compare('a', '$2x$04$' + 'a' * 53)", 'ValueError: invalid salt revision: x$'],
  ["compare('a', '$2a$03$' + 'a' * 53)", 'ValueError: illegal number of rounds (4-31): 3'],
  [
    "compare('a', '$2a$04$' + '!' * 53)",
    'ValueError: invalid salt: expected two digits of rounds, $, and 22 of . / A-Z a-z 0-9',
  ],
  ["get_rounds('x')", 'ValueError: missing salt rounds'],
  ["get_salt('x')", 'ValueError: illegal hash length: 1 != 60'],
])('%s is refused', (call, message) => {
  expect(complaint(`import bcrypt\nbcrypt.${call}`)).toBe(message);
});
