// Loads a bundle with the bytecode that V8 compiled for it last time, which halves the command's own start-up.
// The cache is private to the user and disposable: one that is stale, damaged or someone else's is ignored.

import fs from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Script } from 'node:vm';

export interface CachedModule {
  readonly exports: unknown;
  /** Writes the cache if there was no good one. Best called late, when the functions in use have been compiled. */
  save(): void;
}

interface Bundle {
  /** V8 saves only the functions that have run. This runs the usual ones, in case the first start was `--help`. */
  warmUp?(): void;
}

type Wrapper = (module: { exports: unknown }, require: NodeJS.Require, filename: string, dirname: string) => void;

const CHECKSUM_BYTES = 4;
/** One for each version of blade-ts, and each version and setting of Node, in use. */
const KEPT_FILES = 8;

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, HOME, BLADE_NO_CACHE } = process.env;
  const base = XDG_CACHE_HOME || (HOME && join(HOME, '.cache'));
  return base && isAbsolute(base) && !BLADE_NO_CACHE ? join(base, 'blade-ts') : undefined;
}

/** V8 checks a cache's header, but runs whatever follows it. */
function checksum(data: Buffer): number {
  const words = new Int32Array(data.buffer, data.byteOffset, data.length >> 2);
  let sum = data.length;
  for (let index = 0; index < words.length; index++) sum = (((sum << 5) | (sum >>> 27)) + words[index]) | 0;
  return sum;
}

function read(file: string): Buffer | undefined {
  try {
    const { uid, mode } = fs.statSync(file);
    if (uid !== (process.getuid?.() ?? uid) || (mode & 0o022) !== 0) return undefined;
    const stored = fs.readFileSync(file);
    const data = stored.subarray(0, -CHECKSUM_BYTES);
    return stored.readInt32LE(data.length) === checksum(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** Not `recursive`, which would make a missing home folder too, and never returns under /proc. */
function makeFolder(folder: string): void {
  for (const step of [dirname(folder), folder]) if (!fs.existsSync(step)) fs.mkdirSync(step, 0o700);
}

/** `make` is slow, so it is called only once the file is known to be writable. */
function write(folder: string, name: string, make: () => Buffer): void {
  const partial = join(folder, `${name}.${process.pid}`);
  try {
    makeFolder(folder);
    const others = fs.readdirSync(folder);
    if (others.length >= KEPT_FILES) for (const other of others) fs.rmSync(join(folder, other), { force: true });
    fs.writeFileSync(partial, '', { mode: 0o600, flag: 'wx' });
    try {
      const [data, sum] = [make(), Buffer.alloc(CHECKSUM_BYTES)];
      sum.writeInt32LE(checksum(data));
      fs.writeFileSync(partial, Buffer.concat([data, sum]));
      fs.renameSync(partial, join(folder, name));
    } finally {
      fs.rmSync(partial, { force: true });
    }
  } catch {
    // Where nothing can be written, each start is only a little slower.
  }
}

export function loadCached(bundle: string, requireFrom: NodeJS.Require): CachedModule {
  const { ino, size, mtimeMs, ctimeMs } = fs.statSync(bundle);
  // V8 rejects a cache that was made under other flags.
  const flags = checksum(Buffer.from(`${process.execArgv.join()} ${process.env.NODE_OPTIONS ?? ''}    `)) >>> 0;
  const name = [process.version, process.arch, flags, ino, size, mtimeMs, ctimeMs].join('-');
  const folder = cacheFolder();
  const cachedData = folder === undefined ? undefined : read(join(folder, name));
  const source = `(function (module, require, __filename, __dirname) {${fs.readFileSync(bundle, 'utf8')}\n})`;
  const script = new Script(source, { filename: bundle, cachedData });
  const module: { exports: Bundle } = { exports: {} };
  (script.runInThisContext() as Wrapper)(module, requireFrom, bundle, dirname(bundle));
  return {
    exports: module.exports,
    save() {
      if (folder === undefined || (cachedData !== undefined && !script.cachedDataRejected)) return;
      write(folder, name, () => {
        module.exports.warmUp?.();
        return script.createCachedData();
      });
    },
  };
}
