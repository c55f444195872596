// For tests that try many inputs on one Blade function.

import { afterAll } from '@jest/globals';
import { Blade, type BladeOptions } from '../../src';

/** Makes fast-check try the same inputs on every run. */
export const SEEDED = { seed: 20260101, numRuns: 300 };

/** The Blade function that the code ends with, as one of JavaScript. It lasts until the test file ends. */
export function bladeFunction<Result = unknown>(code: string, options?: BladeOptions) {
  const blade = new Blade(options);
  afterAll(() => blade.close());
  return blade.run(code) as (...args: unknown[]) => Result;
}

export function hex(data: Uint8Array) {
  return Buffer.from(data).toString('hex');
}
