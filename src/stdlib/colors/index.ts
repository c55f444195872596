import { any, number, paramKind, string, type Param } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { stringify } from '../../vm/operators';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { isTruthy, type Value } from '../../vm/values/value';
import { ansi256ToAnsi, BACKGROUND_OFFSET, codeOf, COLOR_NAMES, paint, rgbToAnsi, rgbToAnsi256, STYLES } from './ansi';
import * as spaces from './spaces';
import type { Triple } from './spaces';

export const colors = new ModuleSpec('colors', {
  doc:
    'Coloured text for terminals, and conversions between colour spaces. Red, green and blue are whole numbers ' +
    'from 0 to 255, a hue is in degrees, and other components are percentages.',
  needs: [],
  admitsText: true,
});

const listed = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(', ');
const palette = (offset: number): Dict => Dict.from(COLOR_NAMES.map((name) => [name, codeOf(name) + offset]));

colors.constant('style', {
  doc: `The codes of styles: ${listed(Object.keys(STYLES))}.`,
  example: ['colors.style.bold', '1'],
  value: () => Dict.of(STYLES),
});

colors.constant('text_color', {
  doc: `The codes of text colours: ${listed(COLOR_NAMES)}.`,
  example: ['colors.text_color.green', '32'],
  value: () => palette(0),
});

colors.constant('background', {
  doc: 'The codes of the same colours as backgrounds.',
  example: ['colors.background.green', '42'],
  value: () => palette(BACKGROUND_OFFSET),
});

const codeIn = (value: Value): string => (isTruthy(value) ? display(value) : '');

colors.define('text', {
  doc: 'The value as text, between the escape sequences that set a colour or style and a background, and reset them.',
  params: [any('value'), any('color').optional(), any('background').optional()],
  example: ["colors.text('ok', colors.text_color.green).replace('\\x1b', 'ESC')", 'ESC[32mokESC[00m'],
  run: (value, color, background, vm) => paint(stringify(vm, value), codeIn(color), codeIn(background)),
});

const integer = paramKind('integer', (value): value is number => Number.isInteger(value));

/** The letters of a space name its parameters. */
function componentsOf(space: string): Param<number>[] {
  return space.split('').map(space === 'rgb' ? integer : number);
}

function defineOnSpace(
  name: string,
  space: string,
  doc: string,
  [sample, result]: readonly [string, string],
  convert: (...components: number[]) => Value,
): void {
  colors.define(name, {
    doc,
    params: componentsOf(space),
    example: [`colors.${name}(${sample})`, result],
    run: (...args) => convert(...args.filter((arg) => typeof arg === 'number')),
  });
}

function hslToRgb(hue: number, saturation: number, lightness: number): Triple {
  if (Math.min(hue, saturation, lightness) < 0 || hue > 360 || Math.max(saturation, lightness) > 100) {
    throw new Fault('ValueError', 'invalid color components', 'a hue runs from 0 to 360, and the others to 100');
  }
  return spaces.hslToRgb(hue, saturation, lightness);
}

/** Each sample is pure red. */
const TO_RGB: readonly (readonly [space: string, sample: string, convert: (...components: number[]) => Triple])[] = [
  ['hsl', '0, 100, 50', hslToRgb],
  ['hsv', '0, 100, 100', spaces.hsvToRgb],
  ['hwb', '0, 0, 0', spaces.hwbToRgb],
  ['cmyk', '0, 100, 100, 0', spaces.cmykToRgb],
  ['xyz', '41.246, 21.267, 1.933', spaces.xyzToRgb],
];

const NEAREST = 'The code, for `text`, of the nearest plain terminal colour.';

defineOnSpace('rgb', 'rgb', NEAREST, ['255, 0, 0', '31'], rgbToAnsi);
for (const [space, sample, convert] of TO_RGB) {
  defineOnSpace(space, space, NEAREST, [sample, '31'], (...components) => rgbToAnsi(...convert(...components)));
  defineOnSpace(`${space}_to_rgb`, space, 'The list of red, green and blue.', [sample, '[255, 0, 0]'], convert);
}

type Conversion = readonly [from: string, to: string, sample: string, result: string, (...triple: Triple) => number[]];

const CONVERSIONS: readonly Conversion[] = [
  ['rgb', 'hsl', '0, 0, 255', '[240, 100, 50]', spaces.rgbToHsl],
  ['rgb', 'hsv', '0, 0, 255', '[240, 100, 100]', spaces.rgbToHsv],
  ['rgb', 'hwb', '0, 0, 255', '[240, 0, 0]', spaces.rgbToHwb],
  ['rgb', 'cmyk', '0, 0, 255', '[100, 100, 0, 0]', spaces.rgbToCmyk],
  ['rgb', 'xyz', '0, 0, 255', '[18.04375, 7.2175, 95.03041]', spaces.rgbToXyz],
  ['rgb', 'lab', '0, 0, 0', '[0, 0, 0]', spaces.rgbToLab],
  ['hsl', 'hsv', '240, 100, 50', '[240, 100, 100]', spaces.hslToHsv],
  ['hsv', 'hsl', '240, 100, 100', '[240, 100, 50]', spaces.hsvToHsl],
];

for (const [from, to, sample, result, convert] of CONVERSIONS) {
  const doc = `The list of the ${to.toUpperCase()} components, not rounded.`;
  defineOnSpace(`${from}_to_${to}`, from, doc, [sample, result], convert);
}

defineOnSpace('rgb_to_ansi256', 'rgb', "The nearest of a terminal's 256 colours.", ['255, 0, 0', '196'], rgbToAnsi256);

colors.define('ansi256_to_ansi', {
  doc: "The code, for `text`, that is nearest to one of a terminal's 256 colours.",
  params: [integer('code')],
  example: ['colors.ansi256_to_ansi(196)', '31'],
  run: ansi256ToAnsi,
});

function hexByte(component: number): string {
  if (component >= 0 && component <= 255) return component.toString(16).padStart(2, '0');
  throw new Fault('ValueError', `a color component runs from 0 to 255, but ${component} was given`);
}

colors.define('rgb_to_hex', {
  doc: 'Two hexadecimal digits for each component, with alpha first if it is given.',
  params: [integer('r'), integer('g'), integer('b'), integer('a').optional()],
  example: ['colors.rgb_to_hex(255, 204, 0)', 'ffcc00'],
  run: (r, g, b, a) => (a === undefined ? [r, g, b] : [a, r, g, b]).map(hexByte).join(''),
});

const hexColor = string('color').refusing('string expected');

colors.define('hex_to_rgb', {
  doc:
    'The list of red, green, blue and alpha (0 to 1) for 3, 4, 6 or 8 hexadecimal digits, with or without `#`. ' +
    'With 4 or 8, alpha comes first. Any other text gives four zeros.',
  params: [hexColor],
  example: ["colors.hex_to_rgb('fc0')", '[255, 204, 0, 1]'],
  run: spaces.hexToRgba,
});

for (const [name, doc, result, convert] of [
  ['hex', NEAREST, '33', rgbToAnsi],
  ['hex_to_ansi', 'The same as `hex`.', '33', rgbToAnsi],
  ['hex_to_ansi256', "The nearest of a terminal's 256 colours.", '220', rgbToAnsi256],
] as const) {
  colors.define(name, {
    doc,
    params: [hexColor],
    example: [`colors.${name}('#fc0')`, result],
    run: (color) => {
      const [red, green, blue] = spaces.hexToRgba(color);
      return convert(red, green, blue);
    },
  });
}
