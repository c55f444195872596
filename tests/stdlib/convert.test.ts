import { expect, test } from '@jest/globals';
import { complaint, output } from '../support/evaluate';

const IMPORT = 'import convert { * }\n';

test.each([
  ["hex_to_bytes('0102fF')", '(1 2 ff)'],
  ["hex_to_bytes('0xabc')", '(a bc)'],
  ["hex_to_bytes('')", '()'],
  ["bytes_to_hex(hex_to_bytes('000aff'))", '000aff'],
  ['decimal_to_hex(0)', '0'],
  ['decimal_to_hex(4660.7)', '1234'],
  ['decimal_to_hex(-9.5)', '-a'],
  ['decimal_to_hex(4660, 2)', '34'],
  ['decimal_to_hex(4660, 6)', '001234'],
  ['decimal_to_hex(2 ** 60)', '1000000000000000'],
  ["hex_to_decimal('-0xfF')", '-255'],
  ["hex_to_decimal('1fffffffffffff')", '9007199254740991'],
  ["hex_to_decimal('')", '0'],
  ["unicode_to_hex('😀')", '1f600'],
  ['unicode_to_hex(bytes([233]).to_string())', 'e9'],
  ['bytes_to_decimal(bytes([255, 2, 3, 4, 5]))', '1095250412549'],
  ['bytes_to_decimal(bytes(0))', '0'],
])('%s is %s', (code, expected) => {
  expect(output(`${IMPORT}echo ${code}`)).toBe(expected);
});

test.each([
  ["hex_to_bytes('0x1g')", "ValueError: invalid hexadecimal digit 'g' at index 3"],
  ["hex_to_decimal('-1😀')", "ValueError: invalid hexadecimal digit '😀' at index 2"],
  ['decimal_to_hex(1 / 0)', 'ValueError: inf has no hexadecimal form'],
  ['decimal_to_hex(1, 10 ** 10)', 'RangeError: a string may have at most 536870888 characters'],
  ["unicode_to_hex('ab')", 'ValueError: char expected, string given'],
])('%s is refused', (code, message) => {
  expect(complaint(IMPORT + code)).toBe(message);
});
