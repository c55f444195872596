// Loads shared libraries, so that each calls the libraries that it was linked with.
//
// Node exports its own OpenSSL, zlib, ICU and more, and on Linux the executable's symbols come before all others.
// glibc's RTLD_DEEPBIND puts them last, but alone it breaks what must be one for the whole process: the executable has
// moved variables such as `environ` and `std::cout` into itself, so that the originals are null, and `malloc` may have
// been replaced. So we load a stub that defines those names at their true addresses and needs the library. Its
// symbols then come first, the library's own dependencies next, and Node's last.

import fs from 'node:fs';
import { Fault } from '../vm/errors';
import { cString } from './c-strings';
import { elfStub, hasElfStubs } from './elf-stub';
import { bind, koffi, lazy, libc, type NativeLibrary, type Pointer } from './koffi';

const [RTLD_LAZY, RTLD_NOLOAD, RTLD_DEEPBIND] = [1, 4, 8];
const MFD_CLOEXEC = 1;

const PROCESS_WIDE = `environ _environ __environ stdin stdout stderr tzname __tzname timezone __timezone daylight
  __daylight optarg optind opterr optopt program_invocation_name program_invocation_short_name __progname
  __progname_full __libc_single_threaded _ZSt3cin _ZSt4cout _ZSt4cerr _ZSt4clog _ZSt4wcin _ZSt5wcout _ZSt5wcerr
  _ZSt5wclog malloc calloc realloc free memalign posix_memalign aligned_alloc malloc_usable_size`.split(/\s+/);

const c = lazy(() => ({
  open: bind<(name: Uint8Array, mode: number) => Pointer | null>(libc(), 'void *dlopen(const void *, int)'),
  write: bind<(fd: number, data: Uint8Array, size: number) => number>(libc(), 'long write(int, void *, size_t)'),
  close: bind<(fd: number) => number>(libc(), 'int close(int)'),
  error: bind<() => string | null>(libc(), 'str dlerror()'),
  find: bind<(library: Pointer | null, name: string) => Pointer | null>(libc(), 'void *dlsym(void *, str)'),
}));

const createFile = lazy(() => bind<(name: string, flags: number) => number>(libc(), 'int memfd_create(str, int)'));

const isGlibc = lazy(() => process.platform === 'linux' && c().find(null, 'gnu_get_libc_version') !== null);

function isLoaded(name: string): boolean {
  return c().open(cString(name), RTLD_LAZY | RTLD_NOLOAD) !== null;
}

function stubFor(name: string): Uint8Array {
  const symbols = new Map<string, Pointer>();
  for (const symbol of PROCESS_WIDE) {
    const address = c().find(null, symbol);
    if (address !== null) symbols.set(symbol, address);
  }
  const preloaded = (process.env.LD_PRELOAD?.match(/[^\s:]+/g) ?? []).filter(isLoaded);
  return elfStub([...preloaded, 'libc.so.6', name], symbols);
}

function loadThroughStub(name: string): void {
  const fd = createFile()('blade', MFD_CLOEXEC);
  if (fd < 0) return;
  try {
    const stub = stubFor(name);
    if (c().write(fd, stub, stub.length) !== stub.length) return;
    // The loader knows a library by its path, and the descriptor's number will come again. Its inode's will not.
    const unique = fs.fstatSync(fd, { bigint: true }).ino.toString(2).replaceAll('0', '/').replaceAll('1', './');
    c().open(cString(`/proc/self/fd/${unique}${fd}`), RTLD_LAZY | RTLD_DEEPBIND);
  } finally {
    c().close(fd);
  }
}

/** Comes before the plain loading, which then finds the library there, or else loads it as it can or says why not. */
function preload(name: string): void {
  if (hasElfStubs && isGlibc() && !isLoaded(name)) loadThroughStub(name);
}

/** Its handle, or else the loader's complaint. */
export function openLibrary(name: string): Pointer | string {
  preload(name);
  return c().open(cString(name), RTLD_LAZY) ?? c().error() ?? 'cannot load the library';
}

export function findSymbol(library: Pointer, name: string): Pointer | string {
  return c().find(library, name) ?? c().error() ?? `undefined symbol: ${name}`;
}

/** The first of the names that loads. `advice` says what to install. */
export function loadLibrary(names: readonly string[], advice: string): NativeLibrary {
  const ffi = koffi();
  for (const name of names) {
    preload(name);
    try {
      return ffi.load(name);
    } catch {
      continue;
    }
  }
  throw new Fault('Exception', `could not load ${names[0]}: ${advice}`);
}
