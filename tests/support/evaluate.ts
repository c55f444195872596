// Runs Blade code inside the test's own process. Threads and processes need the command instead.

import { expect } from '@jest/globals';
import { Blade, BladeError, type BladeOptions } from '../../src';
import { PERMISSIONS } from '../../src/vm/host';

function session<T>(options: BladeOptions, use: (blade: Blade, printed: () => string) => T) {
  let text = '';
  const collect = (piece: string) => (text += piece);
  const blade = new Blade({ allow: PERMISSIONS, stdout: collect, stderr: collect, ...options });
  try {
    return use(blade, () => text);
  } finally {
    blade.close();
  }
}

/** The value of the last expression, as JavaScript. Each of `variables` is set first. */
export function evaluate(code: string, variables: Record<string, unknown> = {}, options: BladeOptions = {}) {
  return session(options, (blade) => {
    for (const [name, value] of Object.entries(variables)) blade.set(name, value);
    return blade.run(code);
  });
}

/** What the code prints, without the last line end. */
export function output(code: string, options: BladeOptions = {}) {
  return session(options, (blade, printed) => {
    blade.execute(code);
    return printed().replace(/\n$/, '');
  });
}

/** As `output`, having checked that the interpreter and the translator agree. */
export function outputOfBothTiers(code: string) {
  const interpreted = output(code, { jit: false });
  expect(output(code, { jit: 'eager' })).toBe(interpreted);
  return interpreted;
}

/** The error that the code must end with. */
export function failure(code: string, options: BladeOptions = {}) {
  try {
    output(code, options);
  } catch (error) {
    if (error instanceof BladeError) return error;
    throw error;
  }
  throw new Error(`no error from: ${code}`);
}

/** `TYPE: message` of the error that the code must end with. */
export function complaint(code: string, options?: BladeOptions) {
  const { type, message } = failure(code, options);
  return `${type}: ${message}`;
}
