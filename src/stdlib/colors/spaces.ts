// Conversions between colour spaces. Red, green and blue run from 0 to 255, a hue is in degrees, and the other
// components are percentages. XYZ and Lab are those of sRGB under the D65 white.

export type Triple = [number, number, number];

function each(triple: Triple, transform: (component: number, index: number) => number): Triple {
  return [transform(triple[0], 0), transform(triple[1], 1), transform(triple[2], 2)];
}

const toFractions = (rgb: Triple): Triple => each(rgb, (channel) => channel / 255);
const clamp = (fraction: number): number => Math.min(1, Math.max(0, fraction));
const toChannels = (fractions: Triple): Triple => each(fractions, (fraction) => Math.round(clamp(fraction) * 255));
/** A share of nothing is 0, and rounding takes no share past 100. */
const percent = (part: number, whole = 1): number => (whole === 0 ? 0 : Math.min(100, (part / whole) * 100));

/** The hue, and the weakest and strongest channels as fractions. */
function analyse(rgb: Triple): { hue: number; low: number; high: number } {
  const fractions = toFractions(rgb);
  const [low, high] = [Math.min(...fractions), Math.max(...fractions)];
  const strongest = fractions.indexOf(high);
  const lean = fractions[(strongest + 1) % 3] - fractions[(strongest + 2) % 3];
  const hue = high === low ? 0 : (2 * strongest + lean / (high - low)) * 60;
  return { hue: hue < 0 ? hue + 360 : hue, low, high };
}

/** The reverse: a channel is at its highest within 60 degrees of its own hue, and at its lowest beyond 120. */
export function synthesise(hue: number, low: number, high: number): Triple {
  const fractions = each([0, 120, 240], (ownHue) => {
    const turn = Math.abs(hue - ownHue) % 360;
    const strength = clamp(2 - Math.min(turn, 360 - turn) / 60);
    return strength === 1 ? high : low + (high - low) * strength;
  });
  return toChannels(fractions);
}

export function rgbToHsl(...rgb: Triple): Triple {
  const { hue, low, high } = analyse(rgb);
  const lightness = (low + high) / 2;
  return [hue, percent(high - low, 1 - Math.abs(2 * lightness - 1)), percent(lightness)];
}

export function rgbToHsv(...rgb: Triple): Triple {
  const { hue, low, high } = analyse(rgb);
  return [hue, percent(high - low, high), percent(high)];
}

export function rgbToHwb(...rgb: Triple): Triple {
  const { hue, low, high } = analyse(rgb);
  return [hue, percent(low), percent(1 - high)];
}

export function rgbToCmyk(...rgb: Triple): number[] {
  const black = 1 - analyse(rgb).high;
  return [...each(toFractions(rgb), (fraction) => percent(1 - fraction - black, 1 - black)), percent(black)];
}

export function hslToRgb(hue: number, saturation: number, lightness: number): Triple {
  const middle = lightness / 100;
  const reach = (saturation / 100) * Math.min(middle, 1 - middle);
  return synthesise(hue, middle - reach, middle + reach);
}

export function hsvToRgb(hue: number, saturation: number, value: number): Triple {
  return synthesise(hue, (value / 100) * (1 - saturation / 100), value / 100);
}

export function hwbToRgb(hue: number, white: number, black: number): Triple {
  const total = Math.max(100, white + black);
  return synthesise(hue, white / total, 1 - black / total);
}

export function cmykToRgb(cyan: number, magenta: number, yellow: number, black: number): Triple {
  return toChannels(each([cyan, magenta, yellow], (ink) => (1 - ink / 100) * (1 - black / 100)));
}

export function hslToHsv(hue: number, saturation: number, lightness: number): Triple {
  const reach = (saturation * Math.min(lightness, 100 - lightness)) / 100;
  return [hue, percent(2 * reach, lightness + reach), lightness + reach];
}

export function hsvToHsl(hue: number, saturation: number, value: number): Triple {
  const reach = (saturation * value) / 200;
  const lightness = value - reach;
  return [hue, percent(reach, Math.min(lightness, 100 - lightness)), lightness];
}

type Matrix = readonly [Triple, Triple, Triple];

const LINEAR_TO_XYZ: Matrix = [
  [0.4124564, 0.3575761, 0.1804375],
  [0.2126729, 0.7151522, 0.072175],
  [0.0193339, 0.119192, 0.9503041],
];
const XYZ_TO_LINEAR: Matrix = [
  [3.2404542, -1.5371385, -0.4985314],
  [-0.969266, 1.8760108, 0.041556],
  [0.0556434, -0.2040259, 1.0572252],
];
const WHITE: Triple = [95.047, 100, 108.883];

function multiply(matrix: Matrix, vector: Triple): Triple {
  return each(vector, (_, row) => matrix[row].reduce((sum, weight, column) => sum + weight * vector[column], 0));
}

const toLinear = (level: number): number => (level > 0.04045 ? ((level + 0.055) / 1.055) ** 2.4 : level / 12.92);
const fromLinear = (light: number): number => (light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : light * 12.92);
const perceived = (share: number): number => (share > 0.008856 ? share ** (1 / 3) : 7.787 * share + 16 / 116);

export function rgbToXyz(...rgb: Triple): Triple {
  return each(multiply(LINEAR_TO_XYZ, each(toFractions(rgb), toLinear)), (share) => share * 100);
}

export function xyzToRgb(...xyz: Triple): Triple {
  const shares = each(xyz, (component) => component / 100);
  return toChannels(each(multiply(XYZ_TO_LINEAR, shares), fromLinear));
}

export function rgbToLab(...rgb: Triple): Triple {
  const [x, y, z] = each(rgbToXyz(...rgb), (component, axis) => perceived(component / WHITE[axis]));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

/** Three, four, six or eight digits; with four or eight, alpha comes first. Other text is transparent black. */
export function hexToRgba(text: string): [...Triple, number] {
  const digits = /^#?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.exec(text)?.[1] ?? '0000';
  const full = digits.length > 4 ? digits : digits.replace(/./g, '$&$&');
  const [alpha, red, green, blue] = Buffer.from(full.padStart(8, 'f'), 'hex');
  return [red, green, blue, alpha / 255];
}
