// Node's `crypto` offers neither MD4 nor Whirlpool, but the OpenSSL in its executable may still export their functions.

import { whereAble } from '../failures';
import { bind, nodeItself } from '../koffi';

/** Makes one digest at a time. */
export interface Hasher {
  start(): void;
  add(piece: Uint8Array): void;
  finish(): Uint8Array;
}

export type DigestName = 'MD4' | 'WHIRLPOOL';

/** Room for the state of either. Whirlpool's is the larger, at 168. */
const CONTEXT_BYTES = 256;

function bindHasher(name: DigestName, digestSize: number): Hasher {
  const node = nodeItself();
  const init = bind<(context: Uint8Array) => number>(node, `int ${name}_Init(void *)`);
  const update = bind<(context: Uint8Array, data: Uint8Array, size: number) => number>(
    node,
    `int ${name}_Update(void *, const void *, size_t)`,
  );
  const final = bind<(digest: Uint8Array, context: Uint8Array) => number>(node, `int ${name}_Final(void *, void *)`);
  const [context, digest] = [new Uint8Array(CONTEXT_BYTES), new Uint8Array(digestSize)];
  return {
    start: () => init(context),
    add: (piece) => update(context, piece, piece.length),
    finish() {
      final(digest, context);
      return digest.slice();
    },
  };
}

/** `undefined` without koffi, or where the functions are not exported. */
export const findHasher = (name: DigestName, digestSize: number): Hasher | undefined =>
  whereAble(() => bindHasher(name, digestSize));
