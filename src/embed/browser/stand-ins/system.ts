// For `node:fs`, `node:os` and the like. Permissions keep scripts from nearly all of it; the rest fails as a call would.

export function unavailable(): never {
  throw Object.assign(new Error('this is not available in a browser'), { code: 'ENOSYS' });
}

export {
  unavailable as availableParallelism,
  unavailable as closeSync,
  unavailable as fstatSync,
  unavailable as readFileSync,
  unavailable as readSync,
  unavailable as writevSync,
};

export const constants = { errno: {}, signals: {} };

export const endianness = (): string => (new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 'LE' : 'BE');

export default new Proxy({ constants }, { get: (known, name): unknown => Reflect.get(known, name) ?? unavailable });
