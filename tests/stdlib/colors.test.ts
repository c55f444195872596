import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { complaint, evaluate } from '../support/evaluate';
import { bladeFunction, SEEDED } from '../support/properties';

const call = bladeFunction<number[]>(
  'import colors; import reflect; @(name, args) => reflect.call_function(reflect.get_prop(colors, name), args)',
);
const value = (code: string) => evaluate(`import colors; colors.${code}`);
const near = (numbers: number[]) => numbers.map((number) => expect.closeTo(number, 3));

test.each([
  ["text('x', colors.style.bold)", '\x1b[01mx\x1b[00m'],
  ['text(5, colors.text_color.pink, colors.background.white)', '\x1b[95;107m5\x1b[00m'],
  ["text('x', nil, 41)", '\x1b[;41mx\x1b[00m'],
  ["text('x')", 'x\x1b[00m'],
  ['rgb_to_hex(1, 2, 3, 4)', '04010203'],
  ["hex_to_rgb('#FF8000')", [255, 128, 0, 1]],
  ["hex_to_rgb('3f80')", [255, 136, 0, 0.2]],
  ["hex_to_rgb('red')", [0, 0, 0, 0]],
  ['rgb_to_cmyk(103, 13, 69)', [0, 87.37864077669903, 33.009708737864095, 59.6078431372549]],
  ['rgb_to_cmyk(0, 0, 0)', [0, 0, 0, 100]],
  ['rgb_to_hsl(51, 0, 0)', near([0, 100, 10])],
  ['rgb_to_lab(255, 0, 0)', near([53.2408, 80.0925, 67.2032])],
  ['hsv_to_rgb(330, 100, 100)', [255, 0, 128]],
  ['hsv_to_hsl(0, 0, 100)', [0, 0, 100]],
  ['hwb_to_rgb(200, 90, 60)', [153, 153, 153]],
])('%s', (code, wanted) => expect(value(code)).toEqual(wanted));

test('terminal colours', () => {
  const greys = [0, 8, 128, 248, 255].map((grey) => call('rgb_to_ansi256', [grey, grey, grey]));
  expect(greys).toEqual([16, 232, 244, 255, 231]);
  const codes = [1, 9, 16, 21, 46, 201, 231, 243, 244].map((code) => call('ansi256_to_ansi', [code]));
  expect(codes).toEqual([31, 91, 30, 34, 32, 35, 37, 30, 37]);
});

const colours = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255));

test.each(['hsl', 'hsv', 'hwb', 'cmyk', 'xyz', 'hex'])('every colour comes back from %s', (space) => {
  fc.assert(
    fc.property(colours, (rgb) => {
      const there = [call(`rgb_to_${space}`, rgb)].flat();
      expect(call(`${space}_to_rgb`, there).slice(0, 3)).toEqual(rgb);
      expect(call(space, there)).toBe(call('rgb', rgb));
    }),
    SEEDED,
  );
});

test('HSL and HSV convert to each other as they do through RGB', () => {
  fc.assert(
    fc.property(colours, (rgb) => {
      const [hsl, hsv] = [call('rgb_to_hsl', rgb), call('rgb_to_hsv', rgb)];
      expect([call('hsl_to_hsv', hsl), call('hsv_to_hsl', hsv)]).toEqual([near(hsv), near(hsl)]);
    }),
    SEEDED,
  );
});

test.each([
  ['rgb(1.5, 0, 0)', 'TypeError: rgb() expects argument 1 as integer, number given'],
  ['hsl(0, 101, 0)', 'ValueError: invalid color components'],
  ['rgb_to_hex(256, 0, 0)', 'ValueError: a color component runs from 0 to 255, but 256 was given'],
  ['hex(255)', 'TypeError: string expected'],
])('%s raises', (code, wanted) => expect(complaint(`import colors; colors.${code}`)).toBe(wanted));
