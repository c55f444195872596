// SipHash-2-4, from Aumasson and Bernstein's paper. Each of its four 64-bit words is held as a low and a high half.

import { dataViewOf } from './blocks';
import { bigEndianBytes } from './checksums';

const CONSTANTS = dataViewOf(Buffer.from('somepseudorandomlygeneratedbytes'));
const [ROUNDS_PER_WORD, FINAL_ROUNDS] = [2, 4];

/** The low half of a word, and then its high half. */
const state = new Int32Array(8);

/** Out of the sum of two low halves. */
const carry = (x: number, y: number): number => ((x & y) | ((x | y) & ~(x + y))) >>> 31;
/** One half of a word that is rotated to the left. */
const turned = (half: number, other: number, bits: number): number => (half << bits) | (other >>> (32 - bits));

/** The two halves of a round differ only in their rotations, if the words 0 and 2 change places after each. */
function absorb(low: number, high: number, rounds: number): void {
  let { 0: low0, 1: high0, 2: low1, 3: high1, 4: low2, 5: high2, 6: low3, 7: high3 } = state;
  low3 ^= low;
  high3 ^= high;
  for (let half = 0; half < 2 * rounds; half++) {
    const bits1 = half & 1 ? 17 : 13;
    const bits3 = half & 1 ? 21 : 16;
    const lowSum = (low0 + low1) | 0;
    const highSum = (high0 + high1 + carry(low0, low1)) | 0;
    low0 = (low2 + low3) | 0;
    high0 = (high2 + high3 + carry(low2, low3)) | 0;
    const nextLow1 = turned(low1, high1, bits1) ^ lowSum;
    const nextLow3 = turned(low3, high3, bits3) ^ low0;
    high1 = turned(high1, low1, bits1) ^ highSum;
    high3 = turned(high3, low3, bits3) ^ high0;
    low1 = nextLow1;
    low3 = nextLow3;
    low2 = highSum;
    high2 = lowSum;
  }
  setWord(0, low0 ^ low, high0 ^ high);
  setWord(1, low1, high1);
  setWord(2, low2, high2);
  setWord(3, low3, high3);
}

function setWord(word: number, low: number, high: number): void {
  state[2 * word] = low;
  state[2 * word + 1] = high;
}

/** Of the bytes from `start`, the lowest first. Past the end there are zeros. */
function halfAt(data: Uint8Array, start: number): number {
  let half = 0;
  for (let at = Math.min(start + 4, data.length) - 1; at >= start; at--) half = (half << 8) | data[at];
  return half;
}

/** A short key is padded with zeros. */
export function siphash(key: Uint8Array, data: Uint8Array): Uint8Array {
  for (let half = 0; half < 8; half++) state[half] = CONSTANTS.getInt32((half ^ 1) * 4) ^ halfAt(key, (half % 4) * 4);
  const words = dataViewOf(data);
  const whole = data.length - (data.length % 8);
  for (let at = 0; at < whole; at += 8) absorb(words.getInt32(at, true), words.getInt32(at + 4, true), ROUNDS_PER_WORD);
  absorb(halfAt(data, whole), halfAt(data, whole + 4) | (data.length << 24), ROUNDS_PER_WORD);
  state[4] ^= 0xff;
  absorb(0, 0, FINAL_ROUNDS);
  return bigEndianBytes(state[1] ^ state[3] ^ state[5] ^ state[7], state[0] ^ state[2] ^ state[4] ^ state[6]);
}
