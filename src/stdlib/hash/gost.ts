// GOST R 34.11-94, from RFC 5831, with the S-boxes of the standard's own examples.
// Every value is 32 bytes, the least significant first.

import { once, rotateLeft } from './blocks';

const SIZE = 32;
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
const C3 = Buffer.from('ff00ffff000000ffff0000ff00ffff0000ff00ff00ff00ffff00ff00ff00ff00', 'hex').reverse();

/** The cipher's round function, for each byte of a word on its own. */
const roundTable = once(() => {
  const box = (index: number, nibble: number): number => parseInt(S_BOXES[index][nibble], 16) << (index * 4);
  return Int32Array.from({ length: 4 * 256 }, (_, entry) => {
    const place = entry >> 8;
    return rotateLeft(box(2 * place, entry & 15) | box(2 * place + 1, (entry >> 4) & 15), 11);
  });
});

/** The transformation A: the four quarters move down, and the first two, added, become the last. */
function shiftQuarters(value: Uint8Array): void {
  for (let at = 0; at < 8; at++) {
    const last = value[at] ^ value[at + 8];
    for (let place = at; place < 24; place += 8) value[place] = value[place + 8];
    value[at + 24] = last;
  }
}

class Gost {
  readonly hash = Buffer.alloc(SIZE);
  private readonly table = roundTable();
  private readonly u = new Uint8Array(SIZE);
  private readonly v = new Uint8Array(SIZE);
  private readonly key = new Int32Array(8);
  private readonly encrypted = Buffer.alloc(SIZE);
  /** The shift register of the mixing step, with room for its 12 + 1 + 61 steps. */
  private readonly register = new Uint16Array(16 + 74);

  compress(block: Uint8Array): void {
    const { u, v, key, hash } = this;
    u.set(hash);
    v.set(block);
    for (let quarter = 0; quarter < 4; quarter++) {
      key.fill(0);
      for (let at = 0; at < SIZE; at++) key[at & 7] |= (u[at] ^ v[at]) << (at & 24);
      this.encrypt(quarter * 8);
      shiftQuarters(u);
      if (quarter === 1) for (let at = 0; at < SIZE; at++) u[at] ^= C3[at];
      shiftQuarters(v);
      shiftQuarters(v);
    }
    this.register.fill(0);
    const end = this.stir(this.stir(this.stir(0, this.encrypted, 12), block, 1), hash, 61);
    for (let word = 0; word < 16; word++) hash.writeUInt16LE(this.register[end + word], word * 2);
  }

  /** Eight bytes of the hash under the cipher GOST 28147-89. */
  private encrypt(offset: number): void {
    const { table, key } = this;
    let low = this.hash.readInt32LE(offset);
    let high = this.hash.readInt32LE(offset + 4);
    for (let round = 0; round < 32; round++) {
      const sum = (low + key[round < 24 ? round & 7 : 31 - round]) | 0;
      let next = high;
      for (let place = 0; place < 4; place++) next ^= table[place * 256 + ((sum >>> (place * 8)) & 0xff)];
      high = low;
      low = next;
    }
    this.encrypted.writeInt32LE(high, offset);
    this.encrypted.writeInt32LE(low, offset + 4);
  }

  /** Adds the value to the 16 words at `start`, applies psi so many times, and gives where the words then start. */
  private stir(start: number, value: Uint8Array, steps: number): number {
    const words = this.register;
    for (let word = 0; word < 16; word++) words[start + word] ^= value[word * 2] | (value[word * 2 + 1] << 8);
    for (let at = start; at < start + steps; at++) {
      words[at + 16] = words[at] ^ words[at + 1] ^ words[at + 2] ^ words[at + 3] ^ words[at + 12] ^ words[at + 15];
    }
    return start + steps;
  }
}

export function gost(data: Uint8Array): Uint8Array {
  const state = new Gost();
  const [block, sum] = [Buffer.alloc(SIZE), new Uint8Array(SIZE)];
  for (let start = 0; start < data.length; start += SIZE) {
    block.fill(0).set(data.subarray(start, start + SIZE));
    state.compress(block);
    for (let at = 0, carry = 0; at < SIZE; at++, carry >>= 8) sum[at] = carry += sum[at] + block[at];
  }
  block.fill(0).writeBigUInt64LE(BigInt(data.length * 8));
  state.compress(block);
  state.compress(sum);
  return state.hash;
}
