// Image files, against Pillow and libavif's own tools.

import { describe, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { script } from '../support/command';
import { complaint, evaluate } from '../support/evaluate';
import { scratch } from '../support/scratch';

const folder = scratch();
const at = (name: string) => path.join(folder, name).replaceAll('\\', '/');

const [WIDTH, HEIGHT] = [21, 10];
const IMPORT = 'import imagine { * }\n';
const GRADIENT = `${IMPORT}var im = Image.new(${WIDTH}, ${HEIGHT})
  for y in 0..${HEIGHT} { for x in 0..${WIDTH} im.set_pixel(x, y, true_color(x * 6, y * 9, 200 - x * 3)) }\n`;
const HALF_CLEAR = 'im.alpha_blending(false); im.color(0, 0, 0, 63); im.save_alpha()';
const TWO_COLORS = `im = Image.new(${WIDTH}, ${HEIGHT}, false); im.allocate_color(255, 255, 255)
  im.filled_ellipse(6, 4, 9, 7, im.allocate_color(0, 0, 0))`;

/** Red, green, blue and opacity of each pixel of `im`, from 0 to 255. */
function levelsAfter(code: string) {
  const colors = evaluate(`${code}\nim.palette_to_true_color(); im.set_clip(0, 0, 99, 99)
    to_list(0..${WIDTH * HEIGHT}).map(@(n) => im.get_pixel(n % ${WIDTH}, n // ${WIDTH}))`) as number[];
  return colors.flatMap((color) => [(color >> 16) & 255, (color >> 8) & 255, color & 255, 255 - 2 * (color >> 24)]);
}

function expectNear(levels: number[], expected: ArrayLike<number>, tolerance: number) {
  expect(levels.length).toBe(expected.length);
  expect(Math.max(...levels.map((level, index) => Math.abs(level - expected[index])))).toBeLessThanOrEqual(tolerance);
}

const pillow = (code: string) =>
  execFileSync('/usr/bin/python3', ['-c', `import sys\nfrom PIL import Image\n${code}`], { cwd: folder });

function levelsByOthers(name: string) {
  if (name.endsWith('.avif')) execFileSync('avifdec', [at(name), at(`${name}.png`)]);
  const readable = name.endsWith('.avif') ? `${name}.png` : name;
  return pillow(`sys.stdout.buffer.write(Image.open('${readable}').convert('RGBA').tobytes())`);
}

(process.platform === 'linux' ? describe : describe.skip)('other programs', () => {
  test.each([
    ['png', HALF_CLEAR, '', 1],
    ['png', `${TWO_COLORS}; im.interlace()`, ', 0', 0],
    ['png', `${TWO_COLORS}; im.set_pixel(0, 0, 9)`, '', 0],
    ['jpeg', '', '', 4],
    ['gif', TWO_COLORS, '', 0],
    ['bmp', 'im.set_clip(0, 0, 1, 1)', '', 0],
    ['bmp', 'im.true_color_to_palette(false, 30)', ', 50', 0],
    ['tiff', HALF_CLEAR, '', 1],
    ['tiff', TWO_COLORS, '', 0],
    ['webp', '', '', 16],
    ['webp', TWO_COLORS, ', 101', 0],
    ['avif', HALF_CLEAR, ', 100, 10', 1],
  ])('read %s that we write after %j', (format, change, settings, tolerance) => {
    const name = `ours.${format}`;
    const levels = levelsAfter(`${GRADIENT}${change}\nim.export_${format}('${at(name)}'${settings})`);
    expectNear(levels, levelsByOthers(name), tolerance);
  });

  test.each([
    ['png', 'RGBA', '', 1],
    ['png', 'P', '', 0],
    ['jpeg', 'RGB', 'progressive=True', 1],
    ['gif', 'P', '', 0],
    ['bmp', 'RGB', '', 0],
    ['tga', 'RGBA', '', 1],
    ['tga', 'RGB', "compression='tga_rle'", 0],
    ['tiff', 'RGBA', "compression='tiff_lzw'", 2],
    ['tiff', '1', "compression='group4'", 0],
    ['webp', 'RGB', '', 1],
    ['webp', 'RGBA', '', 1],
    ['webp', 'RGB', 'lossless=True', 0],
    ['avif', 'RGB', '', 0],
  ])('write %s in mode %s %s that we read', (format, mode, options, tolerance) => {
    const name = `theirs.${format}`;
    const written = format === 'avif' ? 'theirs.png' : name;
    pillow(`im = Image.new('RGBA', (${WIDTH}, ${HEIGHT}))
im.putdata([(x * 6, y * 9, 200 - x * 3, 255 - x * 4) for y in range(${HEIGHT}) for x in range(${WIDTH})])
(im if '${mode}' == 'RGBA' else im.convert('RGB').convert('${mode}')).save('${written}', ${options})`);
    if (format === 'avif') execFileSync('avifenc', ['--lossless', '--speed', '10', at(written), at(name)]);
    const expected = levelsByOthers(name);
    for (const loader of ['load', `Image.from_${format}`])
      expectNear(levelsAfter(`${IMPORT}var im = ${loader}('${at(name)}')`), expected, tolerance);
  });

  // In each band of rows another filter guesses best. libgd still writes an image that is interlaced.
  test.each([
    ['', ''],
    ['im.save_alpha()', ', 9'],
    ['im.color_transparent(0x102030); im.set_resolution(300, 72); im.set_clip(0, 0, 1, 1)', ', 0'],
  ])("read the same from a large PNG as from libgd's, after %j", (change, settings) => {
    evaluate(`${IMPORT}var im = Image.new(131, 100), noise = 1
      im.alpha_blending(false)
      for y in 0..100 { for x in 0..131 {
        noise = noise * 16807 % 2147483647
        var grain = 0x30606060 + (noise & 0x0f0f0f0f)
        im.set_pixel(x, y, [noise, grain, x * x * 9001, y * y * 9001, (x // 9 + y // 3) % 2 * 0x102030][y // 20])
      } }
      ${change}
      im.export_png('${at('own.png')}'${settings})
      im.interlace()
      im.export_png('${at('libgd.png')}'${settings})`);
    const [own, libgd] = ['own.png', 'libgd.png'].map((name) =>
      pillow(`import hashlib
im = Image.open('${name}')
print(im.mode, im.size, im.info['dpi'], im.info.get('transparency'), hashlib.md5(im.tobytes()).hexdigest())`).toString(),
    );
    expect(own).toBe(libgd);
    expect(evaluate(`${IMPORT}load('${at('own.png')}').compare(load('${at('libgd.png')}')) == CMP_INTERLACE`)).toBe(
      true,
    );
  });
});

test('WBMP has a bit for each pixel, and 1 is white', () => {
  fs.writeFileSync(at('a.wbmp'), Buffer.of(0, 0, 9, 1, 0b10111111, 0));
  const code = `${IMPORT}var im = load('${at('a.wbmp')}')\nim.flip(FLIP_HORIZONTAL)\nim.export_wbmp('${at('b.wbmp')}')`;
  evaluate(code);
  expect([...fs.readFileSync(at('b.wbmp'))]).toEqual([0, 0, 9, 1, 0b01111110, 0b10000000]);
});

const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const word = (value: number) => hex(value.toString(16).padStart(8, '0'));
const joined = (...parts: (string | Buffer)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));

