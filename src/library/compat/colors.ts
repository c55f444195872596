import { display } from '../../vm/values/display';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { colors } from '../../stdlib/colors';
import { rgbToAnsi, rgbToAnsi256 } from '../../stdlib/colors/ansi';
import * as spaces from '../../stdlib/colors/spaces';
import type { Triple } from '../../stdlib/colors/spaces';
import { standard, Variants } from './variants';

export const variants = new Variants();

const rgbToHex = standard(colors, 'rgb_to_hex');

// A component below 16 has one digit.
variants.vary(colors, 'rgb_to_hex', (...args: (Value | Vm)[]) =>
  display(rgbToHex(...args)).replace(/0(.)|(..)/g, '$1$2'),
);

/** Capitals and `#` make the text invalid, and alpha is a signed byte. */
function hexToRgba(text: string): [...Triple, number] {
  const [red, green, blue, alpha] = spaces.hexToRgba(/[#A-F]/.test(text) ? '' : text);
  const level = Math.round(alpha * 255);
  return [red, green, blue, (level < 128 ? level : level - 256) / 255];
}

function hexToRgb(text: string): Triple {
  const [red, green, blue] = hexToRgba(text);
  return [red, green, blue];
}

variants.vary(colors, 'hex_to_rgb', hexToRgba);
variants.vary(colors, 'hex_to_ansi256', (text: string) => rgbToAnsi256(...hexToRgb(text)));
variants.vary(colors, 'hex_to_ansi', (text: string) => rgbToAnsi(...hexToRgb(text)));
variants.vary(colors, 'hex', (text: string) => rgbToAnsi(...hexToRgb(text.replace(/^#/, ''))));

// A dark colour's saturation is measured as a light one's is.
variants.vary(colors, 'rgb_to_hsl', (red: number, green: number, blue: number) => {
  const [hue, saturation, lightness] = spaces.rgbToHsl(red, green, blue);
  return [hue, saturation * Math.min(1, lightness / (100 - lightness)), lightness];
});

variants.vary(colors, 'rgb_to_cmyk', (red: number, green: number, blue: number) =>
  Math.max(red, green, blue) === 0 ? [NaN, NaN, NaN, 100] : spaces.rgbToCmyk(red, green, blue),
);

// White has no saturation at all, and anything darker than 1% has that of 1%.
variants.vary(colors, 'hsv_to_hsl', (hue: number, saturation: number, value: number) => {
  const [, , lightness] = spaces.hsvToHsl(hue, saturation, value);
  return [hue, lightness === 100 ? NaN : spaces.hsvToHsl(hue, saturation, Math.max(value, 1))[1], lightness];
});

/** From magenta to red, green rises as it does from red to yellow. */
function hsvToRgb(hue: number, saturation: number, value: number): Triple {
  const [red, green, blue] = spaces.hsvToRgb(hue, saturation, value);
  const pastMagenta = (((hue % 360) + 360) % 360) - 300;
  return [red, pastMagenta < 0 ? green : spaces.hsvToRgb(pastMagenta, saturation, value)[1], blue];
}

/** Where white and black come to more than all, the hue is scaled down in black's stead. */
function hwbToRgb(hue: number, white: number, black: number): Triple {
  const total = Math.max(100, white + black);
  return spaces.synthesise((hue * 100) / total, white / total, 1 - black / 100);
}

for (const [space, toRgb] of [
  ['hsv', hsvToRgb],
  ['hwb', hwbToRgb],
] as const) {
  variants.vary(colors, `${space}_to_rgb`, toRgb);
  variants.vary(colors, space, (...components: Triple) => rgbToAnsi(...toRgb(...components)));
}
