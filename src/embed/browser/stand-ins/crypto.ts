// For `node:crypto`. The browser's own digests are asynchronous, and lack most of these.

import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import { md5, ripemd160, sha1 } from '@noble/hashes/legacy.js';
import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import { sha224, sha256, sha384, sha512, sha512_224, sha512_256 } from '@noble/hashes/sha2.js';
import { sha3_224, sha3_256, sha3_384, sha3_512, shake128, shake256 } from '@noble/hashes/sha3.js';
import type { CHash } from '@noble/hashes/utils.js';
import { bufferOf } from '../../../system/binary';
import { Fault } from '../../../vm/errors';
import { inPieces } from './pieces';

/** The lengths that the shakes give here are the ones that the library asks for. */
const HASHES = new Map<string, CHash>(
  Object.entries({
    ...{ md5, sha1, sha224, sha256, sha384, sha512, ripemd160, shake128, shake256 },
    ...{ 'sha512-224': sha512_224, 'sha512-256': sha512_256, blake2b512: blake2b, blake2s256: blake2s },
    ...{ 'sha3-224': sha3_224, 'sha3-256': sha3_256, 'sha3-384': sha3_384, 'sha3-512': sha3_512 },
  }),
);

function hashNamed(name: string): CHash {
  const known = HASHES.get(name);
  if (known === undefined) throw new Fault('Exception', `the digest ${name} is not available in a browser`);
  return known;
}

export const getHashes = (): string[] => [...HASHES.keys()];

export function hash(name: string, data: Uint8Array): Buffer {
  if (name === 'md5-sha1') return Buffer.concat([hash('md5', data), hash('sha1', data)]);
  return createHash(name).update(data).digest();
}

interface Hash {
  update(data: Uint8Array): Hash;
  digest(): Buffer;
}

export function createHash(name: string): Hash {
  const state = hashNamed(name).create();
  const running: Hash = {
    update(data) {
      inPieces(data, (piece) => state.update(piece));
      return running;
    },
    digest: () => bufferOf(state.digest()),
  };
  return running;
}

export function pbkdf2Sync(password: Uint8Array, salt: Uint8Array, c: number, dkLen: number, name: string): Uint8Array {
  return pbkdf2(hashNamed(name), password, salt, { c, dkLen });
}

/** The limit is a power of two. */
export function randomInt(limit: number): number {
  return Number(crypto.getRandomValues(new BigUint64Array(1))[0] % BigInt(limit));
}

/** The browser's own is missing from pages that are not served securely. */
export function randomUUID(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bufferOf(bytes)
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
