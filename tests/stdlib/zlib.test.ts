import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import crypto from 'node:crypto';
import fs from 'node:fs';
import zlib from 'node:zlib';
import { decompress } from '../../src/stdlib/zlib/decompressor';
import { complaint, evaluate, output } from '../support/evaluate';
import { bladeFunction, hex, SEEDED } from '../support/properties';
import { scratch } from '../support/scratch';

const [compress, uncompress, ungzip] = ['compress', 'uncompress', 'ungzip'].map((name) =>
  bladeFunction<Uint8Array>(`import zlib\nzlib.${name}`),
);
const text = (data: Uint8Array) => Buffer.from(data).toString();
const md5 = (data: Uint8Array) => crypto.createHash('md5').update(data).digest('hex');

/** Larger than every buffer on the way, before compression and after. */
const LARGE = Buffer.from(crypto.createHash('shake128', { outputLength: 400_000 }).digest('hex'));

function altered(data: Uint8Array, offset: number, byte: number) {
  return Uint8Array.from(data).fill(byte, offset, offset + 1 || undefined);
}

describe('in memory', () => {
  test('gives what C Blade gives', () => {
    const code = "import zlib\necho [zlib.compress('Hello, World'), zlib.deflate(''), zlib.adler32('abc', 0)]";
    expect(output(code)).toBe('[(78 9c f3 48 cd c9 c9 d7 51 8 cf 2f ca 49 1 0 1b 34 4 49), (3 0), 38404390]');
  });

  test('round-trips under any settings, in formats that Node reads', () => {
    const data = fc.array(fc.tuple(fc.uint8Array(), fc.nat(300))).map((runs) => {
      return Buffer.concat(runs.flatMap(([run, times]) => Array<Uint8Array>(times).fill(run)));
    });
    const formats = fc.constantFrom(
      [(bits: number) => bits, zlib.inflateSync] as const,
      [(bits: number) => -bits, zlib.inflateRawSync] as const,
      [(bits: number) => bits + 16, zlib.gunzipSync] as const,
    );
    const between = (min: number, max: number) => fc.integer({ min, max });
    const settings = fc.tuple(between(-1, 9), between(0, 4), between(9, 15), between(1, 9));
    const property = fc.property(
      data,
      formats,
      settings,
      (plain, [wbitsOf, inflate], [level, strategy, bits, memory]) => {
        const packed = compress(plain, level, strategy, wbitsOf(bits), memory);
        expect(hex(inflate(packed))).toBe(hex(plain));
        expect(hex(uncompress(packed, wbitsOf(bits)))).toBe(hex(plain));
      },
    );
    fc.assert(property, SEEDED);
  });

  test.each([15, -15, 31])('round-trips large data, and data that just fills a buffer, with wbits %d', (wbits) => {
    for (const data of [LARGE, LARGE.subarray(0, 1024), LARGE.subarray(0, 5120)]) {
      expect(md5(uncompress(compress(data, 1, 0, wbits), wbits))).toBe(md5(data));
    }
  });

  test('the level matters', () => {
    const data = 'abc'.repeat(100);
    expect([compress(data, 0).length > 300, compress(data, 9).length < 30]).toEqual([true, true]);
  });

  test.each([32, 47])('wbits %d tells zlib from gzip', (wbits) => {
    expect([zlib.deflateSync('a'), zlib.gzipSync('b')].map((data) => text(uncompress(data, wbits)))).toEqual([
      'a',
      'b',
    ]);
  });

  test('ungzip reads every member, with any optional headers, and ignores what follows', () => {
    const optional = Buffer.from(`\x02\0ab${'n'.repeat(50)}\0comment\0cc`);
    const plain = zlib.gzipSync('two');
    const named = Buffer.concat([altered(plain.subarray(0, 10), 3, 30), optional, plain.subarray(10)]);
    expect(text(ungzip(Buffer.concat([zlib.gzipSync('one '), named, Buffer.from('junk')])))).toBe('one two');
  });

  test('decompression stops at its limit', () => {
    const bomb = zlib.gzipSync(Buffer.alloc(5_000_000));
    expect(decompress(bomb, 'gzip', { limit: 5_000_000 }).length).toBe(5_000_000);
    expect(() => decompress(bomb, 'gzip', { limit: 100_000 })).toThrow(
      'the gzip data expands to more than 100000 bytes',
    );
  });
});

