import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { wrongType } from '../../vm/declare/bind';
import { any, bool, number, string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { decorated } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { BladeClass } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { NativeFunction } from '../../vm/values/function';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { DiskFile } from '../core/file/disk-file';
import { file, type BladeFile } from '../core/file/file';
import { binary, hexOf, viewOf } from '../../system/binary';
import { retrying } from '../../system/streams/descriptors';
import { system, systemPath } from '../../system/errors';
import { algorithmNamed, ALGORITHMS, deriveKey, keyed, type Derivation } from './algorithms';
import { adler32, crc32, fnv32, mixNumber } from './checksums';
import { siphash } from './siphash';

export const hashModule = new ModuleSpec('hash', {
  doc:
    'Message digests, HMAC, key derivation and checksums. A string is hashed as its UTF-8. ' +
    'A digest comes as lower-case hexadecimal text or, with `as_bytes`, as bytes.',
  needs: [],
  admitsText: true,
});

const asBytes = bool('as_bytes').default(false);

export function present(digest: Uint8Array, wantsBytes: boolean): Value {
  return wantsBytes ? Bytes.copyOf(digest) : hexOf(digest);
}

/** The same numbers as in C Blade, which reads the bytes of a string as signed. */
function idOf(value: Value, vm: Vm): Value {
  if (typeof value === 'number') return mixNumber(value + 0);
  if (typeof value === 'string' || value instanceof Bytes) return fnv32(new Int8Array(viewOf(value)), '1a');
  if (typeof value === 'boolean') return value ? 625884268 : 626668097;
  if (value === null) return 65756300;
  if (value instanceof BladeClass) return idOf(value.name, vm);
  return decorated(vm, value, '@to_hash') ?? decorated(vm, value, '@hash') ?? 0;
}

hashModule.define('id', {
  doc:
    'A 32-bit hash for building tables, the same for equal values. ' +
    'An instance gives what its `@to_hash` or `@hash` does; containers and other objects give 0.',
  params: [any('value')],
  example: ["hash.id('a')", '3826002220'],
  run: idOf,
});

hashModule.define('hash', {
  doc:
    `The digest by an algorithm, named in any case: ${[...ALGORITHMS.keys()].map((name) => `\`${name}\``).join(', ')}. ` +
    'With one argument it is `id`, as in Blade 0.0.87.',
  params: [any('algorithm'), any('data').optional(), asBytes],
  example: ["hash.hash('MD5', 'abc')", '900150983cd24fb0d6963f7d28e17f72'],
  run: (name, data, wantsBytes, vm) => {
    if (data === undefined) return idOf(name, vm);
    if (typeof name !== 'string') throw wrongType('hash', 1, 'string', name);
    if (typeof data !== 'string' && !(data instanceof Bytes)) throw wrongType('hash', 2, 'string or bytes', data);
    return present(algorithmNamed(name).digest(viewOf(data)), wantsBytes);
  },
});

/** Each function, the name of its algorithm in print, and how the digest of `abc` starts. */
const DIGESTS = [
  ['md2', 'MD2', 'da853b0d'],
  ['md4', 'MD4', 'a448017a'],
  ['md5', 'MD5', '90015098'],
  ['sha1', 'SHA-1', 'a9993e36'],
  ['sha224', 'SHA-224', '23097d22'],
  ['sha256', 'SHA-256', 'ba7816bf'],
  ['sha384', 'SHA-384', 'cb00753f'],
  ['sha512', 'SHA-512', 'ddaf35a1'],
  ['sha3_224', 'SHA3-224', 'e642824c'],
  ['sha3_256', 'SHA3-256', '3a985da7'],
  ['sha3_384', 'SHA3-384', 'ec014982'],
  ['sha3_512', 'SHA3-512', 'b751850b'],
  ['shake128', '16-byte SHAKE128', '5881092d'],
  ['shake256', '32-byte SHAKE256', '48336660'],
  ['blake2b512', 'BLAKE2b-512', 'ba80a53f'],
  ['blake2s256', 'BLAKE2s-256', '508c5e8c'],
  ['ripemd160', 'RIPEMD-160', '8eb208f7'],
  ['whirlpool', 'Whirlpool', '4e2448a4'],
  ['gost', 'GOST R 34.11-94 (test parameters)', 'f3134348'],
  ['fnv1', '32-bit FNV-1', '439c2f4b'],
  ['fnv1a', '32-bit FNV-1a', '1a47e90b'],
  ['fnv1_64', '64-bit FNV-1', 'd8dcca18'],
  ['fnv1a_64', '64-bit FNV-1a', 'e71fa219'],
];

for (const [name, title, sample] of DIGESTS) {
  const algorithm = algorithmNamed(name);
  hashModule.define(name, {
    doc: `The ${title} digest.`,
    params: [binary('data'), asBytes],
    example: [`hash.${name}('abc')[,8]`, sample],
    run: (data, wantsBytes) => present(algorithm.digest(viewOf(data)), wantsBytes),
  });
}

const READ_SIZE = 1 << 18;

/** A file on disk is read through a descriptor of its own, so its mode and its position do not matter. */
function eachPiece(vm: Vm, source: BladeFile, use: (piece: Uint8Array) => void): void {
  if (!(source instanceof DiskFile)) return use(source.read(undefined, true));
  source.flush();
  const piece = Buffer.allocUnsafe(READ_SIZE);
  const fd = fs.openSync(systemPath(source.path), 'r');
  try {
    for (let count; (count = retrying(() => fs.readSync(fd, piece))) > 0; vm.host.poll?.())
      use(piece.subarray(0, count));
  } finally {
    fs.closeSync(fd);
  }
}

hashModule.define('md5_file', {
  doc: 'The MD5 digest of a whole file, of any size.',
  params: [file('file'), asBytes],
  needs: 'files',
  example: ["file('f', 'w').write('abc'); hash.md5_file(file('f'))", '900150983cd24fb0d6963f7d28e17f72'],
  run: (source, wantsBytes, vm) => {
    const digest = createHash('md5');
    system(() => eachPiece(vm, source, (piece) => digest.update(piece)));
    return present(digest.digest(), wantsBytes);
  },
});

/** The name of the digest function that a program has passed to `hmac`. */
export function nameOfMethod(method: Value): string {
  const spec = method instanceof NativeFunction ? method.spec : undefined;
  const name = DIGESTS.find(([candidate]) => hashModule.members.get(candidate) === spec)?.[0];
  if (name === undefined) throw new Fault('ValueError', 'invalid HMAC method', 'pass a function such as hash.sha256');
  return name;
}

hashModule.define('hmac', {
  doc: 'The HMAC of RFC 2104. `method` is one of the digest functions above, except FNV and SHAKE.',
  params: [any('method'), binary('key'), binary('data'), asBytes],
  example: ["hash.hmac(hash.md5, 'Jefe', 'what do ya want for nothing?')", '750c783e6ab0b503eaa86e310a5db738'],
  run: (method, key, data, wantsBytes) =>
    present(keyed(algorithmNamed(nameOfMethod(method)), viewOf(key))(viewOf(data)), wantsBytes),
});

for (const name of ['md2', 'md4', 'md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'whirlpool', 'gost']) {
  const algorithm = algorithmNamed(name);
  hashModule.define(`hmac_${name}`, {
    doc: `\`hmac\` with \`${name}\`.`,
    params: [binary('key'), binary('data'), asBytes],
    example: [`hash.hmac_${name}('key', 'text') == hash.hmac(hash.${name}, 'key', 'text')`, 'true'],
    run: (key, data, wantsBytes) => present(keyed(algorithm, viewOf(key))(viewOf(data)), wantsBytes),
  });
}

