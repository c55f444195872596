// The values with `compat` were recorded from C Blade 0.0.9-dev.

import { describe, expect, test } from '@jest/globals';
import { MODES } from '../embed/support';
import { blade, CHECKED, ON_WORKERS, script } from '../support/command';
import { complaint, output } from '../support/evaluate';
import { scratch } from '../support/scratch';

const PRELUDE = `
  import colors; import convert; import date; import hash; import json; import struct; import url; import uuid; import zlib
  import base64; import math; import mime; import set; import types
  def east(d, seconds) { d.gmt_offset = seconds; return d }
  def later(d, days) { d.day += days; return d }
`;

/** The value as text, or the class of the error. It is computed in a function, which both tiers must agree on. */
function result(code: string, compat?: boolean) {
  const program = `${PRELUDE}def compute() { return ${code} }\ncatch { echo compute() } as e\nif e echo e.type`;
  const interpreted = output(program, { compat, jit: false });
  expect(output(program, { compat, jit: 'eager' })).toBe(interpreted);
  return interpreted;
}

test.each([
  ["hash.hmac_sha512('key', 'text')[,16]", 'b585312acdd38ec1', '9e047fdf22924916'],
  ["hash.hmac_sha384('k' * 100, 'é')[,16]", 'e261b38b39805c65', 'b91be66059db1b86'],
  ["hash.fnv1('abc')", '439c2f4b', '4b2f9c43'],
  ["hash.hash('fnv1a64', 'abc')", 'e71fa2190541574b', '4b57410519a21fe7'],
  ["hash.hmac_gost('k' * 40, 'text')[,16]", '2b2d00eec14d023f', '513b216ef89ed891'],
  ['hash.hmac(hash.sha512, bytes([0, 255]), bytes([128]), true)[,4]', '(3a 45 3f 7a)', '(45 f 25 ca)'],
  ["hash.pbkdf2('sha512', 'password', 'salt', 3, 8)", 'b6b07cb2cebf4ad8', '9f80c3a2936af447'],
  ["hash.pbkdf2('SHA384', 'pé' * 30, bytes([1]), 2, 100, true)[96,]", '(b0 7d 45 6e)', '(ea 36 9e a1)'],
  [
    "uuid.v3(uuid.NAMESPACE_DNS, 'example.com')",
    '9073926b-929f-31c2-abc9-fad77ae3e8eb',
    '210f2bc5-88f8-3a0f-9b1a-53dfefb464f7',
  ],
  [
    "uuid.v5(uuid.NAMESPACE_URL.upper(), 'é€😀')",
    '1b6ea6d0-3c5b-5395-ba3d-78bc4aa4a5ab',
    'f3170dac-72ad-56c9-a6e7-db0941071ea7',
  ],
  ["zlib.adler32('a')", '6422626', '6357089'],
  ["convert.hex_to_bytes('0102')", '(1 2)', '(2 1)'],
  ["convert.hex_to_bytes('abc')", '(a bc)', '(c ab)'],
  ["convert.hex_to_bytes('0x01ff')", '(1 ff)', '(ff 1 0)'],
  ["convert.hex_to_decimal('-ff')", '-255', '-1'],
  ["convert.hex_to_decimal('200000000000018f') % 4096", '512', '0'],
  ['convert.decimal_to_hex(0)', '0', ''],
  ['convert.decimal_to_hex(-255, 4)', '-00ff', '-ff'],
  ["convert.unicode_to_hex('\\0')", '0', ''],
  ['convert.bytes_to_decimal(bytes([1, 255, 255, 255, 254]))', '8589934590', '-2'],
  ['date(1970).to_time()', '0', '86400'],
  ['date(2021, 12, 25, 14, 5, 9).to_time()', '1640441109', '1640613909'],
  ['to_number(east(date(1900, 3, 1), -12600))', '-2203878600', '-2203792200'],
  ["date.from_time(1609459200).format('Y-m-d H:i')", '2021-01-01 00:00', '2020-12-31 01:00'],
  ["date.from_time(1638316800).format('Y-m-d H:i')", '2021-12-01 00:00', '2021-11-31 01:00'],
  ["date.from_time(1612134000).format('Y-m-d H:i')", '2021-01-31 23:00', '2021-01-32 00:00'],
  ["date.from_time(1593558000).format('Y-m-d H:i')", '2020-06-30 23:00', '2020-06-30 00:00'],
  ["date.from_time(1620741909250).format('H:i:s.u')", '14:05:09.250000', '15:05:09.0'],
  ['date(2021, 5, 11).jd()', '2459345.5', '2459345'],
  ['[date(2021, 1, 4).weekday(), date(2021, 1, 4).week_day]', '[1, 1]', '[0, 0]'],
  ['date(2021, 11).days_in_month()', '30', '31'],
  ['date(2024, 3).year_day', '61', '60'],
  ['east(date(2021, 5, 11, 14, 5, 9), 3600).http()', 'Tue, 11 May 2021 13:05:09 GMT', 'Tue, 11 May 2021 02:05:09 GMT'],
  [
    "east(date(2021, 5, 11, 14, 5, 9), -12600).format('c, r')",
    '2021-05-11T14:05:09-03:30, Tue, 11 May 2021 14:05:09 -0330',
    '2021-05-11T02:05:09-0-3:00, Tue, 11 May 2021 02:05:09 -0-300',
  ],
  [
    "date.Date(2024, 2, 4, 0, 0, 0, 7000).format('y t N w W g h v u \\\\Y')",
    '24 29 7 0 5 12 12 007 007000 Y',
    '2 28 6 5 6 0 00 7 7000 Y',
  ],
  ["date(987, 12, 22).format('Y z jS F')", '0987 355 22nd December', '987 356 22nd December'],
  ["later(date(2021, 12, 31), 1).format('Y-m-d')", '2022-01-01', '2021-12-32'],
  ['later(date(2020, 12, 31), 1).is_leap()', 'false', 'true'],
  ["date(2021, 2, 31, -1).format('m-d H')", 'ValueError', '02-31 00'],
  ['date.mktime(2021, 2, 31, 0, 0, 0, false) - date.mktime(2021, 3, 1, 0, 0, 0, false)', 'ValueError', '172800'],
  [
    "json.encode([0.1, -0.00001, 2.5, 7, '0.1 \"0.1', 2 ** -25, 2 ** 70])",
    '[0.1,-1e-05,2.5,7,"0.1 \\"0.1",2.9802322387695312e-08,1.1805916207174113e+21]',
    '[0.10000000000000001,-1.0000000000000001e-05,2.5,7,"0.1 \\"0.1",2.9802322387695312e-08,1.1805916207174113e+21]',
  ],
  ["json.Encoder(true).encode({'0.1': 0.0003})", '{"0.1":0.0003}', '{"0.1":0.00029999999999999997}'],
  [
    "struct.unpack('Qa/Jb/Pc', struct.pack('QJP', -1, -2, -3))",
    '{a: 1.8446744073709552e+19, b: 1.8446744073709552e+19, c: 1.8446744073709552e+19}',
    '{a: -1, b: -2, c: -3}',
  ],
  ["url.encode('100%\\n%0A é')", '100%25%0A%0A+%C3%A9', '100%%A%0A+%C3%A9'],
  ["url.decode('%C3%A9+')", 'é+', 'Ã©+'],
  ['colors.rgb_to_hex(255, 204, 0, 10)', '0affcc00', 'affcc0'],
  ["colors.hex_to_rgb('fc0')[3] * 255", '255', '-1'],
  [
    "[colors.hex_to_rgb('#fc0'), colors.hex('#fc0'), colors.hex('FC0')]",
    '[[255, 204, 0, 1], 33, 33]',
    '[[0, 0, 0, 0], 33, 30]',
  ],
  ["[colors.hex_to_ansi('#fc0'), colors.hex_to_ansi256('#fc0')]", '[33, 220]', '[30, 16]'],
  ['colors.rgb_to_hsl(160, 147, 0).map(@(n) { return math.round(n) })', '[55, 100, 31]', '[55, 46, 31]'],
  ['[colors.hsv_to_rgb(325, 81, 71), colors.hsv(352, 100, 97)]', '[[181, 34, 120], 31]', '[[181, 96, 120], 33]'],
  ['[colors.hwb_to_rgb(58, 100, 55), colors.hwb(161, 83, 59)]', '[[165, 165, 165], 37]', '[[115, 133, 165], 35]'],
  [
    '[colors.rgb_to_cmyk(0, 0, 0)[0], colors.hsv_to_hsl(0, 0, 100)[1]].map(@(n) { return n != n })',
    '[false, false]',
    '[true, true]',
  ],
  ['math.round(colors.hsv_to_hsl(123, 58, 0)[1])', '0', '41'],
  ['[date(6804, 7, 13).days_before_month(1), date(1989, 10, 9).days_before_month(5)]', '[-194, -161]', '[165, -8]'],
  ['date(1997, 2, 26).days_before_year(2032)', '12726', '12665'],
  ['date.gmtime().zone', 'UTC', 'GMT'],
  ["json.encode({'é😀': 'é😀'})", '{"\\u00e9\\ud83d\\ude00":"\\u00e9\\ud83d\\ude00"}', '{"é😀":"\\u00e9\\u1f600"}'],
  ['json.encode(bytes([97, 0, 1, 98]))', '"a\\u0000\\u0001b"', '"a\x01b\\\\0"'],
  ['json.encode(bytes([195, 169, 255])).to_bytes().length()', '14', '5'],
  ["struct.pack('A3', bytes([135]))", '(87 20 20)', '(31 33 35)'],
  ["struct.pack_from('a*', [bytes([97, 0, 98]).to_string()])", '(61 0 62)', '(61 0 0)'],
  ["struct.unpack('C3a/X/Cb/@0/Cc', bytes([1, 2, 3, 4])).values()", '[1, 2, 3, 3, 1]', '[1, 2, 3, 1, 2]'],
  ["struct.unpack('@9/Ca', bytes([1]))", 'false', '{a: 1}'],
  ["url.parse('example.com/a?q#h').absolute_url()", 'http://example.com/a?q#h', '://example.com/a#h?q'],
  ["url.Url('https', 'h', 80).to_string()", 'https://h:80', 'httpsh:80'],
  ["[base64.decode(''), base64.decode('b=ZZ'), base64.decode('=9=b')]", '[(), nil, nil]', '[nil, (6c 6 59), (3 d0)]'],
  ['(set([1, 2]) - set([2, 3])).to_list()', '[1]', '[2]'],
  ['[set([1]).is_subset(set([1, 2])), set([1]).is_superset(set([1, 2]))]', '[true, false]', '[false, true]'],
  ['[set([1]).is_subset(set([1])), set([1]).is_superset(set([1]))]', '[true, true]', '[false, false]'],
  [
    "['a.PNG', 'a.md', 'A.wma'].map(@(n) { return mime.detect_from_name(n) })",
    '[image/png, text/markdown, audio/x-ms-wma]',
    '[application/octet-stream, application/octet-stream, audio/x-ms-wmv]',
  ],
  [
    '[math.ROOT_3 == 1.732050807568877, math.cbrt(1000) == 10, math.sqrt(-1 / 0) > 0]',
    '[false, true, false]',
    '[true, false, true]',
  ],
  [
    "[mime.extend('.md', mime.MimeFormat('a/b')), mime.detect_from_name('a.md')]",
    '[false, text/markdown]',
    '[true, a/b]',
  ],
  ['math.fraction(0.1)', '1', '10000000000000000'],
  ['types.iterable(0..1)', 'true', 'false'],
])('%s is %j, and with compat %j', (code, standard, variant) => {
  // In one process, and the standard value last, so that nothing of a variant may stay behind.
  expect([result(code, true), result(code, false), result(code)]).toEqual([variant, standard, standard]);
});

