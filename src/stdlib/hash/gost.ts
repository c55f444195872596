// GOST R 34.11-94, from RFC 5831, with the S-boxes of the standard's own examples.
// Every value is eight words, the least significant first.

import { lazy } from '../../vm/cached';
import { countStep } from '../../vm/limits';
import { dataViewOf, rotateLeft } from './blocks';

const [WORDS, SIZE] = [8, 32];
const S_BOXES = [
  '4a92d80e6b1c7f53',
  'eb4c6dfa23810759',
  '581da342efc7609b',
  '7da1089fe46cb253',
  '6c715fd84a9e03b2',
  '4ba0721d36859cfe',
  'db413f590ae7682c',
  '1fd057a4923e6b8c',
];
/** Enters the third key. */
const C3 = Int32Array.of(
  0xff00ff00,
  0xff00ff00,
  0x00ff00ff,
  0x00ff00ff,
  0x00ffff00,
  0xff0000ff,
  0x000000ff,
  0xff00ffff,
);

/** The cipher's round function, for each byte of a word on its own. */
const roundTable = lazy(() => {
  const box = (index: number, nibble: number): number => parseInt(S_BOXES[index][nibble], 16) << (index * 4);
  return Int32Array.from({ length: 4 * 256 }, (_, entry) => {
    const place = entry >> 8;
    return rotateLeft(box(2 * place, entry & 15) | box(2 * place + 1, (entry >> 4) & 15), 11);
  });
});

// One digest is made at a time, and code on arrays that never change is the fastest.
const [hash, block, sum, encrypted] = Array.from({ length: 4 }, () => new Int32Array(WORDS));
/** The transformation A drops the lowest two words and adds two, so each step moves a window along these. */
const [u, v] = [new Int32Array(WORDS + 3 * 2), new Int32Array(WORDS + 6 * 2)];
/** One for each quarter of the hash. */
const keys = new Int32Array(4 * WORDS);
/** The shift register of the mixing step, with room for its 12 + 1 + 61 steps of half a word. */
const register = new Int32Array(2 * WORDS + 74);

/** Fills in the words that follow the window at `from`, as far as `to`. */
function extend(words: Int32Array, from: number, to: number): void {
  for (let at = from; at < to; at++) words[at + WORDS] = words[at] ^ words[at + 2];
}

/** The transformation P, for half a key: word `n` gets byte `n` of each of the four. */
function transpose(at: number, a: number, b: number, c: number, d: number): void {
  const evenLow = (a & 0x00ff00ff) | ((b & 0x00ff00ff) << 8);
  const evenHigh = (c & 0x00ff00ff) | ((d & 0x00ff00ff) << 8);
  const oddLow = ((a >>> 8) & 0x00ff00ff) | (b & ~0x00ff00ff);
  const oddHigh = ((c >>> 8) & 0x00ff00ff) | (d & ~0x00ff00ff);
  keys[at] = (evenLow & 0xffff) | (evenHigh << 16);
  keys[at + 1] = (oddLow & 0xffff) | (oddHigh << 16);
  keys[at + 2] = (evenLow >>> 16) | (evenHigh & ~0xffff);
  keys[at + 3] = (oddLow >>> 16) | (oddHigh & ~0xffff);
}

function makeKeys(value: Int32Array): void {
  for (let at = 0; at < WORDS; at++) {
    u[at] = hash[at];
    v[at] = value[at];
  }
  extend(u, 0, 4);
  extend(v, 0, 12);
  for (let quarter = 0; quarter < 4; quarter++) {
    if (quarter === 2) {
      for (let at = 0; at < WORDS; at++) u[4 + at] ^= C3[at];
      extend(u, 4, 6);
    }
    for (let half = 0; half < 2; half++) {
      const inU = 2 * quarter + half;
      const inV = 4 * quarter + half;
      const at = WORDS * quarter + 4 * half;
      transpose(at, u[inU] ^ v[inV], u[inU + 2] ^ v[inV + 2], u[inU + 4] ^ v[inV + 4], u[inU + 6] ^ v[inV + 6]);
    }
  }
}

