// Tells JSON that was saved in units of two or four bytes.

export type WideEncoding = 'UTF-16' | 'UTF-32';

export const SNIFFED_BYTES = 8;

/** A byte order mark, or else the zeros around the first two characters, of which the first is always ASCII. */
const SIGNS: readonly (readonly [WideEncoding, RegExp])[] = [
  ['UTF-32', /^(\xff\xfe\0\0|\0\0\xfe\xff|[^\0]\0\0\0(?!\0{4})...\0|\0\0\0[^\0](\0|$))/s],
  ['UTF-16', /^(\xff\xfe|\xfe\xff|[^\0]\0[^\0]\0|"\0.[^\0]|\0[^\0](\0|$)|\0")/s],
];

export function wideEncodingOf(bytes: Uint8Array): WideEncoding | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  return SIGNS.find(([, sign]) => sign.test(start))?.[0];
}
