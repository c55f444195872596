// MD4 and Whirlpool in compiled code. hash-wasm's own interface gives only promises, so the build takes out its two
// WebAssembly modules (scripts/bundles/compiled-hashes.mjs), and they are run here. OpenSSL is faster still, but slow to
// reach. With neither, as under a Content Security Policy, our own code takes over.

import type * as openssl from '../../native/openssl/digests';
import { lazy } from '../../vm/cached';
import { countPass } from '../../vm/limits';
import { md4 as plainMd4 } from './md4';
import { whirlpool as plainWhirlpool } from './whirlpool';

/** The build defines them, in Base64. */
declare const MD4_WASM: string, WHIRLPOOL_WASM: string;

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  Hash_GetBuffer(): number;
  Hash_Init(): void;
  Hash_Update(length: number): void;
  Hash_Final(): void;
}

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Exports };
};

type Digest = (data: Uint8Array) => Uint8Array;

interface Sources {
  readonly nameInOpenSsl: openssl.DigestName;
  readonly digestSize: number;
  /** By the time that a program has hashed so many bytes, OpenSSL would have made up for loading koffi. */
  readonly breakEven: number;
  readonly wasm: () => string;
  readonly plain: Digest;
}

/** Data goes in, and the digest comes out, through a buffer of this size in the module's memory. */
const WINDOW_SIZE = 16 * 1024;

function instantiate(base64: string): Exports | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, 'base64'))).exports;
  } catch {
    return undefined;
  }
}

function wasmHasher(base64: string, digestSize: number): openssl.Hasher | undefined {
  const exports = instantiate(base64);
  if (exports === undefined) return undefined;
  const window = new Uint8Array(exports.memory.buffer, exports.Hash_GetBuffer(), WINDOW_SIZE);
  return {
    start: () => exports.Hash_Init(),
    add(piece) {
      window.set(piece);
      exports.Hash_Update(piece.length);
    },
    finish() {
      exports.Hash_Final();
      return window.slice(0, digestSize);
    },
  };
}

function digestBy(hasher: openssl.Hasher, data: Uint8Array): Uint8Array {
  hasher.start();
  for (let start = 0; start < data.length; start += WINDOW_SIZE) {
    const piece = data.length <= WINDOW_SIZE ? data : data.subarray(start, start + WINDOW_SIZE);
    countPass(piece.length);
    hasher.add(piece);
  }
  return hasher.finish();
}

function fastestOf({ nameInOpenSsl, digestSize, breakEven, wasm, plain }: Sources): Digest {
  const inWasm = lazy(() => wasmHasher(wasm(), digestSize));
  const inOpenSsl = lazy(() =>
    (require('../../native/openssl/digests') as typeof openssl).findHasher(nameInOpenSsl, digestSize),
  );
  let bytesSoFar = 0;
  return (data) => {
    bytesSoFar += data.length;
    const hasher = (bytesSoFar >= breakEven ? inOpenSsl() : undefined) ?? inWasm();
    return hasher === undefined ? plain(data) : digestBy(hasher, data);
  };
}

export const md4 = fastestOf({
  nameInOpenSsl: 'MD4',
  digestSize: 16,
  breakEven: 24e6,
  wasm: () => MD4_WASM,
  plain: plainMd4,
});

export const whirlpool = fastestOf({
  nameInOpenSsl: 'WHIRLPOOL',
  digestSize: 64,
  breakEven: 1e6,
  wasm: () => WHIRLPOOL_WASM,
  plain: plainWhirlpool,
});
