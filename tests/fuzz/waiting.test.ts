import { expect, test } from '@jest/globals';
import { Blade, type BladeError } from '../../src';
import { randomProgram } from './programs';
import { runs } from './random';

const PAUSE_LIMIT = 2000;

/** Every function, method and operator begins with a call of the host, and so do some loops and branches. */
const withPauses = (code: string) => code.replace(/(?<!using .*)(\)|def \S+) \{(?=\s)/g, '$& pause();');

/** `isAsync` says of each pause whether it gives a promise. */
async function transcript(code: string, jit: boolean | 'eager', isAsync?: () => boolean) {
  let [text, pauses, waits] = ['', 0, 0];
  const blade = new Blade({ jit, stdout: (piece) => void (text += piece) });
  blade.set('pause', () => {
    if (++pauses > PAUSE_LIMIT) blade.close();
    text += '.';
    return isAsync?.() ? Promise.resolve(void waits++) : undefined;
  });
  try {
    await (isAsync ? blade.runAsync(`${code}\nnil`) : blade.execute(code));
  } catch (error) {
    text += (error as BladeError).format();
  }
  return { text: `${text}\n${code}`, waits };
}

test('random programs print the same, and fail at the same places, however often they wait for a promise', async () => {
  let waits = 0;
  for (const random of runs(100)) {
    const code = withPauses(randomProgram(random));
    const expected = await transcript(code, false);
    expect(expected.text).not.toContain('SyntaxError');
    for (const jit of [false, 'eager'] as const) {
      const got = await transcript(code, jit, () => random.chance(70));
      expect(got.text).toBe(expected.text);
      waits += got.waits;
    }
  }
  expect(waits).toBeGreaterThan(500);
}, 3_600_000);
