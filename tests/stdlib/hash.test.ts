import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import crypto from 'node:crypto';
import { deriveInterruptibly } from '../../src/stdlib/hash/algorithms';
import * as compiled from '../../src/stdlib/hash/compiled';
import { md4 } from '../../src/stdlib/hash/md4';
import { whirlpool } from '../../src/stdlib/hash/whirlpool';
import { BLADE, execute, NODE } from '../support/command';
import { complaint, evaluate, failure } from '../support/evaluate';
import { bladeFunction, hex, SEEDED } from '../support/properties';
import { scratch } from '../support/scratch';
import { slashed } from '../support/systems';

const run = (code: string) => evaluate(`import hash\n${code}`);
const digest = bladeFunction<string>('import hash\nhash.hash');

describe('published vectors', () => {
  test.each([
    ['md2', '', '8350e5a3e24c153df2275c9f80692773'],
    ['md2', 'message digest', 'ab4f496bfb2a530b219ff33031fe06b0'],
    ['md4', '', '31d6cfe0d16ae931b73c59d7e0c089c0'],
    ['md4', '1234567890'.repeat(8), 'e33b4ddc9c38f2199c3e7b164fcc0536'],
    ['md5', 'message digest', 'f96b697d7cb7938d525a2f31aaf161d0'],
    ['sha1', 'abc', 'a9993e364706816aba3e25717850c26c9cd0d89d'],
    ['sha224', 'abc', '23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7'],
    ['sha256', 'abc', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'],
    [
      'sha384',
      'abc',
      'cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7',
    ],
    [
      'sha512',
      'abc',
      'ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f',
    ],
    ['sha3_224', '', '6b4e03423667dbb73b6e15454f0eb1abd4597f9a1b078e3f5b5a6bc7'],
    ['sha3_256', '', 'a7ffc6f8bf1ed76651c14756a061d662f580ff4de43b49fa82d80a4b80f8434a'],
    [
      'sha3_384',
      '',
      '0c63a75b845e4f7d01107d852e4c2485c51a50aaaa94fc61995e71bbee983a2ac3713831264adb47fb6bd1e058d5f004',
    ],
    [
      'sha3_512',
      '',
      'a69f73cca23a9ac5c8b567dc185a756e97c982164fe25859e0d1dcc1475c80a615b2123af1f5f94c11e3e9402c3ac558f500199d95b6d3e301758586281dcd26',
    ],
    ['shake128', '', '7f9c2ba4e88f827d616045507605853e'],
    ['shake256', '', '46b9dd2b0ba88d13233b3feb743eeb243fcd52ea62b81b82b50c27646ed5762f'],
    [
      'blake2b512',
      'abc',
      'ba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d17d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923',
    ],
    ['blake2s256', 'abc', '508c5e8c327c14e2e1a72ba34eeb452f37458b209ed63a294d999b4c86675982'],
    ['ripemd160', 'abc', '8eb208f7e05d987a9b044a8e98c6b087f15a0bfc'],
    [
      'whirlpool',
      'abc',
      '4e2448a4c6f486bb16b6562c73b4020bf3043e3a731bce721ae1b303d97e6d4c7181eebdb6c57e277d0e34957114cbd6c797fc9d95d8b582d225292076d4eef5',
    ],
    ['gost', '', 'ce85b99cc46752fffee35cab9a7b0278abb4c2d2055cff685af4912c49490f8d'],
    ['gost', 'This is message, length=32 bytes', 'b1c466d37519b82e8319819ff32595e047a28cb6f83eff1c6916a815a637fffa'],
    ['fnv1', 'foobar', '31f0b262'],
    ['fnv1a', 'foobar', 'bf9cf968'],
    ['fnv1_64', 'foobar', '340d8765a4dda9c2'],
    ['fnv1a_64', 'foobar', '85944171f73967e8'],
  ])('%s of %j', (name, text, expected) => {
    const code = `[hash.${name}('${text}'), hash.${name}('${text}'.to_bytes(), true), hash.hash('${name}', '${text}')]`;
    const [ofText, ofBytes, byName] = run(code) as [string, Uint8Array, string];
    expect([ofText, hex(ofBytes), byName]).toEqual([expected, expected, expected]);
  });

  test.each([
    ['sha', '0164b8a914cd2a5e74c4f7ff082c4d97f1edf880'],
    ['SHA512-224', '4634270f707b6a54daae7530460842e20e37ed265ceee9a43e8924aa'],
    ['sha512/256', '53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23'],
    ['md5-sha1', '900150983cd24fb0d6963f7d28e17f72a9993e364706816aba3e25717850c26c9cd0d89d'],
    ['sm3', '66c7f0f462eeedd9d1f2d46bdc10e4e24167c4875cf2f7a2297da02b8f4ba8e0'],
    ['SHA2-256', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'],
    ['rmd160', '8eb208f7e05d987a9b044a8e98c6b087f15a0bfc'],
  ])('%s of abc, by name only', (name, expected) => {
    expect(digest(name, 'abc')).toBe(expected);
  });

  const JEFE = "'Jefe', 'what do ya want for nothing?'";

  test.each([
    // RFC 2202, 4231 and 6070.
    [`hmac_md5(${JEFE})`, '750c783e6ab0b503eaa86e310a5db738'],
    [`hmac_sha1(${JEFE})`, 'effcdf6ae5eb2fa2d27416d5f184df9c259a7c79'],
    [`hmac_sha224(${JEFE})`, 'a30e01098bc6dbbf45690f3a7e9e6d0f8bbea2a39e6148008fd05e44'],
    [`hmac_sha256(${JEFE})`, '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843'],
    [`hmac_sha384(${JEFE})[,32]`, 'af45d2e376484031617f78d2b58a6b1b'],
    [`hmac_sha512(${JEFE})[,32]`, '164b7a7bfcf819e2e395fbe73b56e0a3'],
    ["pbkdf2('SHA1', 'password', 'salt', 4096)", '4b007901b765489abead49d926f721d065a429c1'],
    ["pbkdf2('sha1', 'pass\\0word', 'sa\\0lt'.to_bytes(), 4096, 16)", '56fa6aa75548099dcc37d7f03425e0c3'],
    // The SipHash paper and its reference vectors.
    ['siphash(bytes(to_list(0..16)), bytes(to_list(0..15)))', 'a129ca6149be45e5'],
    ["siphash(bytes(to_list(0..16)), '')", '726fdb47dd0e0e31'],
    ['siphash(bytes(to_list(0..16)), bytes(to_list(0..8)))', '93f5f5799a932462'],
    ['siphash(bytes(to_list(0..16)), bytes([0, 1]))', '0d6c8009d9a94f5a'],
    ["adler32('pedia', hash.adler32('Wiki'))", 0x11e60398],
    ["crc32('6789', hash.crc32('', hash.crc32('12345')))", 0xcbf43926],
  ])('%s', (call, expected) => {
    expect(run(`hash.${call}`)).toBe(expected);
  });
});

describe('as in C Blade', () => {
  test.each([
    ['md2', '1a5d96e8a57f554b58dfe95da4a53d9c'],
    ['md4', '0b076df13e86d29d8e8447c1aa419c37'],
    ['whirlpool', '8e453721036e735b8f04a80ffbc9188c'],
    ['gost', '1937e3ba501920e386b552171dab816a'],
  ])('%s at every length up to several blocks', (name, expected) => {
    const digests = Array.from({ length: 200 }, (_, length) => digest(name, `é${'x'.repeat(length)}`));
    expect(digest('md5', digests.join(''))).toBe(expected);
  });

  test.each([
    ["hash.hmac_md4('k' * 100, 'd')", '4c67ef45a05f5b3200c7c12683bb0933'],
    ["hash.hmac_whirlpool('k' * 100, 'd')[,32]", 'ca64bc6458498b097f1e6b734a4dd585'],
    [
      "[1, 'a', 'a'.to_bytes(), nil, true, [1]].map(@(v) { return hash.id(v) })",
      [674059125, 3826002220, 3826002220, 65756300, 625884268, 0],
    ],
    ["hash.hash('abc')", 440920331],
    ['class Key { @hash() { return 7 } }\nhash.id(Key())', 7],
  ])('%s', (code, expected) => {
    expect(run(code)).toEqual(expected);
  });
});

describe('without WebAssembly', () => {
  test('MD4 and Whirlpool give the same digests, also around the size of its window', () => {
    for (const length of [...Array(130).keys(), 16383, 16384, 16385, 50000]) {
      const data = Uint8Array.from({ length }, (_, at) => at * 7 + length);
      expect([md4(data), whirlpool(data)].map(hex)).toEqual([compiled.md4(data), compiled.whirlpool(data)].map(hex));
    }
  });

  test('they give the same digests as OpenSSL, which takes over after many bytes', () => {
    compiled.md4(new Uint8Array(30e6));
    for (const length of [1_100_000, 0, 1, 63, 64, 16385]) {
      const data = Uint8Array.from({ length }, (_, at) => at * 7 + length);
      expect([md4(data), whirlpool(data)].map(hex)).toEqual([compiled.md4(data), compiled.whirlpool(data)].map(hex));
    }
  });

  test('the command falls back on them', async () => {
    const cwd = scratch({ 'main.b': "import hash\necho hash.md4('abc')[,8] + hash.whirlpool('abc')[,8]" });
    expect((await execute(NODE, ['--jitless', BLADE, 'main.b'], { cwd })).stdout).toBe('a448017a4e2448a4\n');
  });
});

test('id asks @to_hash, and does not tell 0 from -0', () => {
  expect(run('class Key { @to_hash() { return 7 } }\n[hash.id(Key()), hash.id(0) == hash.id(-0)]')).toEqual([7, true]);
});

const hmac = bladeFunction(`import hash
  var methods = {'md5': hash.md5, 'sha256': hash.sha256, 'sha512': hash.sha512, 'sha3-256': hash.sha3_256,
    'sha3-384': hash.sha3_384, 'blake2b512': hash.blake2b512, 'blake2s256': hash.blake2s256, 'ripemd160': hash.ripemd160}
  var hmac = @(name, key, data) { return hash.hmac(methods[name], key, data) }
  hmac`);

test("HMAC agrees with Node's for keys of any length", () => {
  const names = fc.constantFrom(
    'md5',
    'sha256',
    'sha512',
    'sha3-256',
    'sha3-384',
    'blake2b512',
    'blake2s256',
    'ripemd160',
  );
  const property = fc.property(
    names,
    fc.uint8Array({ maxLength: 200, size: 'max' }),
    fc.uint8Array(),
    (name, key, data) => {
      expect(hmac(name, key, data)).toBe(crypto.createHmac(name, key).update(data).digest('hex'));
    },
  );
  fc.assert(property, SEEDED);
});

test.each([
  ['md2', 16],
  ['gost', 32],
])('HMAC with %s has blocks of %d bytes', (name, size) => {
  const padded = (byte: number) => `bytes([${byte}] * ${size})`;
  const byDefinition = `hash.${name}(${padded(0x5c)} + hash.${name}(${padded(0x36)} + bytes([1]), true))`;
  expect(run(`hash.hmac_${name}('', bytes([1]))`)).toBe(run(byDefinition));
});

test('Adler-32 does not overflow on long runs of high bytes', () => {
  expect(run('hash.adler32(bytes([255] * 100000))')).toBe(345649196);
});

describe('pbkdf2', () => {
  test("gives Node's key also where it does the rounds itself", () => {
    const [password, salt] = [Buffer.from('secret'), Buffer.from('salt')];
    const key = deriveInterruptibly({ name: 'sha512', password, salt, iterations: 5, length: 150 });
    expect(hex(key)).toBe(crypto.pbkdf2Sync(password, salt, 5, 150, 'sha512').toString('hex'));
  });

  test('stops at the time limit', () => {
    const { message } = failure("import hash\nhash.pbkdf2('sha1', 'p', 's', 10 ** 12)", { timeLimitMs: 200 });
    expect(message).toMatch(/time/);
  });
});

test('md5_file reads the whole file, whatever its mode and position, and leaves it as it was', () => {
  const contents = Buffer.alloc(600_000, 'é\xff');
  const path = `${slashed(scratch({ big: contents }))}/big`;
  const expected = crypto.createHash('md5').update(contents).update('!').digest('hex');
  const code = `var f = file('${path}', 'a'); f.puts('!'); [hash.md5_file(f), f.is_open(), hash.md5_file(f, true).length()]`;
  expect(run(code)).toEqual([expected, true, 16]);
});

test.each([
  ["hash.hash('md6', 'a')", 'Exception: Unknown message digest: md6'],
  ["hash.hash(5, 'a')", 'TypeError: hash() expects argument 1 as string, number given'],
  ["hash.hash('md5', nil)", 'TypeError: hash() expects argument 2 as string or bytes, nil given'],
  ['hash.md5(12)', 'TypeError: md5() expects argument 1 as string or bytes, number given'],
  ["hash.md5_file(file('/no/such'))", 'Exception: No such file or directory'],
  ["hash.hmac(@(x) { return x }, 'k', 'd')", 'ValueError: invalid HMAC method'],
  ["hash.hmac(hash.fnv1, 'k', 'd')", 'ValueError: invalid HMAC method'],
  [
    "hash.pbkdf2('md4', 'p', 's', 1)",
    'Exception: hash.pbkdf2: unsupported algorithm "md4"; use one of md5, sha1, sha224, sha256, sha384, sha512',
  ],
  ["hash.pbkdf2('md5', 'p', 's', 0)", 'Exception: hash.pbkdf2: iterations must be a positive integer, got: 0'],
  ["hash.pbkdf2('md5', 'p', 's', 1, 1.5)", 'Exception: hash.pbkdf2: dk_len must be a positive integer, got: 1.5'],
  ["hash.pbkdf2('md5', 'p', 's', 1, 2 ** 31)", 'RangeError: a bytes object may have at most 2147483647 bytes'],
  ["hash.siphash('é' * 9, '')", 'Exception: key must be at most 16 bytes long, and this has 18'],
  ["hash.snefru('')", 'NotImplementedError: snefru() is not implemented: Blade dropped Snefru after 0.0.87'],
])('%s is refused', (code, message) => {
  expect(complaint(`import hash\n${code}`)).toBe(message);
});

test('only md5_file needs a permission', () => {
  expect(complaint("import hash\nhash.md5('')\nhash.md5_file(nil)", { allow: [] })).toMatch(
    /^AccessError: md5_file.*'files'/,
  );
});