test.each([
  ["hash.hash('md5', 'abc')[,8]", '90015098'],
  ["hash.hmac(hash.sha256, 'key', 'text')[,16]", '6afa9046a9579cad'],
  ["hash.pbkdf2('sha1', 'password', 'salt', 2)", 'ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957'],
  ["zlib.adler32('a', 1)", '6422626'],
  ['convert.decimal_to_hex(0, 2)', '00'],
  ['date(2024, 3, 1).to_time()', '1709251200'],
])('%s is %j either way', (code, value) => {
  expect([result(code, true), result(code)]).toEqual([value, value]);
});

test.each([
  "hash.hmac(hash.sha3_256, 'key', 'text')",
  "hash.hmac_md2('key', 'text')",
  "hash.adler32('a')",
  'uuid.version(uuid.v5(uuid.NIL, bytes([1])))',
  'date(2021, 10, 5).days_before_year(2022)',
])('%s, for which C Blade 0.0.9-dev has no value, is unchanged', (code) => {
  expect(result(code, true)).toBe(output(`${PRELUDE}echo ${code}`));
});

test('the present counts the days of its year from 0', () => {
  const code = 'import date; var now = date(); echo date(now.year, now.month, now.day).year_day - now.year_day';
  expect(output(code)).toBe('0');
  const trueDay = '(date.mktime(now.year, now.month, now.day, 12) - date.mktime(now.year, 1, 1)) // 86400';
  expect(output(`import date; var now = date(); echo now.year_day - ${trueDay}`, { compat: true })).toBe('0');
});

