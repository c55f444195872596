// Both kinds of instance behind one face, so that a test of what they share runs on each.
// They come from the bundle, which child processes and threads need.

import { afterEach } from '@jest/globals';
import type * as api from '../../src';

// eslint-disable-next-line @typescript-eslint/no-require-imports
export const { Blade, BladeError, BladeValue, expose } = require('../../dist/index.js') as typeof api;

export type Instance = api.SpawnedBlade;
export type Open = (options?: api.SpawnOptions) => Promise<Instance>;

// Reading them would slow the start of every child.
delete process.env.NODE_EXTRA_CA_CERTS;

const opened: Pick<Instance, 'close'>[] = [];

afterEach(async () => {
  await Promise.all(opened.splice(0).map((blade) => blade.close()));
});

/** An instance in this process, whose methods give promises. */
export const openHere: Open = async (options) => {
  const blade = new Blade(options as api.BladeOptions);
  const asPromise =
    (name: keyof api.Blade) =>
    async (...args: unknown[]) =>
      Reflect.apply(blade[name], blade, args);
  const names = Object.getOwnPropertyNames(Blade.prototype) as (keyof api.Blade)[];
  const instance = Object.fromEntries(names.map((name) => [name, asPromise(name)])) as unknown as Instance;
  opened.push(instance);
  return instance;
};

export const openApart: Open = async (options) => {
  const blade = await Blade.spawn(options);
  opened.push(blade);
  return blade;
};

export const MODES: [string, Open][] = [
  ['in the process', openHere],
  ['spawned', openApart],
];

/** The BladeError that the promise must reject with. */
export async function rejection(promise: Promise<unknown>) {
  const outcome = await promise.then(
    (value) => ({ value }),
    (error: unknown) => error,
  );
  if (outcome instanceof BladeError) return outcome;
  throw new Error(`expected a BladeError, not ${outcome instanceof Error ? outcome.stack : JSON.stringify(outcome)}`);
}

export async function complaint(promise: Promise<unknown>) {
  const { type, message } = await rejection(promise);
  return `${type}: ${message}`;
}

/** Backtracks for longer than anyone will wait, without running an instruction of Blade. */
export const RUNAWAY_PATTERN = `('a' * 100000).match('/a*a*a*[bc]/')`;

/** Long enough that a run which should succeed does so on a busy machine. */
export const TIME_LIMIT_MS = 400;
