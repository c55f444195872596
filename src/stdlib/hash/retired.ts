// MD2 (RFC 1319) and the first SHA (FIPS 180). Both are broken, and Node's OpenSSL has dropped them.

import { lazy } from '../../vm/cached';
import { countStep } from '../../vm/limits';
import { eachPaddedBlock, INITIAL_STATE, ROOTS, rotateLeft } from './blocks';
import { bigEndianBytes } from './checksums';
import { piTimes } from './pi';

/** MD2's permutation of the bytes is a shuffle that draws on the digits of pi. */
const md2Permutation = lazy(() => {
  const digits = piTimes(10n ** 810n).toString();
  let used = 0;
  const below = (bound: number): number => {
    const width = `${bound - 1}`.length;
    const drawn = Number(digits.slice(used, (used += width)));
    return drawn < bound * Math.floor(10 ** width / bound) ? drawn % bound : below(bound);
  };
  const table = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  for (let last = 1; last < table.length; last++) {
    const other = below(last + 1);
    [table[last], table[other]] = [table[other], table[last]];
  }
  return table;
});

export function md2(data: Uint8Array): Uint8Array {
  const table = md2Permutation();
  const [state, checksum] = [new Uint8Array(48), new Uint8Array(16)];
  const compress = (block: Uint8Array): void => {
    for (let at = 0; at < 16; at++) state[32 + at] = state[at] ^ (state[16 + at] = block[at]);
    for (let [round, chain] = [0, 0]; round < 18; chain = (chain + round++) & 0xff) {
      for (let at = 0; at < state.length; at++) chain = state[at] ^= table[chain];
    }
  };
  const absorb = (block: Uint8Array): void => {
    countStep();
    compress(block);
    for (let at = 0; at < 16; at++) checksum[at] ^= table[block[at] ^ checksum[(at + 15) % 16]];
  };
  const left = data.length % 16;
  for (let at = 0; at < data.length - left; at += 16) absorb(data.subarray(at, at + 16));
  const last = new Uint8Array(16).fill(16 - left);
  last.set(data.subarray(data.length - left));
  absorb(last);
  compress(checksum);
  return state.subarray(0, 16);
}

const choice = (x: number, y: number, z: number): number => (x & y) | (~x & z);
const majority = (x: number, y: number, z: number): number => (x & y) | (x & z) | (y & z);

export function sha0(data: Uint8Array): Uint8Array {
  const state = INITIAL_STATE.slice();
  const words = new Int32Array(16);
  eachPaddedBlock(data, 'big', 8, (blocks, start) => {
    let [a, b, c, d, e] = state;
    for (let step = 0; step < 80; step++) {
      if (step < 16) words[step] = blocks.getInt32(start + 4 * step);
      else words[step & 15] ^= words[(step - 3) & 15] ^ words[(step - 8) & 15] ^ words[(step - 14) & 15];
      const round = Math.floor(step / 20);
      const mixed = round === 0 ? choice(b, c, d) : round === 2 ? majority(b, c, d) : b ^ c ^ d;
      const next = (rotateLeft(a, 5) + mixed + e + words[step & 15] + ROOTS[round]) | 0;
      e = d;
      d = c;
      c = rotateLeft(b, 30);
      b = a;
      a = next;
    }
    [a, b, c, d, e].forEach((word, index) => (state[index] += word));
  });
  return bigEndianBytes(...state);
}
