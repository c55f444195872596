import { expect, test } from '@jest/globals';
import { complaint, evaluate } from '../support/evaluate';

/** With no permissions, since nothing here may need one. */
const run = (code: string) => evaluate(`import uuid\n${code}`, {}, { allow: [] });

const many = (call: string) => run(`to_list(0..3000).map(@(_) { return uuid.${call} })`) as string[];
const digits = (uuid: string) => uuid.replaceAll('-', '');
const gregorianMs = (hex: string) => Number((BigInt(`0x${hex}`) - 122192928000000000n) / 10000n);

test.each([
  // The examples of RFC 9562, appendices A and B.
  ["uuid.v3(uuid.NAMESPACE_DNS, 'www.example.com')", '5df41881-3aed-3515-88a7-2f4a814cf09e'],
  ["uuid.v5(uuid.NAMESPACE_DNS.upper(), 'www.example.com')", '2ed6657d-e927-568b-95e1-2665a8aea6a2'],
  ['uuid.v8(0x2489e9ad2ee2, 0xe00, 0xec932d5f69181c0)', expect.stringMatching(/^2489e9ad-2ee2-8e00-8ec9-32d5f6918/)],
  ["uuid.v5(uuid.NAMESPACE_URL, 'é😀')", '570461e2-0c94-561f-9e1e-8646068fd096'],
  ['uuid.v8(2 ** 48 + 1, 4097, -1)', '00000000-0001-8001-bfff-ffffffffffff'],
  ["uuid.v1('9F:6B:DE:CE:D8:46', 0x7333)[19,]", 'b333-9f6bdeced846'],
  ["[uuid.NIL, uuid.MAX.upper(), 'x', 5].map(@(id) { return uuid.version(id) })", [null, null, null, null]],
  [
    "[uuid.MAX.upper(), uuid.MAX + '\\n', 'f' * 32, nil].map(@(id) { return uuid.is_valid(id) })",
    [true, false, false, false],
  ],
  [
    "'07 8b cd ef'.replace(' ', '').to_list().map(@(d) { return uuid.UUID('0' * 16 + d + '0' * 15).variant() })",
    ['NCS', 'NCS', 'RFC 9562', 'RFC 9562', 'Microsoft', 'Microsoft', 'Future', 'Future'],
  ],
  ["[uuid.parse(' ' + '0' * 32).is_nil(), uuid.parse('{' + uuid.MAX + '}').is_max()]", [true, true]],
  [
    'var id = uuid.UUID(uuid.v4()); [id, id.urn(), uuid.UUID(uuid.NIL), uuid.NIL, 1].map(@(x) { return id.equals(x) })',
    [true, true, false, false, false],
  ],
  [
    'var id = uuid.v4(), b = uuid.UUID(id).bytes(); [uuid.from_bytes(b) == id, uuid.from_bytes(bytes(b)) == id]',
    [true, true],
  ],
  [
    '[uuid.from_int(2 ** 127), uuid.from_int(uuid.UUID(uuid.MAX).int()) == uuid.MAX]',
    ['80000000-0000-0000-0000-000000000000', true],
  ],
])('%s', (code, expected) => {
  expect(run(code)).toEqual(expected);
});

test.each([1, 4, 6, 7])('v%d makes distinct UUIDs of its version', (version) => {
  const made = many(`v${version}()`);
  const shape = new RegExp(`^[\\da-f]{8}-[\\da-f]{4}-${version}[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}$`);
  expect(made.filter((uuid) => !shape.test(uuid))).toEqual([]);
  expect(new Set(made).size).toBe(made.length);
});

test.each(['v6()', "v6('000000000000', 0)", 'v7()'])('%s sorts in the order of making', (call) => {
  const made = many(call);
  expect([...new Set(made)].sort()).toEqual(made);
});

test.each([
  ['v1', (hex: string) => gregorianMs(hex.slice(13, 16) + hex.slice(8, 12) + hex.slice(0, 8))],
  ['v6', (hex: string) => gregorianMs(hex.slice(0, 12) + hex.slice(13, 16))],
  ['v7', (hex: string) => parseInt(hex.slice(0, 12), 16)],
])('%s holds the time where the RFC puts it', (name, millisecondsOf) => {
  const [before, uuid, after] = run(`[time(), uuid.${name}(), time()]`) as [number, string, number];
  expect(millisecondsOf(digits(uuid))).toBeGreaterThan(before * 1000 - 2);
  expect(millisecondsOf(digits(uuid))).toBeLessThan(after * 1000 + 2);
});

test("a node that is not given is marked as no network card's", () => {
  expect(many('v1()').filter((uuid) => parseInt(uuid[25], 16) % 2 === 0)).toEqual([]);
});

test.each([
  ["uuid.UUID('g' * 32)", `Exception: Invalid UUID: ${'g'.repeat(32)}`],
  ['var id = uuid.UUID(uuid.NIL); id.value = 1; id.hex()', 'Exception: Invalid UUID: 1'],
  ["uuid.v5('dns', 'a')", 'Exception: uuid.v5: namespace must be a valid UUID string'],
  ["uuid.v1('abc')", "ValueError: node must be 12 hexadecimal digits, not 'abc'"],
  ['uuid.v8(1, 0 / 0, 1)', 'ValueError: b must be a finite number, not nan'],
  ['uuid.from_bytes([1])', 'Exception: uuid.from_bytes: expected exactly 16 bytes, got 1'],
  ['uuid.from_bytes([0] * 15 + [256])', 'ValueError: uuid.from_bytes: 256 at index 15 is not a byte'],
  ['uuid.from_int(-1)', 'ValueError: uuid.from_int: -1 is not in 0..2^128'],
])('%s is refused', (code, message) => {
  expect(complaint(`import uuid\n${code}`)).toBe(message);
});
