// What the fuzzers of file formats share: awkward texts, damage to them, and what counts as a clear refusal.

import { BladeError } from '../../src';
import type { Random } from './random';

export const NO_TIMEOUT = 3_600_000;

const ORDINARY = ['a', 'Ann', 'two words', '0', '12.5', ' ', '  ', '\t', 'é', '日本', '😀', '\u00a0', '\u2028'];
const PUNCTUATION = Array.from('!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~');
const LINE_ENDS = ['\n', '\r\n', '\r'];

/** `pieces` are those that mean something in the format. */
export function awkwardText(random: Random, pieces: readonly string[] = PUNCTUATION) {
  const piece = () => random.pick(random.chance(5) ? LINE_ENDS : random.pick([ORDINARY, PUNCTUATION, pieces]));
  return random.several(0, 6, () => piece().repeat(random.chance(3) ? 1 + random.below(300) : 1)).join('');
}

export function damagedBytes(random: Random, whole: Uint8Array | string, pieces: readonly string[] = PUNCTUATION) {
  const damage = (data: Buffer) => {
    const at = random.below(data.length + 1);
    const splice = (count: number, put: Uint8Array) =>
      Buffer.concat([data.subarray(0, at), put, data.subarray(at + count)]);
    const overwrite = (put: Uint8Array) => splice(put.length, put);
    return random.either(
      () => overwrite(Uint8Array.of(random.below(256))),
      () => overwrite(Buffer.alloc(random.pick([1, 2, 4, 8]), random.pick([0, 0x7f, 0xff]))),
      () => overwrite(Buffer.from(random.pick(pieces))),
      () => splice(0, Buffer.from(awkwardText(random, pieces))),
      () => splice(0, data.subarray(random.below(data.length + 1)).subarray(0, 60)),
      () => splice(random.chance(20) ? data.length : 1 + random.below(8), Uint8Array.of()),
    );
  };
  return random.several(1, 3, () => 0).reduce(damage, Buffer.from(whole));
}

export const damagedText = (random: Random, text: string, pieces?: readonly string[]) =>
  damagedBytes(random, text, pieces).toString();

const UNCLEAR = /^$|internal error|undefined|NaN|\[object |stack overflow|out of memory|ERR_[A-Z]/;

/** The result, or nothing if it was refused in plain words. */
export function unlessRefused<T>(input: unknown, action: () => T) {
  try {
    return action();
  } catch (error) {
    if (error instanceof BladeError && error.type !== 'TimeLimit' && !UNCLEAR.test(error.message)) return undefined;
    throw new Error(`${String(error)}\nfor ${JSON.stringify(input)}`, { cause: error });
  }
}
