import { display } from '../../vm/values/display';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { colors } from '../colors';
import { standard, Variants } from './variants';

export const variants = new Variants();

const rgbToHex = standard(colors, 'rgb_to_hex');

// A component below 16 has one digit.
variants.vary(colors, 'rgb_to_hex', (...args: (Value | Vm)[]) =>
  display(rgbToHex(...args)).replace(/0(.)|(..)/g, '$1$2'),
);