const chunk = (name: string, data: Buffer) => joined(word(data.length), name, data, word(crc32(joined(name, data))));
const greyPng = (side: number, ...chunks: Buffer[]) =>
  joined(
    '\x89PNG\r\n\x1a\n',
    chunk('IHDR', joined(word(side), word(side), hex('08 00 00 00 00'))),
    ...chunks,
    chunk('IEND', joined()),
  );
const box = (name: string, ...contents: Buffer[]) => joined(word(8 + joined(...contents).length), name, ...contents);
const heif = (brand: string) =>
  joined(
    box('ftyp', joined(brand, word(0))),
    box('meta', word(0), box('iprp', box('ipco', box('ispe', word(0), word(16000), word(16000))))),
  );

describe('a file that would unpack past the limit is refused from its header', () => {
  test.each([
    ['a.png', greyPng(16000)],
    ['a.jpg', hex('ffd8 ffe0 0004 ffd9 ffc0 0011 08 3e80 3e80')],
    ['a.gif', joined('GIF89a', hex('803e 803e'))],
    ['a.bmp', joined('BM', Buffer.alloc(12), hex('28000000 803e0000 80c1ffff'))],
    ['a.wbmp', hex('00 00 fd00 fd00')],
    ['a.tga', joined(hex('00 00 0a'), Buffer.alloc(9), hex('803e 803e 18 00'))],
    ['a.tif', joined('MM\0*', hex('00000008 0002 0100 0003 00000001 3e800000 0101 0004 00000001 00003e80'))],
    ['lossy.webp', joined('RIFF\0\0\0\0WEBPVP8 ', Buffer.alloc(10), hex('803e 803e'))],
    ['lossless.webp', joined('RIFF\0\0\0\0WEBPVP8L', Buffer.alloc(5), hex('7ffe9f0f'))],
    ['extended.webp', joined('RIFF\0\0\0\0WEBPVP8X', Buffer.alloc(8), hex('7f3e00 7f3e00'))],
    ['a.avif', heif('avif')],
    ['a.heic', heif('heic')],
  ])('%s', (name, contents) => {
    fs.writeFileSync(at(name), contents);
    expect(complaint(`${IMPORT}load('${at(name)}')`)).toMatch(/^RangeError: .* of 16000 by 16000 pixels is too large/);
  });
});

