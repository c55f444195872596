import { checkLength } from '../../vm/limits';
import { display } from '../../vm/values/display';
import type { Vm } from '../../vm/vm';
import { urlModule } from '../url';
import { standard, Variants } from './variants';

export const variants = new Variants();

const [encode, decode] = [standard(urlModule, 'encode'), standard(urlModule, 'decode')];

// Every percent sign is kept, and the escape of a byte below 16 has one digit.
variants.vary(urlModule, 'encode', (text: string, strict: boolean, vm: Vm) => {
  let length = text.length;
  return text.replace(/[^%]+/g, (piece) => {
    const escaped = display(encode(piece, strict, vm)).replaceAll('%0', '%');
    checkLength('string', (length += escaped.length - piece.length));
    return escaped;
  });
});

// Each escape is a character of its own, not a byte of UTF-8.
variants.vary(urlModule, 'decode', (text: string, vm: Vm) => {
  // Raises for a bad escape.
  decode(text, vm);
  return text.replace(/%(..)/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
});
