import { Bytes } from '../../vm/values/bytes';
import { base64Module } from '../../stdlib/base64';
import { Variants } from './variants';

export const variants = new Variants();

// Empty text is invalid. Padding may stand anywhere, as six zero bits, and in the last two places also drops a byte.
variants.vary(base64Module, 'decode', (text: string) => {
  if (text === '' || text.length % 4 !== 0 || /[^A-Za-z\d+/=]/.test(text)) return null;
  const data = Buffer.from(text.replaceAll('=', 'A'), 'base64');
  return Bytes.copyOf(data.subarray(0, data.length - text.slice(-2).replace(/[^=]/g, '').length));
});
