// Memory that processes share: a file that no folder lists, mappings of it, and a lock that lives in one.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { bind, lazy, libc, type Pointer } from './koffi';

const isLinux = process.platform === 'linux';

const [PROT_READ, PROT_WRITE, PROT_EXEC] = [1, 2, 4];
const MAP_SHARED = 1;
const MAP_FAILED = -1n;
const MFD_CLOEXEC = 1;
const PTHREAD_PROCESS_SHARED = 1;
const PTHREAD_MUTEX_ERRORCHECK = isLinux ? 2 : 1;
const PTHREAD_MUTEX_ROBUST = 1;
const EOWNERDEAD = 130;

/** More than any platform's mutex, or its attributes, take. */
export const MUTEX_BYTES = 128;

const c = lazy(() => {
  const library = libc();
  const onMutex = (name: string): ((mutex: Pointer) => number) => bind(library, `int pthread_mutex_${name}(uintptr_t)`);
  const setting = (name: string): ((attributes: Buffer, value: number) => number) =>
    bind(library, `int pthread_mutexattr_${name}(void *, int)`);
  return {
    mmap: bind<
      (at: null, size: number, protection: number, flags: number, fd: number, offset: number) => number | bigint
    >(library, 'intptr_t mmap(void *, size_t, int, int, int, int64_t)'),
    munmap: bind<(at: Pointer, size: number) => number>(library, 'int munmap(uintptr_t, size_t)'),
    initAttributes: bind<(attributes: Buffer) => number>(library, 'int pthread_mutexattr_init(void *)'),
    setShared: setting('setpshared'),
    setType: setting('settype'),
    init: bind<(mutex: Pointer, attributes: Buffer) => number>(library, 'int pthread_mutex_init(uintptr_t, void *)'),
    tryLock: onMutex('trylock'),
    unlock: onMutex('unlock'),
    linux: isLinux && {
      createFile: bind<(name: string, flags: number) => number>(library, 'int memfd_create(str, unsigned int)'),
      setRobust: setting('setrobust'),
      recover: onMutex('consistent'),
    },
  };
});

/** Gives its descriptor. It is gone once the last process has closed it. Throws Node's own errors. */
export function createAnonymousFile(): number {
  const { linux } = c();
  const inMemory = linux ? linux.createFile('blade', MFD_CLOEXEC) : -1;
  if (inMemory >= 0) return inMemory;
  const path = join(tmpdir(), `blade-${randomUUID()}`);
  const fd = fs.openSync(path, 'wx+', 0o600);
  fs.unlinkSync(path);
  return fd;
}

/** `undefined` if the system refuses. */
export function mapFile(fd: number, offset: number, size: number, executable = false): Pointer | undefined {
  const address = BigInt(
    c().mmap(null, size, PROT_READ | PROT_WRITE | (executable ? PROT_EXEC : 0), MAP_SHARED, fd, offset),
  );
  return address === MAP_FAILED ? undefined : address;
}

export function unmap(address: Pointer, size: number): void {
  c().munmap(address, size);
}

/** On Linux the system frees the lock when its holder dies. */
export function initLock(address: Pointer): void {
  const { linux } = c();
  const attributes = Buffer.alloc(MUTEX_BYTES);
  c().initAttributes(attributes);
  c().setShared(attributes, PTHREAD_PROCESS_SHARED);
  c().setType(attributes, PTHREAD_MUTEX_ERRORCHECK);
  if (linux) linux.setRobust(attributes, PTHREAD_MUTEX_ROBUST);
  c().init(address, attributes);
}

/** Also true if this thread has it already, as it may after Ctrl-C. */
export function tryLock(address: Pointer): boolean {
  const { linux } = c();
  const errno = c().tryLock(address);
  if (linux && errno === EOWNERDEAD) return linux.recover(address) === 0;
  return errno === 0 || errno === constants.errno.EDEADLK;
}

export function unlock(address: Pointer): void {
  c().unlock(address);
}
