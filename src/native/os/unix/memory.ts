import fs from 'node:fs';
import { bind, lazy, libc, type Pointer } from '../../koffi';
import { temporaryPath } from '../../temporary-path';
import { LOCK_BYTES, type SharedMemory } from '../interface';

const [PROT_READ, PROT_WRITE, PROT_EXEC] = [1, 2, 4];
const MAP_SHARED = 1;
const MAP_FAILED = -1n;

const c = lazy(() => ({
  mmap: bind<
    (at: null, size: number, protection: number, flags: number, fd: number, offset: number) => number | bigint
  >(libc(), 'intptr_t mmap(void *, size_t, int, int, int, int64_t)'),
  munmap: bind<(at: Pointer, size: number) => number>(libc(), 'int munmap(uintptr_t, size_t)'),
}));

export const unixMemory: Pick<SharedMemory, 'createFile' | 'map' | 'unmap'> = {
  createFile() {
    const path = temporaryPath();
    const fd = fs.openSync(path, 'wx+', 0o600);
    fs.unlinkSync(path);
    return fd;
  },
  map(fd, offset, size, isExecutable) {
    const protection = PROT_READ | PROT_WRITE | (isExecutable ? PROT_EXEC : 0);
    const address = BigInt(c().mmap(null, size, protection, MAP_SHARED, fd, offset));
    return address === MAP_FAILED ? undefined : address;
  },
  unmap: (address, size) => void c().munmap(address, size),
};

/** Such as `pthread_mutex_trylock`. */
export const mutexCall = (name: string): (() => (mutex: Pointer) => number) =>
  lazy(() => bind(libc(), `int pthread_mutex_${name}(uintptr_t)`));

const mutexCalls = lazy(() => ({
  initAttributes: bind<(attributes: Buffer) => number>(libc(), 'int pthread_mutexattr_init(void *)'),
  init: bind<(mutex: Pointer, attributes: Buffer) => number>(libc(), 'int pthread_mutex_init(uintptr_t, void *)'),
}));

/** Such as `pthread_mutexattr_settype`. */
export const mutexSetting = (name: string, value: number): ((attributes: Buffer) => void) => {
  const set = lazy(() =>
    bind<(attributes: Buffer, value: number) => number>(libc(), `int pthread_mutexattr_set${name}(void *, int)`),
  );
  return (attributes) => set()(attributes, value);
};

export function initMutex(address: Pointer, settings: readonly ((attributes: Buffer) => void)[]): void {
  const attributes = Buffer.alloc(LOCK_BYTES);
  mutexCalls().initAttributes(attributes);
  for (const set of settings) set(attributes);
  mutexCalls().init(address, attributes);
}
