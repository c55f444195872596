import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { CHECKED, ON_WORKERS, script } from '../support/command';
import { complaint, failure, output, outputOfBothTiers } from '../support/evaluate';
import { bladeFunction, SEEDED } from '../support/properties';

const PRELUDE = 'import bigint { * }\nimport json\n';
const shown = (code: string, compat = false) =>
  output(`${PRELUDE}var x = ${code}\necho is_instance(x) ? x.toString() : x`, { compat });

test.each([
  ["bigint('-0x1F')", '-31'],
  ["bigint('0b101') + bigint('0c17') + bigint('0xff', 16)", '275'],
  ["bigint('0b1', 'hex')", '177'],
  ["bigint(' 1 000\\n000 ')", '1000000'],
  ["bigint('-0').isNeg()", 'false'],
  ['bigint()', '0'],
  ['bigint(-1.9)', '-1'],
  ['bigint(2 ** 53 - 1)', '9007199254740991'],
  ["bigint(0x1234, 'le')", '13330'],
  ["bigint('0012', 16, 'le')", '4608'],
  ["bigint('123', 16, 'le')", '8961'],
  ["bigint('9' * 200000).toString().length()", '200000'],
  ['bigint(2) ** 200', '1606938044258990275541962092341162602522202993782792835301376'],
  ['bigint(-1) ** (bigint(10) ** 30 + 1)', '-1'],
  ['bigint(0) - 5', '-5'],
  ['bigint(3) * (10 ** 15)', '3000000000000000'],
  ['bigint(10) * 0.3', '3'],
  ['bigint(3) / -0.00000001', '-300000000'],
  ['bigint(-7) % 2.5', '-2'],
  ['bigint(5) % 0.5', '0'],
  ['bigint(-6).umod(2.5)', '1'],
  ['bigint(10).divRound(2.5)', '4'],
  ['bigint(10).divmod(0.25).div', '40'],
  ['bigint(7) // -2', '-3'],
  ['bigint(-13).divRound(-31)', '0'],
  ['bigint(5).divRound(2)', '3'],
  ['bigint(-7).divmod(bigint(3), nil, true).mod', '2'],
  ["bigint(7).divmod(3, 'div').mod", 'nil'],
  ['bigint(17).egcd(3120).a', '2753'],
  ['bigint(87027543).invm(62331251)', '6774443'],
  ['bigint(-5) & bigint(-2)', '-6'],
  ['bigint(1) >> 2 ** 52', '0'],
  ['bigint(255).maskn(0)', '0'],
  ['bigint(13).notn(2)', '2'],
  ['bigint(-128).toTwos(8).fromTwos(8)', '-128'],
  ['bigint(0).toString(2, 8)', '00000000'],
  ['bigint(0).toList()', '[0]'],
  ["bigint(258).toList('be', 4)", '[0, 0, 1, 2]'],
  ['[bigint(1) == nil, bigint(1) != 1, bigint(1) <= 1, bigint(1) == 0 / 0]', '[false, false, true, false]'],
  ['bigint(10) ** 400 > 1.0e+308', 'true'],
  ['[hex(bigint(-255)), oct(bigint(8)), bin(bigint(5)), to_int(bigint(5))]', '[-ff, 10, 101, 5]'],
  ['[to_list(bigint(258)), to_dict(bigint(258)), json.encode(bigint(-10))]', '[[1, 2], {0: 1, 1: 2}, "-0a"]'],
  ['abs(-bigint(4))', '4'],
  ['sort([bigint(10), bigint(-3), zero]).map(@(n) { return n.toNumber() })', '[-3, 0, 10]'],
])('%s is %s', (code, expected) => {
  expect(shown(code)).toBe(expected);
});

test.each([
  ['bigint(5) ** 0', '1', '5'],
  ['bigint(-7) % 3', '-1', '1'],
  ['bigint(-7) % bigint(3)', '-1', '-1'],
  ['bigint(2 ** 30) & 2 ** 30', '1073741824', '0'],
  ['bigint(5).setn(1, 0)', '5', '7'],
  ['to_bool(bigint(-1))', 'false', 'true'],
])("%s is %s, and C Blade's %s under --compat", (code, standard, variant) => {
  expect([shown(code), shown(code, true)]).toEqual([standard, variant]);
});

describe('for any integers', () => {
  const integers = fc.oneof(
    fc.bigInt(-9n, 9n),
    fc.bigInt(-(2n ** 700n), 2n ** 700n),
    fc.tuple(fc.bigInt(0n, 300n), fc.bigInt(-1n, 1n)).map(([bits, offset]) => (1n << bits) + offset),
  );
  const spelling = bladeFunction(`${PRELUDE}var f = @(text, base) {
    var n = bigint(text, base)
    return [n.toString(), n.bitLength(), n.zeroBits()]
  }\nf`);
  const euclid = bladeFunction<string[]>(`${PRELUDE}var f = @(x, y) {
    var e = bigint(x).egcd(bigint(y))
    var inverse = e.gcd == 1 ? bigint(x).invm(bigint(y)) : zero
    return [e.a, e.b, e.gcd, bigint(x).gcd(bigint(y)), inverse].map(@(n) { return n.toString() })
  }\nf`);

  test('digits of every base are read, and bits are counted', () => {
    const property = fc.property(integers, fc.integer({ min: 2, max: 36 }), (value, base) => {
      const bits = value.toString(2).replace(/^[-0]/, '');
      const zeros = bits.length - bits.replace(/0+$/, '').length;
      expect(spelling(value.toString(base).toUpperCase(), base)).toEqual([`${value}`, bits.length, zeros]);
    });
    fc.assert(property, SEEDED);
  });

  test('egcd, gcd and invm satisfy their equations', () => {
    const positive = integers.filter((value) => value > 1n);
    const property = fc.property(integers, positive, (x, y) => {
      const [a, b, divisor, plain, inverse] = euclid(`${x}`, `${y}`).map(BigInt);
      expect([a * x + b * y, plain, x % divisor, y % divisor].join()).toBe(`${divisor},${divisor},0,0`);
      if (divisor === 1n) expect(`${(x * inverse - 1n) % y}`).toBe('0');
    });
    fc.assert(property, SEEDED);
  });
});