function scramble(table: Int32Array, word: number): number {
  const low = table[word & 0xff] ^ table[0x100 + ((word >>> 8) & 0xff)];
  return low ^ (table[0x200 + ((word >>> 16) & 0xff)] ^ table[0x300 + (word >>> 24)]);
}

/** Each quarter of the hash under the cipher GOST 28147-89. The processor can work on the four at once. */
function encrypt(table: Int32Array): void {
  let { 0: lowA, 1: highA, 2: lowB, 3: highB, 4: lowC, 5: highC, 6: lowD, 7: highD } = hash;
  for (let round = 0; round < 32; round += 2) {
    const first = (round < 24 ? round : ~round) & 7;
    const second = first ^ 1;
    highA ^= scramble(table, (lowA + keys[first]) | 0);
    highB ^= scramble(table, (lowB + keys[first + 8]) | 0);
    highC ^= scramble(table, (lowC + keys[first + 16]) | 0);
    highD ^= scramble(table, (lowD + keys[first + 24]) | 0);
    lowA ^= scramble(table, (highA + keys[second]) | 0);
    lowB ^= scramble(table, (highB + keys[second + 8]) | 0);
    lowC ^= scramble(table, (highC + keys[second + 16]) | 0);
    lowD ^= scramble(table, (highD + keys[second + 24]) | 0);
  }
  putQuarter(0, highA, lowA);
  putQuarter(2, highB, lowB);
  putQuarter(4, highC, lowC);
  putQuarter(6, highD, lowD);
}

function putQuarter(at: number, low: number, high: number): void {
  encrypted[at] = low;
  encrypted[at + 1] = high;
}

/** Adds the value to the 16 halves at `start`, applies psi so many times, and gives where the halves then start. */
function stir(start: number, value: Int32Array, steps: number): number {
  for (let word = 0; word < WORDS; word++) {
    register[start + 2 * word] ^= value[word] & 0xffff;
    register[start + 2 * word + 1] ^= value[word] >>> 16;
  }
  let last = register[start + 15];
  for (let at = start; at < start + steps; at++)
    register[at + 16] = last ^=
      register[at] ^ register[at + 1] ^ register[at + 2] ^ register[at + 3] ^ register[at + 12];
  return start + steps;
}

function compress(value: Int32Array): void {
  countStep();
  makeKeys(value);
  encrypt(roundTable());
  for (let at = 0; at < 2 * WORDS; at++) register[at] = 0;
  const end = stir(stir(stir(0, encrypted, 12), value, 1), hash, 61);
  for (let word = 0; word < WORDS; word++) hash[word] = register[end + 2 * word] | (register[end + 2 * word + 1] << 16);
}

function absorb(blocks: DataView, start: number): void {
  for (let word = 0, carry = 0; word < WORDS; word++) {
    block[word] = blocks.getInt32(start + 4 * word, true);
    const total = (sum[word] >>> 0) + (block[word] >>> 0) + carry;
    sum[word] = total;
    carry = Number(total > 0xffffffff);
  }
  compress(block);
}

export function gost(data: Uint8Array): Uint8Array {
  hash.fill(0);
  sum.fill(0);
  const whole = data.length - (data.length % SIZE);
  const blocks = dataViewOf(data);
  for (let start = 0; start < whole; start += SIZE) absorb(blocks, start);
  if (whole < data.length) {
    const last = Buffer.allocUnsafe(SIZE).fill(0);
    last.set(data.subarray(whole));
    absorb(dataViewOf(last), 0);
  }
  block.fill(0).set([data.length * 8, data.length / 2 ** 29]);
  compress(block);
  compress(sum);
  return new Uint8Array(hash.slice().buffer);
}