test.each([
  "hash.hmac(hash.fnv1, 'k', 'd')",
  "hash.hmac_sha512(1, 'd')",
  "hash.pbkdf2('sha512', 'p', 's', 0)",
  "uuid.v5('dns', 'name')",
  'zlib.adler32(nil)',
  'convert.hex_to_bytes(1)',
  'convert.decimal_to_hex(1 / 0)',
  'date(2021, 13)',
  'date(2021, 1, 1.5)',
  "east(date(2021), 'far').to_time()",
  'later(date(2021), 1 / 0).format("d")',
  'date.from_time(0 / 0)',
  'date.from_jd(-1)',
  'date.from_jd(1 / 0)',
  'date.mktime(2021, 1, 32)',
  "url.decode('%zz')",
  'json.encode(print)',
  'date(2021).days_before_month(13)',
  'date(2021).days_before_year(2021)',
  'set([1]) - 1',
  'set([1]).is_subset([1])',
  "struct.pack('N2', bytes([1]))",
  'colors.hsv_to_rgb(1, 2)',
])('%s is refused as it is without compat', (code) => {
  expect(complaint(PRELUDE + code, { compat: true })).toBe(complaint(PRELUDE + code));
});

test('a key cannot forge entries of JSON', () => {
  expect(result(`json.encode({'a":1,"b': 2})`, true)).toBe('{"a\\":1,\\"b":2}');
});

