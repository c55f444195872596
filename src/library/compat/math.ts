import { math } from '../../stdlib/math';
import { longNumeral } from './numerals';
import { Variants } from './variants';

export const variants = new Variants();

variants.varyConstant(math, 'ROOT_3', 1.732050807568877);

// Roots are taken as powers.
variants.vary(math, 'sqrt', (x: number) => x ** 0.5);
variants.vary(math, 'cbrt', (x: number) => Math.sign(x) * Math.abs(x) ** (1 / 3));

// All that is written after the point counts, even an exponent.
variants.vary(math, 'fraction', (x: number) => {
  const hasNoPoint = !Number.isFinite(x) || (Number.isInteger(x) && Math.abs(x) < 2 ** 63);
  return hasNoPoint ? 0 : Number(longNumeral(x).split('.').at(1) ?? 0);
});
