import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { complaint, output } from '../support/evaluate';
import { bladeFunction, hex, SEEDED } from '../support/properties';

const IMPORT = 'import struct { * }\nvar data = bytes([1, 2, 3, 4, 5, 6, 7, 8])\n';
const shown = (code: string) => output(`${IMPORT}echo ${code}`);
const pack = bladeFunction<Uint8Array>('import struct\nstruct.pack_from');
const unpack = bladeFunction('import struct\nstruct.unpack');

describe('pack', () => {
  test.each([
    ['cC', 'fe'],
    ['sSv', 'feff'],
    ['n', 'fffe'],
    ['iIlLV', 'feffffff'],
    ['N', 'fffffffe'],
    ['qQP', 'feffffffffffffff'],
    ['J', 'fffffffffffffffe'],
    ['fg', '000020c0'],
    ['G', 'c0200000'],
    ['de', '00000000000004c0'],
    ['E', 'c004000000000000'],
  ])('the codes %s lay out -2.5', (codes, expected) => {
    for (const code of codes) expect(hex(pack(code, [-2.5]))).toBe(expected);
  });

  test.each([
    ["'a4A4Z4', 'é', 'b', 'cdefg'", '(c3 a9 0 0 62 20 20 20 63 64 65 0)'],
    ["'a*Z*a0a', 'a\\0b', 12, 'no', 'xyz'", '(61 0 62 31 32 0 78)'],
    ["'H*h*H3H', 'aBc', 'abc', '1234', '7'", '(ab c0 ba c 12 30 70)'],
    ["'Cx2CXC@6', 1, 2, 3", '(1 0 0 3 0 0)'],
    ["'N@2x', 0x01020304", '(1 2 0)'],
    ["'C*', bytes([1, 2]), bytes(0), [3, 4], 5", '(1 2 3 4 5)'],
    ["'Ca*C', bytes([1, 255, 3]), 4", '(1 ff 3 4)'],
    ["'C4', 257, true, '12', '0b11'", '(1 1 c 3)'],
    ["'C', 1, 2", '(1)'],
    ["''", '()'],
  ])('%s', (args, expected) => {
    expect(shown(`pack(${args})`)).toBe(expected);
  });
});

describe('unpack', () => {
  test.each([
    ["'C2', data", '{1: 1, 2: 2}'],
    ["'C/C', data", '{1: 2}'],
    ["'C2a/nb/C1c/C0d', data", '{a1: 1, a2: 2, b: 772, c: 5}'],
    ["'x/n*', data", '{1: 515, 2: 1029, 3: 1543}'],
    ["'x7/C*last', data", '{last1: 8}'],
    ["'x2/Ca/X2/Cb/@0/Cc', data", '{a: 3, b: 2, c: 1}'],
    ["'Ca/@2/Cb', data, 3", '{a: 4, b: 6}'],
    ["'H3high/h*low', data, 4", '{high: 050, low: 7080}'],
    ["'A5a/Z4z/a*rest', 'é \\0\\nb\\0cd😀'", '{a: é, z: b, rest: 😀}'],
    ["'A*/x*', '  '", '{1: }'],
    ["'Q', pack('q', -1)", '{1: 1.8446744073709552e+19}'],
  ])('%s', (args, expected) => {
    expect(shown(`unpack(${args})`)).toBe(expected);
  });

  test.each(['x5/Nsize', 'C9', 'a9', 'H17', 'x9', '@9'])('%s gives false, as the data is too short', (format) => {
    expect(shown(`unpack('${format}', data)`)).toBe('false');
  });

  test('keeps text that is not UTF-8, and leaves its data alone', () => {
    expect(shown("[unpack('a*', bytes([255, 0]))[1].to_bytes(), unpack('h', data), data[0]]")).toBe(
      '[(ff 0), {1: 1}, 1]',
    );
  });
});

test.each([
  ["pack('Cy', 1)", 'Type y: unknown format code (index 1 of the format)'],
  ["pack('CN2', 1, 2)", 'Type N: too few arguments (index 1 of the format)'],
  ["pack('a')", 'Type a: too few arguments (index 0 of the format)'],
  ["pack('C2', 1, nil)", 'Type C: value 2 must be a number, not nil (index 0 of the format)'],
  ["pack('d', 'ten')", "Type d: value 1 must be a number, not the string 'ten' (index 0 of the format)"],
  ["pack('q', 1 / 0)", 'Type q: inf is not an integer (index 0 of the format)'],
  ["pack('H*', '1g')", 'Type H: illegal hex digit at index 1 of the value (index 0 of the format)'],
  ["pack('H3', '1')", 'Type H: not enough hex digits: need 3, have 1 (index 0 of the format)'],
  ["pack('xX2')", 'Type X: cannot go back so far from offset 1 (index 1 of the format)'],
  ["unpack('C😀/y', data)", 'Type y: unknown format code (index 3 of the format)'],
  ["unpack('X', data, 2)", 'Type X: cannot go back so far from offset 2 (index 0 of the format)'],
  ["unpack('C', data, 9)", 'offset 9 is outside the data, which has 8 bytes'],
])('%s is refused', (code, message) => {
  expect(complaint(IMPORT + code)).toBe(`Exception: ${message}`);
});

test.each([
  "pack('x9999999999')",
  "pack('@' + '9' * 400)",
  "pack('a9999999999', '')",
  "unpack('C*', bytes(2 ** 24 + 1))",
])('%s is too large', (code) => {
  expect(complaint(IMPORT + code)).toMatch(/^RangeError: a .* may have at most/);
});

test('records of any fields survive a round trip', () => {
  const field = (codes: string, values: fc.Arbitrary<unknown>) =>
    fc.tuple(fc.constantFrom(...codes.split(' ')), values);
  const signed = (bits: number) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
  const unsigned = (bits: number) => fc.integer({ min: 0, max: 2 ** bits - 1 });
  const text = fc.string({ unit: 'grapheme', maxLength: 2 }).map((piece) => piece.trimEnd());
  const fields = fc.oneof(
    field('c', signed(8)),
    field('C', unsigned(8)),
    field('s', signed(16)),
    field('S n v', unsigned(16)),
    field('i l', signed(32)),
    field('I L N V', unsigned(32)),
    field('q', signed(53)),
    field('Q J P', unsigned(53)),
    field('f g G', fc.float()),
    field('d e E', fc.double()),
    field('A64 Z64', text),
    field('h5 H5', fc.stringMatching(/^[0-9a-f]{5}$/)),
  );
  const property = fc.property(fc.array(fields), (record) => {
    const packed = pack(
      record.map(([code]) => code).join(''),
      record.map(([, value]) => value),
    );
    const format = record.map(([code], index) => `${code}f${index}`).join('/');
    expect(unpack(format, packed)).toEqual(Object.fromEntries(record.map(([, value], index) => [`f${index}`, value])));
  });
  fc.assert(property, SEEDED);
});
