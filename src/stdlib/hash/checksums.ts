// Hashes that are quick and not cryptographic.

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
  let high = 0xcbf29ce4 | 0;
  let low = 0x84222325 | 0;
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