describe('damaged data', () => {
  const [wrapped, gzipped] = [zlib.deflateSync('hello', { level: 0 }), zlib.gzipSync('hello', { level: 0 })];

  test.each([
    ['hello', 15, 'zlib data at offset 1: incorrect header check'],
    ['', 15, 'zlib data at offset 0: unexpected end of file'],
    [altered(wrapped, 2, 7), 15, 'zlib data at offset 2: invalid block type'],
    [altered(wrapped, 8, 0), 15, 'zlib data at offset 15: incorrect data check'],
    [wrapped, 9, 'zlib data at offset 1: invalid window size'],
    [zlib.deflateSync('a', { dictionary: Buffer.from('a') }), 15, 'zlib data at offset 5: Missing dictionary'],
    [wrapped, 31, 'gzip data at offset 0: incorrect header check'],
    [altered(gzipped, 2, 9), 31, 'gzip data at offset 2: unknown compression method'],
    [altered(gzipped, 3, 128), 31, 'gzip data at offset 3: unknown header flags set'],
    [altered(gzipped, 13, 0), 31, 'gzip data at offset 14: invalid stored block lengths'],
    [altered(gzipped, 16, 0), 31, 'gzip data at offset 20: incorrect data check'],
    [altered(gzipped, -1, 1), 31, 'gzip data at offset 24: incorrect length check'],
  ])('says what is wrong and where (%#)', (data, wbits, message) => {
    expect(() => uncompress(data, wbits)).toThrow(`invalid ${message}`);
  });

  test('is found far into a stream', () => {
    const start = zlib.deflateRawSync(LARGE, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
    const data = Buffer.concat([start, Buffer.from([7, 0, 0])]);
    expect(() => uncompress(data, -15)).toThrow(`at offset ${start.length}: invalid block type`);
  });

  test.each([15, -15, 31])('raises wherever it is cut short, with wbits %d', (wbits) => {
    const data = compress('hello, hello', 6, 0, wbits);
    for (let length = 2; length < data.length; length++) {
      expect(() => uncompress(data.subarray(0, length), wbits)).toThrow(`at offset ${length}: unexpected end of file`);
    }
  });

  test('never passes for other data', () => {
    const data = zlib.gzipSync(LARGE.subarray(0, 300));
    const property = fc.property(fc.nat(data.length - 1), fc.nat(255), (offset, byte) => {
      try {
        expect(text(ungzip(altered(data, offset, byte)))).toBe(text(LARGE.subarray(0, 300)));
      } catch (error) {
        expect(error).toMatchObject({
          type: 'ValueError',
          message: expect.stringMatching(/^invalid gzip data at offset/),
        });
      }
    });
    fc.assert(property, SEEDED);
  });
});

test.each([
  ["compress('a', 10)", 'level must be an integer in -1..9, not 10'],
  ["compress('a', 1, 0.5)", 'strategy must be an integer in 0..4, not 0.5'],
  ["compress('a', 1, 0, -8)", 'wbits must be in 8..15, -15..-9 or 25..31, not -8'],
  ["compress('a', 1, 0, 47)", 'wbits must be in 8..15, -15..-9 or 25..31, not 47'],
  ["compress('a', 1, 0, 15, 0)", 'memory_level must be an integer in 1..9, not 0'],
  ["uncompress('a', 7)", 'wbits must be in -15..-8, or 0 or 8..15 with 0, 16 or 32 added, not 7'],
  ["gzopen('a', 'r+')", "invalid gzip mode 'r+': it must have r, w or a, no +, and T only to write"],
])('%s is refused', (call, message) => {
  expect(complaint(`import zlib\nzlib.${call}`)).toBe(`ValueError: ${message}`);
});

describe('GZ', () => {
  /** Runs the code with `path` naming a file that has the contents. Gives its result, and what the file has then. */
  function onFile(contents: string | Uint8Array, code: string) {
    const path = `${scratch({ 'a.gz': contents })}/a.gz`;
    const result = evaluate(`import zlib\n${code}`, { path, large: LARGE });
    return { result, stored: fs.readFileSync(path) };
  }

  test('writes one stream, across buffers, changes of level and seeks', () => {
    const code = `var gz = zlib.gzopen(path, 'wb1')
      var results = [gz.write(large), gz.set_params(9, zlib.FILTERED), gz.write(large[799000,]), gz.seek(2, 1), gz.seek(0)]
      results + [gz.rewind(), gz.tell(), gz.offset() > 300000, gz.eof(), gz.direct(), gz.close()]`;
    const { result, stored } = onFile('old', code);
    expect(result).toEqual([800000, true, 1000, 801002, -1, -1, 801002, true, false, false, true]);
    const expected = Buffer.concat([LARGE, LARGE.subarray(-1000), Buffer.alloc(2)]);
    expect([md5(zlib.gunzipSync(stored)), stored.readUInt32LE(stored.length - 4)]).toEqual([md5(expected), 801002]);
  });

  test('appends, and completes a file that is never closed', () => {
    const { stored } = onFile(zlib.gzipSync('one '), "zlib.GZ(path, 'a').write('two')");
    expect(text(zlib.gunzipSync(stored))).toBe('one two');
  });

  test('writes an empty stream, or plain data with T', () => {
    expect(text(zlib.gunzipSync(onFile('', "zlib.GZ(path, 'w').close()").stored))).toBe('');
    expect(text(onFile('', "zlib.GZ(path, 'wT').write('plain')").stored)).toBe('plain');
  });

  test.each([
    ['gzip', Buffer.concat([zlib.gzipSync(LARGE.subarray(0, 700_000)), zlib.gzipSync(LARGE.subarray(700_000))])],
    ['plain', LARGE],
  ])('reads a large %s file in pieces, and seeks in it', (kind, contents) => {
    const code = `var gz = zlib.GZ(path), all = bytes(0)
      while !gz.eof() all.extend(gz.read(70001))
      var results = [all == large, gz.direct(), gz.tell(), gz.seek(5), gz.eof(), gz.read(3) == large[5, 8]]
      results + [gz.seek(699990, 1), gz.read(4) == large[699998, 700002], gz.seek(-1), gz.seek(0, 2), gz.close()]`;
    const expected = [true, kind === 'plain', 800000, 5, false, true, 699998, true, -1, -1, true];
    expect(onFile(contents, code).result).toEqual(expected);
  });

  test('reads an empty file as no data', () => {
    const code = 'var gz = zlib.GZ(path); [gz.direct(), gz.read(10 ** 12).length(), gz.eof(), gz.close()]';
    expect(onFile('', code).result).toEqual([true, 0, true, true]);
  });

  test('gives what a file that is cut short has, and goes on when it grows', () => {
    const whole = zlib.gzipSync('hello world', { level: 0 });
    const start = 'var gz = zlib.GZ(path), first = gz.read(99).to_string()\n';
    expect(onFile(whole.subarray(0, 20), `${start}[first, gz.close()]`).result).toEqual(['hello', false]);
    const grown = `${start}file(path, 'ab').write(bytes([${whole.subarray(20).join()}]))
      gz.clear_error(); [gz.read(99).to_string(), gz.close()]`;
    expect(onFile(whole.subarray(0, 20), grown).result).toEqual([' world', true]);
  });

  test.each([
    ['zlib.GZ(path).read(99)', 'invalid gzip data at offset 10: invalid block type'],
    ['var gz = zlib.GZ(path); catch { gz.read() }\ngz.read()', 'invalid gzip data at offset 10: invalid block type'],
    ["zlib.GZ(path + 'x')", 'No such file or directory'],
    ["zlib.GZ(path, 'wx')", 'File exists'],
    ["zlib.GZ(path).write('a')", 'stream not open for writing'],
    ["zlib.GZ(path, 'w').read()", 'stream not open for reading'],
    ['zlib.GZ(path).read(-1)', 'read() cannot read a negative number of bytes'],
    ['var gz = zlib.GZ(path); gz.close(); gz.tell()', 'the gzip file is not open'],
  ])('%s raises', (code, message) => {
    expect(() => onFile(altered(zlib.gzipSync('hello'), 10, 7), code)).toThrow(message);
  });

  test.each(["zlib.GZ('a')", "zlib.gzopen('a')", "import zlib { GZ }\nclass Mine < GZ {}\nMine('a')"])(
    '%s needs permission',
    (code) => {
      expect(complaint(`import zlib\nzlib.gzip('fine')\n${code}`, { allow: [] })).toMatch(/^AccessError: .*'files'/);
    },
  );
});
