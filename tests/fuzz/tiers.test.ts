import { expect, test } from '@jest/globals';
import { Blade, BladeError, type BladeOptions } from '../../src';
import { randomProgram } from './programs';
import { runs } from './random';

/** A program that keeps doubling its data is cut off, at the same point in each tier. */
const OUTPUT_LIMIT = 200_000;

function transcript(code: string, options: BladeOptions) {
  let text = '';
  const blade = new Blade({ ...options, stdout: (piece) => void (text.length < OUTPUT_LIMIT && (text += piece)) });
  try {
    blade.execute(code);
  } catch (error) {
    if (!(error instanceof BladeError)) throw error;
    if (error.type === 'TimeLimit') return undefined;
    text += error.format();
  }
  return text;
}

test('random programs print the same, and fail at the same places, in both tiers', () => {
  let [compared, skipped] = [0, 0];
  for (const random of runs(150)) {
    const code = randomProgram(random);
    const interpreted = transcript(code, { jit: false, timeLimitMs: 300 });
    if (interpreted === undefined) {
      skipped++;
      continue;
    }
    expect({ code, fault: /^.*(internal error|SyntaxError).*$/m.exec(interpreted)?.[0] }).toEqual({ code });
    for (const jit of ['eager', true] as const)
      expect(`${transcript(code, { jit })}\n${code}`).toBe(`${interpreted}\n${code}`);
    compared++;
  }
  expect(compared).toBeGreaterThan(skipped);
}, 3_600_000);
