import { expect, test } from '@jest/globals';
import { Blade, BladeError } from '../../src';
import { damaged } from './damage';
import { runs } from './random';

test('damaged source gives a program or a located syntax error in plain words', () => {
  const blade = new Blade();
  for (const random of runs(4000)) {
    const code = damaged(random);
    try {
      blade.compile(code).disassemble();
    } catch (error) {
      if (!(error instanceof BladeError)) throw error;
      const { type, message, line = 0, column = 0 } = error;
      const isLocated = line >= 1 && line <= code.split(/\r\n?|\n/).length && column >= 1;
      const isPlain = message !== '' && !/Expecting|undefined|-->|something else|NaN/.test(message);
      if (type !== 'SyntaxError' || !isLocated || !isPlain)
        expect(`${error.format()}\n${code}`).toBe('a good syntax error');
    }
  }
}, 3_600_000);
