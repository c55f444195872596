// Hashes that are quick and not cryptographic.

import { bufferOf } from '../../system/binary';

const ADLER_MODULUS = 65521;
/** The sums of this many bytes still fit 31 bits. */
const ADLER_RUN = 3800;

/** RFC 1950, section 8.2. */
export function adler32(data: Uint8Array, initial: number): number {
  let [low, high] = [(initial & 0xffff) % ADLER_MODULUS, (initial >>> 16) % ADLER_MODULUS];
  for (let at = 0; at < data.length;) {
    for (const end = Math.min(data.length, at + ADLER_RUN); at < end; at++) high += low += data[at];
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

export function crc32(data: Uint8Array, initial: number): number {
  // zlib answers 0 for data with no address, which an empty array may be.
  if (data.length === 0) return initial >>> 0;
  return (require('node:zlib') as typeof import('node:zlib')).crc32(data, initial >>> 0);
}

export function bigEndianBytes(...words: number[]): Uint8Array {
  const bytes = Buffer.allocUnsafe(words.length * 4);
  words.forEach((word, index) => bytes.writeInt32BE(word | 0, index * 4));
  return bytes;
}

/** FNV-1 multiplies and then mixes the byte in; FNV-1a does it the other way round. */
export type FnvVariant = '1' | '1a';

export function fnv32(data: Uint8Array | Int8Array, variant: FnvVariant): number {
  const PRIME = 0x01000193;
  let hash = 0x811c9dc5 | 0;
  if (variant === '1') for (let at = 0; at < data.length; at++) hash = Math.imul(hash, PRIME) ^ data[at];
  else for (let at = 0; at < data.length; at++) hash = Math.imul(hash ^ data[at], PRIME);
  return hash >>> 0;
}

/** The prime is 2^40 + 0x1b3, so the product is a shift and a small multiplication of each half. */
export function fnv64(data: Uint8Array, variant: FnvVariant): Uint8Array {
  const mixesFirst = variant === '1a';
  let [high, low] = [0xcbf29ce4 | 0, 0x84222325 | 0];
  for (let at = 0; at < data.length; at++) {
    if (mixesFirst) low ^= data[at];
    const carry = ((low >>> 16) * 0x1b3 + (((low & 0xffff) * 0x1b3) >>> 16)) >>> 16;
    high = (Math.imul(high, 0x1b3) + (low << 8) + carry) | 0;
    low = Math.imul(low, 0x1b3);
    if (!mixesFirst) low ^= data[at];
  }
  return bigEndianBytes(high, low);
}

/** Thomas Wang's mix of a 64-bit integer, here the bits of the number, down to 30 bits. */
export function mixNumber(value: number): number {
  let bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  for (const [factor, addend, shift] of [
    [2n ** 18n - 1n, -1n, 31n],
    [21n, 0n, 11n],
    [65n, 0n, 22n],
  ]) {
    bits = BigInt.asUintN(64, bits * factor + addend);
    bits ^= bits >> shift;
  }
  return Number(BigInt.asUintN(30, bits));
}

/** SipHash-2-4, from Aumasson and Bernstein's paper. Each 64-bit word of the state is a low half and then a high one. */
export function siphash(key: Uint8Array, data: Uint8Array): Uint8Array {
  const constants = Buffer.from('somepseudorandomlygeneratedbytes');
  const state = Int32Array.from({ length: 8 }, (_, half) => {
    return constants.readInt32BE((half ^ 1) * 4) ^ bufferOf(key).readInt32LE((half % 4) * 4);
  });
  const [V0, V1, V2, V3] = [0, 2, 4, 6];
  const mix = (sum: number, turned: number, bits: number): void => {
    const [low, high] = [state[turned], state[turned + 1]];
    const total = (state[sum] >>> 0) + (low >>> 0);
    state[sum] = total;
    state[sum + 1] += high + (total > 0xffffffff ? 1 : 0);
    state[turned] = ((low << bits) | (high >>> (32 - bits))) ^ state[sum];
    state[turned + 1] = ((high << bits) | (low >>> (32 - bits))) ^ state[sum + 1];
  };
  const swapHalves = (word: number): void => {
    const low = state[word];
    state[word] = state[word + 1];
    state[word + 1] = low;
  };
  const rounds = (count: number): void => {
    for (let round = 0; round < count; round++) {
      mix(V0, V1, 13);
      swapHalves(V0);
      mix(V2, V3, 16);
      mix(V0, V3, 21);
      mix(V2, V1, 17);
      swapHalves(V2);
    }
  };
  const absorb = (words: Buffer): void => {
    for (let at = 0; at < words.length; at += 8) {
      const [low, high] = [words.readInt32LE(at), words.readInt32LE(at + 4)];
      state[V3] ^= low;
      state[V3 + 1] ^= high;
      rounds(2);
      state[V0] ^= low;
      state[V0 + 1] ^= high;
    }
  };
  const whole = data.length - (data.length % 8);
  const last = Buffer.alloc(8);
  last.set(data.subarray(whole));
  last[7] = data.length;
  absorb(bufferOf(data.subarray(0, whole)));
  absorb(last);
  state[V2] ^= 0xff;
  rounds(4);
  const folded = (half: number): number => state[V0 + half] ^ state[V1 + half] ^ state[V2 + half] ^ state[V3 + half];
  return bigEndianBytes(folded(1), folded(0));
}
