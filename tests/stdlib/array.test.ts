import { describe, expect, test } from '@jest/globals';
import { ON_WORKERS, script } from '../support/command';
import { complaint, evaluate, outputOfBothTiers } from '../support/evaluate';

const PRELUDE = 'import array { * }\nimport json\n';
const run = (code: string, variables = {}) => evaluate(PRELUDE + code, variables);

describe.each([
  ['Int16Array', Int16Array, [-32768, 32767, 1]],
  ['UInt16Array', Uint16Array, [65535, 0, 1]],
  ['Int32Array', Int32Array, [-(2 ** 31), 2 ** 31 - 1, 1]],
  ['UInt32Array', Uint32Array, [2 ** 32 - 1, 0, 1]],
  ['Int64Array', BigInt64Array, [-(2 ** 63), 2 ** 53 - 1, -1]],
  ['UInt64Array', BigUint64Array, [2 ** 63, 0, 1]],
  ['FloatArray', Float32Array, [-1.5, 0, Infinity]],
  ['DoubleArray', Float64Array, [-0.1, 0, Number.MAX_VALUE]],
] as const)('%s', (name, Typed, values) => {
  test('is laid out as the machine does', () => {
    const typed = new Typed(values.length);
    Object.assign(typed, name.includes('64') ? values.map(BigInt) : values);
    expect([...(run(`${name}(values).to_bytes()`, { values }) as Uint8Array)]).toEqual([
      ...new Uint8Array(typed.buffer),
    ]);
  });

  test('gives back what is appended', () => {
    const code = `var a = ${name}(0)
      for value in values a.append(value)
      var results = [a.to_list(), a.reverse().to_list(), a.bytes_length(), a.pop(), a.length()]
      results`;
    const size = 3 * Typed.BYTES_PER_ELEMENT;
    expect(run(code, { values })).toEqual([values, values.toReversed(), size, values[2], 2]);
  });

  test('has a submodule', () => {
    const file = name.replace('Array', '').toLowerCase();
    expect(evaluate(`import array.${file} { ${name} }\n${name}(2).length()`)).toBe(2);
  });
});

test.each([
  ['Int16Array([70000, -1.9]).to_list()', [4464, -1]],
  ['UInt32Array([-1]).first()', 2 ** 32 - 1],
  ['Int64Array([INT64_MAX]).to_bytes().to_list().filter(@(byte) => byte != 255)', [127]],
  ['var a = UInt64Array([UINT64_MAX]); a.append(UINT64_MAX); a.to_list()', [2 ** 64, 2 ** 64]],
  ['FloatArray([9.6]).first()', Math.fround(9.6)],
  ['var a = Int16Array([]); [a.first(), a.last(), a.pop(), a.get(0)]', [null, null, null, null]],
  ['var a = Int16Array([1, 2]); [a.set(-1, 9), a.get(-2), a.last()]', [9, 1, 9]],
  ['var a = Int16Array([1, 2]); a.pop(); a.set(2, 3); a.to_list()', [1, 0, 3]],
  ['var a = Int16Array([1]); a.clone().set(0, 2); a.to_bytes()[0] = 3; a.first()', 1],
  ['json.encode({a: Int32Array([1, -2])})', '{"a":[1,-2]}'],
  ['[INT16_MIN, UINT32_MAX, INT64_MAX, DOUBLE_MIN]', [-32768, 2 ** 32 - 1, 2 ** 63, 2.2250738585072014e-308]],
])('%s', (code, expected) => {
  expect(run(code)).toEqual(expected);
});

test('a loop visits every item, and none of an empty array', () => {
  const code = `${PRELUDE}for i, x in Int16Array([-5, 0]) echo [i, x]\nfor x in Int16Array(0) echo x`;
  expect(outputOfBothTiers(code)).toBe('[0, -5]\n[1, 0]');
});

test('a subclass can be a new type, or change how items are read', () => {
  const code = `${PRELUDE}class Shorts < Array {
      var _bit_size = 2
      var _data_type = 'n'
      Shorts(data) { self._data = data }
      get(index) { return parent.get(index) + 0.5 }
    }
    for x in Shorts(bytes([1, 0, 0, 2])) echo x`;
  expect(outputOfBothTiers(code)).toBe('256.5\n2.5');
});

test("a thread's writes are seen", async () => {
  const code = `${PRELUDE}import thread
    var a = Int32Array([1, 2])
    thread.start(@{ a.set(0, -1); a.pop(); a.append(70000); a.extend(a) }).await()
    echo a.to_list()`;
  expect((await script(code, { env: ON_WORKERS })).stdout).toBe('[-1, 70000, -1, 70000]\n');
});

test.each([
  ["Int16Array('1')", 'TypeError: number or list expected, string given'],
  ['Int16Array(-1)', 'ValueError: the length of an array must be a whole number, not -1'],
  ['Int16Array([nil])', 'ValueError: invalid Int16Array value'],
  ['Int64Array([1 / 0])', 'ValueError: an array of integers cannot hold inf'],
  ['Int16Array(0).append(32768)', 'ValueError: value out of int16 range'],
  ['Int64Array(0).append(2 ** 63 + 2048)', 'ValueError: value out of int64 range'],
  ['UInt64Array(0).append(2 ** 64 + 4096)', 'ValueError: value out of uint64 range'],
  ['UInt16Array(0).append(-1)', 'ValueError: value out of uint16 range'],
  ['FloatArray(0).append(-1.0e+39)', 'ValueError: value out of float range'],
  ['Int16Array(0).append(0.5)', 'TypeError: integer expected'],
  ["Int16Array(1).set(0, 'a')", 'ArgumentError: Int16Array stores integer values'],
  ["Int16Array(1).get('a')", 'ArgumentError: Arrays are numerically indexed'],
  ['Int16Array(1).get(-2)', 'RangeError: array index -2 out of range'],
  ['Int16Array(1).set(0.5, 1)', 'RangeError: array index 0.5 out of range'],
  ['Int16Array(1).set(2 ** 40, 1)', 'RangeError: a bytes object may have at most 2147483647 bytes'],
  ['Int16Array(1).extend(Int32Array(1))', 'TypeError: instance of Int16Array expected'],
  ['Array().length()', 'TypeError: Array needs bytes in _data, and the struct code of a number in _data_type'],
])('%s is refused', (code, message) => {
  expect(complaint(PRELUDE + code)).toBe(message);
});
