// A fraction in JSON has 17 significant digits. It reads back the same, but a digest or a signature of the text differs.

import { ClassSpec } from '../../vm/declare/specs';
import { checkLength } from '../../vm/limits';
import { display } from '../../vm/values/display';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { json } from '../json';
import { standard, Variants } from './variants';

export const variants = new Variants();

const DIGITS = 17;

/** As C's `%.17g`, which rounds a tie to the even digit where JavaScript rounds it up. */
function longNumeral(value: number): string {
  const size = Math.abs(value);
  const exact = size.toExponential(100);
  const staysEven = /^[02468]50*e/.test(exact.slice(DIGITS));
  const [mantissa, power] = (staysEven ? exact : size.toExponential(DIGITS - 1)).split('e');
  const digits = mantissa.replace('.', '').slice(0, DIGITS).replace(/0+$/, '');
  return (value < 0 ? '-' : '') + placePoint(digits, Number(power));
}

function placePoint(digits: string, power: number): string {
  if (power < -4 || power >= DIGITS) {
    const exponent = (power < 0 ? '-' : '+') + `${Math.abs(power)}`.padStart(2, '0');
    return `${digits.replace(/^.(?=.)/, '$&.')}e${exponent}`;
  }
  return power < 0
    ? `0.${'0'.repeat(-power - 1)}${digits}`
    : `${digits.slice(0, power + 1)}.${digits.slice(power + 1)}`;
}

/** An escape, a quote, or what may be a numeral. */
const TOKEN = /\\.|"|-?\d[\d.e+-]*/g;

function withLongNumerals(text: string): string {
  let [isInString, length] = [false, text.length];
  return text.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    if (isInString || !/[.e]/.test(token)) return token;
    const numeral = longNumeral(Number(token));
    checkLength('string', (length += numeral.length - token.length));
    return numeral;
  });
}

for (const owner of [json, ClassSpec.find('json', 'Encoder') as ClassSpec]) {
  const encode = standard(owner, 'encode');
  variants.vary(owner, 'encode', (...args: (Value | Vm)[]) => withLongNumerals(display(encode(...args))));
}
