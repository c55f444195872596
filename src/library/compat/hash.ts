import { viewOf } from '../../system/binary';
import type { Bytes } from '../../vm/values/bytes';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { checkedDerivation, hashModule, nameOfMethod, present } from '../../stdlib/hash';
import { algorithmNamed, deriveInterruptibly, deriveKey, keyed, type Algorithm } from '../../stdlib/hash/algorithms';
import { Variants } from './variants';

type Binary = string | Bytes;

export const variants = new Variants();

/** HMAC's block is always 64 bytes. Of the digests that C Blade has HMAC for, that is nonstandard for these. */
const RESIZED: ReadonlyMap<string, Algorithm> = new Map(
  ['sha384', 'sha512', 'gost'].map((name) => [name, { ...algorithmNamed(name), blockSize: 64 }]),
);

function hmac(name: string, key: Binary, data: Binary, wantsBytes: boolean): Value {
  return present(keyed(RESIZED.get(name) ?? algorithmNamed(name), viewOf(key))(viewOf(data)), wantsBytes);
}

/** Their digests have the least significant byte first. */
const REVERSED = ['fnv1', 'fnv1a', 'fnv1_64', 'fnv1a_64'];

function digest(name: string, data: Binary, wantsBytes: boolean): Value {
  const algorithm = algorithmNamed(name);
  const bytes = algorithm.digest(viewOf(data));
  return present(REVERSED.map(algorithmNamed).includes(algorithm) ? bytes.toReversed() : bytes, wantsBytes);
}

variants.vary(hashModule, 'hash', digest);
for (const name of REVERSED) {
  variants.vary(hashModule, name, (data: Binary, wantsBytes: boolean) => digest(name, data, wantsBytes));
}

variants.vary(hashModule, 'hmac', (method: Value, key: Binary, data: Binary, wantsBytes: boolean) =>
  hmac(nameOfMethod(method), key, data, wantsBytes),
);

for (const name of RESIZED.keys()) {
  variants.vary(hashModule, `hmac_${name}`, (key: Binary, data: Binary, wantsBytes: boolean) =>
    hmac(name, key, data, wantsBytes),
  );
}

variants.vary(
  hashModule,
  'pbkdf2',
  (
    name: string,
    password: Binary,
    salt: Binary,
    rounds: number,
    length: number | undefined,
    wantsBytes: boolean,
    vm: Vm,
  ) => {
    const [derivation, size] = checkedDerivation(name, password, salt, rounds, length);
    const resized = RESIZED.get(derivation.name);
    const poll = (): void => vm.host.poll?.();
    return present(
      resized ? deriveInterruptibly(derivation, poll, resized) : deriveKey(derivation, size, poll),
      wantsBytes,
    );
  },
);
