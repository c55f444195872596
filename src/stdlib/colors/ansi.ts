// The colours and styles of terminals.

import type { Triple } from './spaces';

export const STYLES = {
  reset: 0,
  bold: 1,
  disable: 2,
  italic: 3,
  underline: 4,
  blink: 5,
  reverse: 7,
  invisible: 8,
  strike_through: 9,
} as const;

const FIRST_PLAIN = 30;
const FIRST_BRIGHT = 90;
const PLAIN = ['black', 'red', 'green', 'orange', 'blue', 'magenta', 'cyan', 'light_grey'] as const;
const BRIGHT = [
  'dark_grey',
  'light_red',
  'light_green',
  'yellow',
  'light_blue',
  'pink',
  'light_cyan',
  'white',
] as const;

export const COLOR_NAMES = [...PLAIN, ...BRIGHT];
export const BACKGROUND_OFFSET = 10;

const codeAt = (index: number): number => (index < 8 ? FIRST_PLAIN + index : FIRST_BRIGHT + index - 8);

export function codeOf(color: (typeof COLOR_NAMES)[number]): number {
  return codeAt(COLOR_NAMES.indexOf(color));
}

/** Either code may be empty. */
export function paint(text: string, code: string | number, background: string | number = ''): string {
  const [front, back] = [code, background].map((part) => (part === '' ? '' : `${part}`.padStart(2, '0')));
  const codes = back === '' ? front : `${front};${back}`;
  return `${codes === '' ? '' : `\x1b[${codes}m`}${text}\x1b[00m`;
}

// The 256 colours are the 16 named ones, a cube of six levels a side, and 24 greys.
const CUBE = { first: 16, last: 231, side: 6 };
const GREYS = { first: 232, count: 24, darkest: 8, lightest: 248 };

export function rgbToAnsi256(...rgb: Triple): number {
  const [red] = rgb;
  if (rgb.some((channel) => channel !== red)) {
    const levels = rgb.map((channel) => Math.round((channel / 255) * (CUBE.side - 1)));
    return CUBE.first + levels.reduce((place, level) => place * CUBE.side + level);
  }
  if (red < GREYS.darkest || red > GREYS.lightest) return red < GREYS.darkest ? CUBE.first : CUBE.last;
  return GREYS.first + Math.round(((red - GREYS.darkest) / (255 - GREYS.darkest)) * GREYS.count);
}

/** Beyond the named colours, each channel is either on or off, so the result is one of the plain eight. */
export function ansi256ToAnsi(color: number): number {
  if (color < CUBE.first) return codeAt(color);
  if (color >= GREYS.first) return codeOf(color - GREYS.first < GREYS.count / 2 ? 'black' : 'light_grey');
  const isOn = (weight: number): number => Number(((color - CUBE.first) / weight) % CUBE.side >= CUBE.side / 2);
  return codeAt(isOn(CUBE.side ** 2) + 2 * isOn(CUBE.side) + 4 * isOn(1));
}

export function rgbToAnsi(...rgb: Triple): number {
  return ansi256ToAnsi(rgbToAnsi256(...rgb));
}