const PBKDF2_DIGEST_SIZES = new Map(
  Object.entries({ md5: 16, sha1: 20, sha224: 28, sha256: 32, sha384: 48, sha512: 64 }),
);
const PBKDF2_NAMES = [...PBKDF2_DIGEST_SIZES.keys()].join(', ');

function positive(name: string, value: number): number {
  if (Number.isInteger(value) && value > 0) return value;
  throw new Fault('Exception', `hash.pbkdf2: ${name} must be a positive integer, got: ${display(value)}`);
}

export function checkedDerivation(
  algorithm: string,
  password: string | Bytes,
  salt: string | Bytes,
  iterations: number,
  wanted: number | undefined,
): [derivation: Derivation, digestSize: number] {
  const name = algorithm.toLowerCase();
  const size = PBKDF2_DIGEST_SIZES.get(name);
  if (size === undefined)
    throw new Fault('Exception', `hash.pbkdf2: unsupported algorithm "${algorithm}"; use one of ${PBKDF2_NAMES}`);
  positive('iterations', iterations);
  const length = positive('dk_len', wanted ?? size);
  checkLength('bytes object', length);
  return [{ name, password: viewOf(password), salt: viewOf(salt), iterations, length }, size];
}

hashModule.define('pbkdf2', {
  doc:
    `Derives a key of \`dk_len\` bytes from a password, as in RFC 8018, by one of ${PBKDF2_NAMES}. ` +
    'By default the key is as long as the digest.',
  params: [
    string('algorithm'),
    binary('password'),
    binary('salt'),
    number('iterations'),
    number('dk_len').optional(),
    asBytes,
  ],
  example: ["hash.pbkdf2('sha1', 'password', 'salt', 2)", 'ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957'],
  run: (algorithm, password, salt, iterations, wanted, wantsBytes, vm) => {
    const [derivation, size] = checkedDerivation(algorithm, password, salt, iterations, wanted);
    return present(
      deriveKey(derivation, size, () => vm.host.poll?.()),
      wantsBytes,
    );
  },
});

hashModule.define('siphash', {
  doc: 'SipHash-2-4, as a number in 16 hexadecimal digits. A key shorter than 16 bytes is padded with zeros.',
  params: [binary('key'), binary('data')],
  example: ["hash.siphash('k', 'abc')", '17a7df7c863104a2'],
  run: (key, data) => {
    const given = viewOf(key);
    if (given.length > 16)
      throw new Fault('Exception', `key must be at most 16 bytes long, and this has ${given.length}`);
    return hexOf(siphash(given, viewOf(data)));
  },
});

hashModule.define('adler32', {
  doc: 'The Adler-32 checksum, as a number. `value` is the checksum of the data that came before.',
  params: [binary('data'), number('value').default(1)],
  example: ["hash.adler32('Wikipedia')", '300286872'],
  run: (data, initial) => adler32(viewOf(data), initial),
});

hashModule.define('crc32', {
  doc: 'The CRC-32 checksum, as a number. `value` is the checksum of the data that came before.',
  params: [binary('data'), number('value').default(0)],
  example: ["hash.crc32('123456789')", '3421780262'],
  run: (data, initial) => crc32(viewOf(data), initial),
});

for (const name of ['snefru', 'hmac_snefru']) {
  hashModule.define(name, {
    doc: 'Raises: Snefru, which only Blade 0.0.87 has, is not implemented.',
    run: () => {
      throw new Fault('NotImplementedError', `${name}() is not implemented: Blade dropped Snefru after 0.0.87`);
    },
  });
}
