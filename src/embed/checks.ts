// Mistakes in the host's own use of the API. A misspelt limit must never pass for no limit.

import { PERMISSIONS } from '../vm/host';
import { didYouMean } from '../vm/suggest';
import { isBytes } from './brands';
import type { Abortable, BladeOptions, RunOptions } from './options';
import type { SpawnOptions } from './spawn-api';

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];
type Rules<Options> = Readonly<Record<keyof Options, Rule>>;

const SMALLEST_MEMORY_LIMIT_MB = 8;

const callback: Rule = ['a function', (value) => typeof value === 'function'];
const flag: Rule = ['true or false', (value) => typeof value === 'boolean'];
const isListOf = (value: unknown, accepts: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(accepts);

const COMMON = {
  stdout: callback,
  stderr: callback,
  stdin: [
    'a string, a Uint8Array or a function',
    (value) => typeof value === 'string' || typeof value === 'function' || isBytes(value),
  ],
  args: ['an array of strings', (value) => isListOf(value, (arg) => typeof arg === 'string')],
  allow: [
    `an array of some of: ${PERMISSIONS.join(', ')}`,
    (value) => isListOf(value, (name) => PERMISSIONS.some((known) => known === name)),
  ],
  timeLimitMs: ['a number above 0', (value) => typeof value === 'number' && value > 0],
  loadModule: callback,
  jit: ["true, false or 'eager'", (value) => typeof value === 'boolean' || value === 'eager'],
  compat: flag,
  interactive: flag,
} as const satisfies Partial<Rules<BladeOptions>>;

export const ABORTABLE: Rules<Abortable> = {
  signal: ['an AbortSignal', (value) => 'aborted' in Object(value) && 'addEventListener' in Object(value)],
};

export const BLADE_OPTIONS: Rules<BladeOptions> = {
  ...COMMON,
  ownsProcess: flag,
  watchdog: ['left out', (value) => 'watch' in Object(value)],
  rigging: ['left out', (value) => 'tool' in Object(value)],
};

export const SPAWN_OPTIONS: Rules<SpawnOptions> = {
  ...COMMON,
  ...ABORTABLE,
  memoryLimitMb: [
    `a number of at least ${SMALLEST_MEMORY_LIMIT_MB}`,
    (value) => Number.isFinite(value) && Number(value) >= SMALLEST_MEMORY_LIMIT_MB,
  ],
};

export const RUN_OPTIONS: Rules<RunOptions> = { file: ['a string', (value) => typeof value === 'string'] };

export const ABORTABLE_RUN = { ...RUN_OPTIONS, ...ABORTABLE };

export function checkOptions(options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) throw unknownOption(name, Object.keys(rules));
    const [expected, accepts] = rules[name];
    if (!accepts(value)) throw new TypeError(`the option ${name} must be ${expected}`);
  }
}

function unknownOption(name: string, known: string[]): TypeError {
  const needsChild = Object.hasOwn(SPAWN_OPTIONS, name) && !Object.hasOwn(COMMON, name);
  const owners = name === 'signal' ? 'Blade.spawn and of runAsync' : 'Blade.spawn';
  const hint = needsChild ? `it is an option of ${owners}` : didYouMean(name, known);
  return new TypeError(`unknown option ${name}${hint === undefined ? '' : `; ${hint}`}`);
}

export function checkText(value: unknown, what: string): void {
  if (typeof value !== 'string') throw new TypeError(`${what} must be a string`);
}
