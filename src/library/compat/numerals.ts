// How C Blade writes a number that is not a whole one of 64 bits.

const DIGITS = 17;

/** As C's `%.17g`, which rounds a tie to the even digit where JavaScript rounds it up. */
export function longNumeral(value: number): string {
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
