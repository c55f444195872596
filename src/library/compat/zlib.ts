import { binary } from '../../system/binary';
import { number } from '../../vm/declare/params';
import { zlibModule } from '../../stdlib/zlib';
import { standard, Variants } from './variants';

export const variants = new Variants();

// The sum starts from 0.
variants.vary(zlibModule, 'adler32', standard(zlibModule, 'adler32'), [binary('data'), number('initial').default(0)]);