test('a long key derivation heeds the time limit', () => {
  const code = "import hash; hash.pbkdf2('sha512', 'p', 's', 10 ** 12)";
  expect(complaint(code, { compat: true, timeLimitMs: 50 })).toMatch(/^TimeLimit/);
});

test('a subclass of Date has the variants', () => {
  const code =
    'import date { Date }\nclass Day < Date { Day() { parent(1970, 11, 31) } }\necho Day().to_time() / 86400';
  expect(output(code, { compat: true })).toBe('335');
});

const PROBE = "[convert.hex_to_bytes('0102'), date(1970).to_time()]";
const IMPORTS = 'import convert\nimport date\n';
const [STANDARD, VARIANT] = ['[(1 2), 0]\n', '[(2 1), 86400]\n'];

/** Hands over a function and an instance of the library too, which cross by name. */
const HEIRS = `${IMPORTS}
  import process
  import thread
  var to_bytes = convert.hex_to_bytes, epoch = date(1970)
  def probe(_) { echo [to_bytes('0102'), epoch.to_time()] }
  thread.start(probe).await()
  thread.start(@{ thread.start(@{ echo ${PROBE} }).await() }).await()
  process(probe).await()
  process(@(p) { thread.start(probe).await(); process(probe).await() }).await()`;

describe('the command', () => {
  const code = `${IMPORTS}echo ${PROBE}\n`;

  test.concurrent.each([
    ['-c', ['-c', code]],
    ['standard input', ['-']],
    ['the REPL', []],
  ])('--compat applies to %s', async (_, args) => {
    expect(await blade(['--compat', ...args], { stdin: code })).toEqual({ stdout: VARIANT, stderr: '', status: 0 });
  });

  test.concurrent('a cached script follows the flag of each run', async () => {
    const options = { cwd: scratch({ 'main.b': code }), env: { XDG_CACHE_HOME: scratch({}) } };
    const printed: string[] = [];
    for (const flags of [['--compat'], [], ['--compat']])
      printed.push((await blade([...flags, 'main.b'], options)).stdout);
    expect(printed).toEqual([VARIANT, STANDARD, VARIANT]);
  });

  test.concurrent.each([
    ['fibers', ['--compat'], CHECKED, VARIANT],
    ['workers', ['--compat'], ON_WORKERS, VARIANT],
    ['workers', [], ON_WORKERS, STANDARD],
  ])('processes and %s inherit %j', async (_, flags, env, line) => {
    expect(await script(HEIRS, { flags, env })).toEqual({ stdout: line.repeat(5), stderr: '', status: 0 });
  });
});

describe.each(MODES)('an instance %s', (_, open) => {
  test('has its own setting, as do its threads and processes', async () => {
    // A call that goes outside moves the thread to a worker.
    const code = `${IMPORTS}
      import os
      import process
      import thread
      def seconds() { return date(1970).to_time() }
      var in_thread
      thread.start(@{ os.get_env('HOME'); in_thread = seconds() }).await()
      [seconds(), in_thread, process(@(p) { os.exit(seconds() / 86400) }).await()]`;
    const allow = ['threads', 'process', 'env'] as const;
    const [old, standard] = [await open({ allow, compat: true }), await open({ allow })];
    expect([await old.run(code), await standard.run(code)]).toEqual([
      [86400, 86400, 1],
      [0, 0, 0],
    ]);
  });

  test('refuses a compat that is no boolean', async () => {
    await expect(open({ compat: 'yes' as never })).rejects.toThrow('the option compat must be true or false');
  });
});
