import { expect, test } from '@jest/globals';
import { complaint, evaluate, output } from '../support/evaluate';

test.each([
  ['', ''],
  ['f', 'Zg=='],
  ['fo', 'Zm8='],
  ['foo', 'Zm9v'],
  ['foob', 'Zm9vYg=='],
  ['fooba', 'Zm9vYmE='],
  ['foobar', 'Zm9vYmFy'],
])('RFC 4648: %j is %j', (plain, encoded) => {
  const code =
    'import base64\n[base64.encode(plain.to_bytes()), base64.encode(plain), base64.decode(encoded).to_string()]';
  expect(evaluate(code, { plain, encoded })).toEqual([encoded, encoded, plain]);
});

test('every byte survives, also in bytes that have grown', () => {
  const code = `import base64
    var data = bytes(0)
    for byte in 0..257 data.append(byte % 256)
    echo [base64.decode(base64.encode(data)) == data, base64.encode(bytes([251, 255]))]`;
  expect(output(code)).toBe('[true, +/8=]');
});

test.each(['Zg', 'Zg=', 'Z===', 'Zg=a', 'Zg==Zg==', 'Zm9\n', '-_8=', 'Zm9é'])('%j decodes to nil', (text) => {
  expect(evaluate('import base64\nbase64.decode(text)', { text })).toBeNull();
});

test('other types are refused', () => {
  expect(complaint('import base64\nbase64.encode([1])')).toMatch(/as string or bytes, list given$/);
});
