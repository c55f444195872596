import { Bytes } from '../../vm/values/bytes';
import { display } from '../../vm/values/display';
import type { Vm } from '../../vm/vm';
import { convertModule } from '../../stdlib/convert';
import { standard, Variants } from './variants';

export const variants = new Variants();

/** What is no hexadecimal digit counts as -1. */
function digitValue(character: string): number {
  return /^[\da-f]$/i.test(character) ? parseInt(character, 16) : -1;
}

/** A pair is read as far as it is a number, so `0x` and `zz` are 0, and `1g` is 1. */
function pairValue(pair: string): number {
  return /^[\t-\r +-]?[\da-f]/i.test(pair) ? parseInt(pair, 16) : 0;
}

// Digits are paired from the left, so an odd one is the last, and the bytes are reversed.
variants.vary(convertModule, 'hex_to_bytes', (text: string) => {
  const data = new Uint8Array(Math.ceil(text.length / 2));
  let start = data.length;
  for (const [, first, second] of text.matchAll(/(.)(.?)/gsu)) {
    data[--start] = second === '' ? digitValue(first) : pairValue(first + second);
  }
  return Bytes.copyOf(data.subarray(start));
});

// There is no sign. The digits are summed from the left, so past 2^53 the sum is rounded at each of them.
variants.vary(convertModule, 'hex_to_decimal', (text: string) => {
  const digits = text.replace(/^0x/, '');
  let place = digits.length - (digits.match(/[^\0-\uffff]/gu)?.length ?? 0);
  let sum = 0;
  for (const digit of digits) sum += digitValue(digit) * 16 ** --place;
  return sum;
});

const decimalToHex = standard(convertModule, 'decimal_to_hex');
const unicodeToHex = standard(convertModule, 'unicode_to_hex');

function withoutLoneZero(digits: string): string {
  return digits === '0' ? '' : digits;
}

// Zero has no digits, and a negative number is neither padded nor cut.
variants.vary(convertModule, 'decimal_to_hex', (value: number, digits: number | undefined, vm: Vm) => {
  const hasWidth = digits !== undefined && digits >= 0 && value >= 0;
  return hasWidth ? decimalToHex(value, digits, vm) : withoutLoneZero(display(decimalToHex(value, undefined, vm)));
});

variants.vary(convertModule, 'unicode_to_hex', (character: string, vm: Vm) =>
  withoutLoneZero(display(unicodeToHex(character, vm))),
);

// Only the last four bytes count, as a signed number.
variants.vary(convertModule, 'bytes_to_decimal', ({ view }: Bytes) =>
  Buffer.concat([new Uint8Array(4), view.subarray(-4)]).readInt32BE(Math.min(view.length, 4)),
);
