// UUIDs after RFC 9562. None tells anything about the machine: a node that is not given is random.

import { createHash, randomInt, randomUUID } from 'node:crypto';
import { any, bytes, either, list, number, string } from '../vm/declare/params';
import { ModuleSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import { Bytes } from '../vm/values/bytes';
import { edit, type Instance } from '../vm/values/class';
import { display } from '../vm/values/display';
import type { Value } from '../vm/values/value';
import { microseconds } from './core/globals';
import { binary, hexOf, viewOf } from '../system/binary';

export const uuidModule = new ModuleSpec('uuid', {
  doc: 'Makes and reads the universally unique identifiers of RFC 9562. They are strings, in lower case with hyphens.',
  needs: [],
  admitsText: true,
});

const NIL = '00000000-0000-0000-0000-000000000000';
const MAX = 'ffffffff-ffff-ffff-ffff-ffffffffffff';
const CANONICAL = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const SAMPLE = '919108f7-52d1-4320-9bac-f847db4148a8';

for (const [name, value, doc] of [
  ['NAMESPACE_DNS', '6ba7b810-9dad-11d1-80b4-00c04fd430c8', 'The namespace of domain names, for `v3` and `v5`.'],
  ['NAMESPACE_URL', '6ba7b811-9dad-11d1-80b4-00c04fd430c8', 'The namespace of URLs.'],
  ['NAMESPACE_OID', '6ba7b812-9dad-11d1-80b4-00c04fd430c8', 'The namespace of ISO object identifiers.'],
  ['NAMESPACE_X500', '6ba7b814-9dad-11d1-80b4-00c04fd430c8', 'The namespace of X.500 names.'],
  ['NIL', NIL, 'The UUID with no bit set.'],
  ['MAX', MAX, 'The UUID with every bit set.'],
]) {
  uuidModule.constant(name, { doc, value, example: [`uuid.${name}`, value] });
}

function isValid(value: Value): value is string {
  return typeof value === 'string' && CANONICAL.test(value);
}

function hyphenate(hex: string): string {
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20, 32)}`;
}

export function digitsOf(uuid: string): string {
  return uuid.replaceAll('-', '');
}

function canonical(text: string): string | undefined {
  const bare = text
    .trim()
    .toLowerCase()
    .replace(/^urn:uuid:/, '')
    .replace(/^\{(.*)\}$/, '$1');
  const uuid = bare.length === 32 ? hyphenate(bare) : bare;
  return CANONICAL.test(uuid) ? uuid : undefined;
}

function versionOf(uuid: string): number | null {
  return [NIL, MAX].includes(uuid.toLowerCase()) ? null : parseInt(uuid[14], 16);
}

/** The low bits of the value, as so many digits. */
function field(value: bigint, digits: number): string {
  return BigInt.asUintN(digits * 4, value)
    .toString(16)
    .padStart(digits, '0');
}

/** The version and the variant go between a field of 48 bits, one of 12 and one of 62. */
function assemble(version: number, first: bigint, second: bigint, third: bigint): string {
  const last = (2n << 62n) | BigInt.asUintN(62, third);
  return hyphenate(`${field(first, 12)}${version}${field(second, 3)}${field(last, 16)}`);
}

function integerOf(name: string, value: number): bigint {
  if (Number.isFinite(value)) return BigInt(Math.floor(value));
  throw new Fault('ValueError', `${name} must be a finite number, not ${display(value)}`);
}

function randomBits(count: 14 | 24): bigint {
  return BigInt(randomInt(2 ** count));
}

/** Never gives the same time twice, so the UUIDs of one thread differ and sort in the order of their making. */
class Clock {
  readonly sequence = randomBits(14);
  private readonly last = { gregorian: 0n, unix: 0n };

  /** In steps of 100 ns since 15 October 1582. */
  gregorian(): bigint {
    return this.advance('gregorian', BigInt(microseconds()) * 10n + 122_192_928_000_000_000n);
  }

  /** In 4096ths of a millisecond since 1970. */
  unix(): bigint {
    return this.advance('unix', (BigInt(microseconds()) * 4096n) / 1000n);
  }

  private advance(scale: 'gregorian' | 'unix', now: bigint): bigint {
    return (this.last[scale] = now > this.last[scale] ? now : this.last[scale] + 1n);
  }
}

/** A random node has the multicast bit set, which no network card's address has. */
function nodeOf(node: string | undefined): bigint {
  if (node === undefined) return (randomBits(24) << 24n) | randomBits(24) | (1n << 40n);
  const digits = node.replace(/[:-]/g, '');
  if (/^[\da-f]{12}$/i.test(digits)) return BigInt(`0x${digits}`);
  throw new Fault('ValueError', `node must be 12 hexadecimal digits, not '${node}'`);
}

for (const [version, doc] of [
  [1, 'From the time, a 14-bit `clock_seq` and a `node` of 12 hexadecimal digits. Those omitted are random.'],
  [6, 'Like `v1`, with the time arranged so that later UUIDs sort later.'],
] as const) {
  uuidModule.define(`v${version}`, {
    doc,
    params: [string('node').optional(), number('clock_seq').optional()],
    example: [`uuid.v${version}('9f6bdeced846', 0x33c8)[19,]`, 'b3c8-9f6bdeced846'],
    run: (node, sequence, vm) => {
      const clock = vm.service(Clock);
      const time = clock.gregorian();
      const tail = ((sequence === undefined ? clock.sequence : integerOf('clock_seq', sequence)) << 48n) | nodeOf(node);
      if (version === 6) return assemble(6, time >> 12n, time, tail);
      return assemble(1, (time << 16n) | BigInt.asUintN(16, time >> 32n), time >> 48n, tail);
    },
  });
}

export function namespaceDigits(version: 3 | 5, namespace: Value): string {
  if (isValid(namespace)) return digitsOf(namespace).toLowerCase();
  throw new Fault('Exception', `uuid.v${version}: namespace must be a valid UUID string`);
}

export function hashedUuid(version: 3 | 5, namespace: Uint8Array, name: Uint8Array): string {
  const digest = createHash(version === 3 ? 'md5' : 'sha1')
    .update(namespace)
    .update(name)
    .digest();
  const high = digest.readBigUInt64BE(0);
  return assemble(version, high >> 16n, high, digest.readBigUInt64BE(8));
}

for (const [version, doc, result] of [
  [3, 'Like `v5`, by MD5.', '5df41881-3aed-3515-88a7-2f4a814cf09e'],
  [5, 'The UUID that a name always has in a namespace, by SHA-1.', '2ed6657d-e927-568b-95e1-2665a8aea6a2'],
] as const) {
  uuidModule.define(`v${version}`, {
    doc,
    params: [any('namespace'), binary('name')],
    example: [`uuid.v${version}(uuid.NAMESPACE_DNS, 'www.example.com')`, result],
    run: (namespace, name) =>
      hashedUuid(version, Buffer.from(namespaceDigits(version, namespace), 'hex'), viewOf(name)),
  });
}

uuidModule.define('v4', {
  doc: "A random UUID, from the system's secure source.",
  example: ['uuid.version(uuid.v4())', '4'],
  run: () => randomUUID(),
});

uuidModule.define('v7', {
  doc: 'From the Unix time and 62 random bits. Those that one thread makes sort in the order of their making.',
  example: ['uuid.version(uuid.v7())', '7'],
  run: (vm) => {
    const time = vm.service(Clock).unix();
    return assemble(7, time >> 12n, time, BigInt(`0x${digitsOf(randomUUID().slice(19))}`));
  },
});

uuidModule.define('v8', {
  doc: 'From your own fields: the low 48 bits of `a`, 12 of `b` and 62 of `c`.',
  params: [number('a'), number('b'), number('c')],
  example: ['uuid.v8(1, 2, 3)', '00000000-0001-8002-8000-000000000003'],
  run: (a, b, c) => assemble(8, integerOf('a', a), integerOf('b', b), integerOf('c', c)),
});

uuidModule.define('nil_uuid', { doc: 'Gives `NIL`.', example: ['uuid.nil_uuid()', NIL], run: () => NIL });
uuidModule.define('max_uuid', { doc: 'Gives `MAX`.', example: ['uuid.max_uuid()', MAX], run: () => MAX });

uuidModule.define('is_valid', {
  doc: 'Whether the value is a string of 32 hexadecimal digits, in either case, with hyphens in their places.',
  params: [any('str')],
  example: ["[uuid.is_valid(uuid.NIL), uuid.is_valid('0-0')]", '[true, false]'],
  run: (value) => isValid(value),
});

uuidModule.define('version', {
  doc: 'The version of a UUID string. Nil for `NIL`, `MAX` and what is not valid.',
  params: [any('str')],
  example: ['uuid.version(uuid.NAMESPACE_DNS)', '1'],
  run: (value) => (isValid(value) ? versionOf(value) : null),
});

uuidModule.define('from_bytes', {
  doc: 'The UUID string of 16 bytes, which may be a list of numbers.',
  params: [either(list, bytes)('bytes_list')],
  example: ['uuid.from_bytes([255] * 16)', MAX],
  run: (data) => {
    if (data.length !== 16)
      throw new Fault('Exception', `uuid.from_bytes: expected exactly 16 bytes, got ${data.length}`);
    if (data instanceof Bytes) return hyphenate(hexOf(data.view));
    const octets = Uint8Array.from(data, (item, index) => {
      if (typeof item === 'number' && item === (item & 0xff)) return item;
      throw new Fault('ValueError', `uuid.from_bytes: ${display(item)} at index ${index} is not a byte`);
    });
    return hyphenate(hexOf(octets));
  },
});

uuidModule.define('from_int', {
  doc: 'The UUID string of a number. A number holds only 53 of the 128 bits exactly.',
  params: [number('int_val')],
  example: ['uuid.from_int(255)', '00000000-0000-0000-0000-0000000000ff'],
  run: (value) => {
    if (!(value >= 0 && value <= 2 ** 128))
      throw new Fault('ValueError', `uuid.from_int: ${display(value)} is not in 0..2^128`);
    // The largest UUIDs round up to 2^128 in `int()`.
    return value === 2 ** 128 ? MAX : hyphenate(field(integerOf('int_val', value), 32));
  },
});

export const UUID = uuidModule.defineClass('UUID', {
  doc: 'A UUID that has been read. The field `value` holds its string.',
  fields: { value: null },
});

UUID.defineConstructor({
  doc: 'Reads a UUID in either case, with or without hyphens, in braces, or after `urn:uuid:`.',
  params: [string('uuid_str')],
  example: [`uuid.UUID('{${SAMPLE.toUpperCase()}}').value`, SAMPLE],
  run: (self, text) => {
    const uuid = canonical(text);
    if (uuid === undefined)
      throw new Fault('Exception', `Invalid UUID: ${text}`, 'a UUID is 32 hexadecimal digits, grouped 8-4-4-4-12');
    edit(self).$value = uuid;
  },
});

export function valueOf({ $value: value }: Instance): string {
  if (isValid(value)) return value;
  throw new Fault('Exception', `Invalid UUID: ${display(value)}`);
}

function variantOf(uuid: string): string {
  const digit = parseInt(uuid[19], 16);
  return digit < 0x8 ? 'NCS' : digit < 0xc ? 'RFC 9562' : digit < 0xe ? 'Microsoft' : 'Future';
}

function defineView(name: string, doc: string, sample: string, view: (uuid: string) => Value): void {
  UUID.define(name, { doc, example: [`uuid.UUID('${SAMPLE}').${name}()`, sample], run: (self) => view(valueOf(self)) });
}

defineView('version', 'Its version, or nil for `NIL` and `MAX`.', '4', versionOf);
defineView('variant', 'One of `NCS`, `RFC 9562`, `Microsoft` and `Future`.', 'RFC 9562', variantOf);
defineView('to_string', 'Its string.', SAMPLE, (uuid) => uuid);
defineView('urn', 'Its string as a URN.', `urn:uuid:${SAMPLE}`, (uuid) => `urn:uuid:${uuid}`);
defineView('hex', 'Its 32 digits.', digitsOf(SAMPLE), digitsOf);
defineView('int', 'The number nearest to its 128 bits.', '1.9349112428756406e+38', (uuid) =>
  Number(`0x${digitsOf(uuid)}`),
);
defineView(
  'bytes',
  'Its 16 bytes, as a list of numbers.',
  '[145, 145, 8, 247, 82, 209, 67, 32, 155, 172, 248, 71, 219, 65, 72, 168]',
  (uuid) => [...Buffer.from(digitsOf(uuid), 'hex')],
);
defineView('is_nil', 'Whether it is `NIL`.', 'false', (uuid) => uuid === NIL);
defineView('is_max', 'Whether it is `MAX`.', 'false', (uuid) => uuid === MAX);

UUID.define('equals', {
  doc: 'Whether `other`, a `UUID` or a string, is the same UUID.',
  params: [any('other')],
  example: [`uuid.UUID(uuid.MAX).equals('${MAX.toUpperCase()}')`, 'true'],
  run: (self, other) =>
    valueOf(self) === (UUID.has(other) ? other.$value : typeof other === 'string' && canonical(other)),
});

uuidModule.define('parse', {
  doc: 'Makes a `UUID`.',
  params: [string('str')],
  gives: 'uuid.UUID',
  example: [`uuid.parse('urn:uuid:${SAMPLE}').version()`, '4'],
  run: (text, vm) => vm.construct(UUID, text),
});