describe('bad files', () => {
  test.each(['png', 'jpeg', 'gif', 'bmp', 'wbmp', 'tiff', 'webp', 'avif'])('%s that is cut short', (format) => {
    const name = at(`short.${format}`);
    evaluate(`${GRADIENT}im.export_${format}('${name}'${format === 'avif' ? ', 50, 10' : ''})`);
    fs.truncateSync(name, Math.floor(fs.statSync(name).size * 0.75));
    expect(complaint(`${IMPORT}load('${name}')`)).toMatch(/^ValueError: the \w+ image .* is (cut short|damaged)/);
  });

  test.each([
    ["load('$/absent.png')", 'Exception: file not found'],
    ["load('$')", 'Exception: Is a directory'],
    ["file('$/empty', 'w').close(); Image.from_png('$/empty')", 'ValueError: $/empty is empty'],
    ["file('$/text', 'w').write('text'); load('$/text')", 'ValueError: $/text is not an image in a known format'],
    ["im.export_gif('$/b.png'); Image.from_png('$/b.png')", 'ValueError: $/b.png is not in PNG format'],
    ["load(file('$/c.png', 'w'))", 'Exception: file not readable'],
    ["im.export_png(file('$/c.png'))", 'Exception: file not writable'],
    ["im.export_png('$/absent/c.png')", 'Exception: No such file or directory'],
    ["im.export_jpeg('$/c.jpg', 101)", 'ValueError: quality must be between 0 and 100'],
    ['load(5)', 'TypeError: string path or file expected, number given'],
  ])('%s', (code, message) => {
    expect(complaint(GRADIENT + code.replaceAll('$', at('')))).toBe(message.replace('$', at('')));
  });

  test('a transparent grey that is out of range is ignored', () => {
    const pixels = chunk('IDAT', deflateSync(Buffer.alloc(2)));
    fs.writeFileSync(at('grey.png'), greyPng(1, chunk('tRNS', hex('ff00')), pixels));
    fs.writeFileSync(at('plain.png'), greyPng(1, pixels));
    expect(evaluate(`${IMPORT}load('${at('grey.png')}').compare(load('${at('plain.png')}'))`)).toBe(0);
  });

  test('an image that cannot be encoded leaves the file as it was', () => {
    fs.writeFileSync(at('kept.webp'), 'kept');
    expect(complaint(`${IMPORT}Image.new(20000, 1).export_webp('${at('kept.webp')}')`)).toMatch(/could not encode/);
    expect(fs.readFileSync(at('kept.webp'), 'utf8')).toBe('kept');
  });

  (process.platform === 'win32' ? test.skip : test)('no warning reaches standard error', async () => {
    const pixels = (count: number) => chunk('IDAT', deflateSync(Buffer.alloc(count)));
    fs.writeFileSync(at('profile.png'), greyPng(1, chunk('iCCP', joined('none')), pixels(2)));
    fs.writeFileSync(at('long.png'), greyPng(1, pixels(200)));
    fs.writeFileSync(at('short.png'), greyPng(9, pixels(2)));
    fs.writeFileSync(
      at('bare.tif'),
      joined('MM\0*', hex('00000008 0002 0100 0003 00000001 00010000 0101 0003 00000001 00010000')),
    );
    const code = `${IMPORT}import io
      for name in ['profile.png', 'long.png', 'long.png', 'short.png', 'bare.tif'] {
        catch { echo load('${folder}/' + name).meta().width } as error
        if error echo error.type
      }
      io.stderr.write('ours')`;
    expect(await script(code)).toEqual({ stdout: '1\n1\n1\nValueError\nValueError\n', stderr: 'ours', status: 0 });
  });
});

test('an open file is written and read at its position, and stays open', () => {
  const code = `${GRADIENT}var both = file('${at('open.bin')}', 'w+b')
    both.puts('head')
    im.export_png(both)
    both.seek(4, 0)
    [Image.from_file(both).compare(im), both.is_open()]`;
  expect(evaluate(code)).toEqual([0, true]);
});

test.each([
  "load('a.png')",
  "Image.from_png('a.png')",
  "Image.from_file('a.png')",
  "Image.new(1, 1).export_png('a.png')",
])('%s needs the files permission', (code) => {
  expect(complaint(IMPORT + code, { allow: [] })).toMatch(/^AccessError: .* needs the 'files' permission/);
});