test('only a method that works in place changes the instance', () => {
  const code = `${PRELUDE}var a = bigint(6), same = bigint(a), copy = BigInt(a), sum = a + 1
    a.iadd(a).imuln(2)
    echo '\${a} \${same} \${copy} \${sum}'`;
  expect(outputOfBothTiers(code)).toBe('<BigInt v=24> <BigInt v=24> <BigInt v=6> <BigInt v=7>');
});

test("operators call a subclass's methods", () => {
  const code = `${PRELUDE}class Clock < BigInt {
      Clock(hour) { parent(hour) }
      add(other) { return Clock(parent.add(other) % 12) }
    }
    var time = Clock(11) + bigint(3)
    echo [typeof(time), time.toNumber(), (time * 10).toNumber(), bigint(2) == time]`;
  expect(outputOfBothTiers(code)).toBe('[Clock, 2, 20, true]');
});

test.each([[CHECKED], [ON_WORKERS]])('a thread shares an instance, with %j', async (env) => {
  const code = `import bigint
    import thread
    var n = bigint(-2) ** 65, next
    thread.start(@{ next = n.imuln(2) + 1 }).await()
    echo next
    echo n`;
  const stdout = '<BigInt v=-73786976294838206463>\n<BigInt v=-73786976294838206464>\n';
  expect(await script(code, { env })).toEqual({ stdout, stderr: '', status: 0 });
});

const TOO_LARGE = 'RangeError: a BigInt may have at most 67108864 bits';

test.each([
  ["bigint('12é')", 'ValueError: Invalid character in BigInt string at position 2'],
  ["bigint('-0b12')", 'ValueError: Invalid character in BigInt string at position 4'],
  ["bigint(' ')", 'ValueError: Invalid BigInt value: empty string'],
  ["bigint('-')", 'ValueError: Invalid BigInt value: a sign without digits'],
  ['bigint(4) ** 0.5', 'ValueError: a BigInt cannot be raised to a power with a fraction'],
  ['bigint(4).umod(0)', 'ValueError: Division by zero in BigInt.divmod'],
  ["bigint('1', 37)", 'ValueError: BigInt base out of range'],
  ["bigint('1', 10, 'middle')", "ValueError: endian must be 'le' or 'be'"],
  ['bigint(2 ** 53)', 'ValueError: Unsafe BigInt number: value exceeds 2^53'],
  ['bigint(1) + 0 / 0', 'ValueError: a BigInt cannot hold nan'],
  ['(bigint(2) ** 53).toNumber()', 'RangeError: Number can only safely store up to 53 bits'],
  ['bigint(1) % 0', 'ValueError: Division by zero in BigInt.divmod'],
  ["bigint(1) + '1'", 'NumericError: BigInt operation + not permitted on string'],
  ['bigint(1) >>> 1', 'NumericError: BigInt does not support >>> operations'],
  ['bigint(2) ** -1', 'ValueError: a BigInt cannot be raised to a negative power'],
  ['bigint(2) << -1', 'ValueError: a count of bits must not be negative'],
  ['bigint(-1).or_(1)', 'ValueError: ior operates on non-negative numbers only'],
  ['bigint(-1).shln(1)', 'ValueError: ishln requires a non-negative BigInt'],
  ['bigint(4).invm(6)', 'ValueError: there is no inverse: the number and the modulus share a factor'],
  ["bigint(256).toList('be', 1)", 'ValueError: Requested list length is shorter than the number of bytes required'],
  ['sort([zero, 1])', 'ValueError: invalid BigInt in sort()'],
  ['bigint(3) ** (10 ** 12)', TOO_LARGE],
  ['bigint(1) << 2 ** 40', TOO_LARGE],
  ['(bigint(1) << 2 ** 26 - 1) * 2', TOO_LARGE],
  [
    'class Odd < BigInt { var _value = 1 }\nOdd(1)\nclass Raw < Odd { Raw() {} }\nRaw() + 1',
    'TypeError: the field _value of a BigInt must not be replaced',
  ],
])('%s is refused', (code, message) => {
  expect(complaint(PRELUDE + code)).toBe(message);
});

test('a time limit ends a long calculation', () => {
  const code = `${PRELUDE}(bigint(3) ** 900000).gcd(bigint(7) ** 500000)`;
  expect(failure(code, { timeLimitMs: 200 }).type).toBe('TimeLimit');
});
