// Whirlpool, from Barreto and Rijmen's specification of 2003. It runs where compiled.ts has nothing faster.
// The state is a matrix of 8 by 8 bytes, held as 16 words: the left half of each row, then its right half.

import { lazy } from '../../vm/cached';
import { eachPaddedBlock } from './blocks';
import { bigEndianBytes } from './checksums';

const ROUNDS = 10;
/** The first row of the circulant matrix that mixes each row of the state. */
const MIXER = [1, 1, 4, 1, 8, 5, 2, 9];

/** The S-box is a small network of two 4-bit boxes, E and R, and the inverse of E. */
function substitute(byte: number): number {
  const E = [1, 11, 9, 12, 13, 6, 15, 3, 14, 8, 7, 4, 10, 2, 5, 0];
  const R = [7, 12, 11, 13, 14, 4, 9, 15, 6, 3, 8, 10, 2, 5, 1, 0];
  const [high, low] = [E[byte >> 4], E.indexOf(byte & 15)];
  const shared = R[high ^ low];
  return (E[high ^ shared] << 4) | E.indexOf(low ^ shared);
}

/** In GF(256), modulo x^8 + x^4 + x^3 + x^2 + 1. */
function multiply(byte: number, factor: number): number {
  if (factor === 0) return 0;
  return (factor & 1 ? byte : 0) ^ multiply((byte << 1) ^ (byte & 0x80 ? 0x11d : 0), factor >> 1);
}

const tables = lazy(() => {
  const box = Buffer.from(Array.from({ length: 256 }, (_, byte) => substitute(byte)));
  /** What each byte, in each column, adds to the two halves of a new row. */
  const shares = new Int32Array(8 * 256 * 2);
  box.forEach((substituted, byte) => {
    const twice = Buffer.from([...MIXER, ...MIXER].map((factor) => multiply(substituted, factor)));
    for (let column = 0; column < 8; column++) {
      shares.set([twice.readInt32BE(8 - column), twice.readInt32BE(12 - column)], (column * 256 + byte) * 2);
    }
  });
  return { shares, roundConstants: Int32Array.from({ length: ROUNDS * 2 }, (_, half) => box.readInt32BE(half * 4)) };
});

/** Substitutes every byte, moves each column down by its index, and mixes the rows. `a` to `h` are the columns. */
function scramble(from: Int32Array, to: Int32Array, shares: Int32Array): void {
  for (let row = 0; row < 16; row += 2) {
    const a = (from[row] >>> 24) * 2;
    const b = ((from[(row - 2) & 15] >>> 16) & 0xff) * 2 + 0x200;
    const c = ((from[(row - 4) & 15] >>> 8) & 0xff) * 2 + 0x400;
    const d = (from[(row - 6) & 15] & 0xff) * 2 + 0x600;
    const e = (from[(row - 7) & 15] >>> 24) * 2 + 0x800;
    const f = ((from[(row - 9) & 15] >>> 16) & 0xff) * 2 + 0xa00;
    const g = ((from[(row - 11) & 15] >>> 8) & 0xff) * 2 + 0xc00;
    const h = (from[(row - 13) & 15] & 0xff) * 2 + 0xe00;
    for (let half = 0; half < 2; half++) {
      const left = shares[a + half] ^ shares[b + half] ^ shares[c + half] ^ shares[d + half];
      to[row + half] = left ^ shares[e + half] ^ shares[f + half] ^ shares[g + half] ^ shares[h + half];
    }
  }
}

export function whirlpool(data: Uint8Array): Uint8Array {
  const { shares, roundConstants } = tables();
  const [hash, block, key, state, scrambled] = Array.from({ length: 5 }, () => new Int32Array(16));
  eachPaddedBlock(data, 'big', 32, (blocks, start) => {
    for (let at = 0; at < 16; at++) block[at] = blocks.getInt32(start + 4 * at);
    for (let at = 0; at < 16; at++) state[at] = block[at] ^ (key[at] = hash[at]);
    for (let round = 0; round < ROUNDS; round++) {
      scramble(key, scrambled, shares);
      for (let at = 0; at < 16; at++) key[at] = scrambled[at];
      key[0] ^= roundConstants[round * 2];
      key[1] ^= roundConstants[round * 2 + 1];
      scramble(state, scrambled, shares);
      for (let at = 0; at < 16; at++) state[at] = scrambled[at] ^ key[at];
    }
    for (let at = 0; at < 16; at++) hash[at] ^= state[at] ^ block[at];
  });
  return bigEndianBytes(...hash);
}
