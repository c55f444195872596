// bcrypt's cipher, after Provos and Mazières, "A Future-Adaptable Password Scheme". It is for what bcryptjs cannot do:
// C Blade's variant, passwords that are not UTF-8, and stopping at a time limit.

import { lazy } from '../../vm/cached';
import { countStep } from '../../vm/limits';
import { piTimes } from '../hash/pi';

/** The schedule is the subkeys, and then four boxes of 256 words. */
const SUBKEYS = 18;
const WORDS = SUBKEYS + 4 * 256;
const [BOX_0, BOX_1, BOX_2, BOX_3] = [0, 1, 2, 3].map((box) => SUBKEYS + box * 256);

/** Masks for the signed top byte of a word. C Blade's keeps the sign, and so reads the last box for half of the first. */
export const [STANDARD_MASK, C_BLADE_MASK] = [0xff, 0x3ff];

/** The fraction of pi. */
const initialSchedule = lazy(() => {
  const digits = piTimes(1n << BigInt(32 * (WORDS + 1))).toString(16);
  return Int32Array.from({ length: WORDS }, (_, word) => parseInt(digits.slice(1 + word * 8, 9 + word * 8), 16));
});

/** The bytes, over and over, as big-endian words. */
function cycled(bytes: Uint8Array, count = SUBKEYS): Int32Array {
  const words = new Int32Array(count);
  for (let at = 0; at < count * 4; at++) words[at >> 2] = (words[at >> 2] << 8) | bytes[at % bytes.length];
  return words;
}

class Cipher {
  private readonly schedule = initialSchedule().slice();

  constructor(private readonly mask: number) {}

  /** Enciphers the two words of the block in place. */
  encipher(block: Int32Array): void {
    const { schedule, mask } = this;
    let left = block[0] ^ schedule[0];
    let right = block[1];
    for (let round = 1; round <= 16; round++) {
      const upper = schedule[BOX_0 + ((left >> 24) & mask)] + schedule[BOX_1 + ((left >> 16) & 0xff)];
      const mixed = (upper ^ schedule[BOX_2 + ((left >> 8) & 0xff)]) + schedule[BOX_3 + (left & 0xff)];
      const next = right ^ mixed ^ schedule[round];
      right = left;
      left = next;
    }
    block[0] = right ^ schedule[SUBKEYS - 1];
    block[1] = left;
  }

  expand(key: Int32Array, salt: Int32Array): void {
    const { schedule } = this;
    for (let at = 0; at < SUBKEYS; at++) schedule[at] ^= key[at];
    const block = new Int32Array(2);
    for (let at = 0; at < WORDS; at += 2) {
      block[0] ^= salt[at & 3];
      block[1] ^= salt[(at + 1) & 3];
      this.encipher(block);
      schedule[at] = block[0];
      schedule[at + 1] = block[1];
    }
  }
}

const NO_SALT = new Int32Array(4);

/** The 24 bytes that a hash ends with all but the last of. The key is not empty, and the salt has 16 bytes. */
export function expensiveDigest(key: Uint8Array, salt: Uint8Array, cost: number, mask: number): Uint8Array {
  const cipher = new Cipher(mask);
  const [keyWords, saltWords] = [cycled(key), cycled(salt)];
  cipher.expand(keyWords, saltWords);
  for (let round = 0; round < 2 ** cost; round++) {
    countStep();
    cipher.expand(keyWords, NO_SALT);
    cipher.expand(saltWords, NO_SALT);
  }
  const text = cycled(Buffer.from('OrpheanBeholderScryDoubt'), 6);
  for (let at = 0; at < text.length; at += 2) {
    for (let round = 0; round < 64; round++) cipher.encipher(text.subarray(at, at + 2));
  }
  return Uint8Array.from({ length: 24 }, (_, at) => text[at >> 2] >> (24 - 8 * (at & 3)));
}
