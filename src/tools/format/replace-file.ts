// Gives a file new contents all at once, or leaves it as it is.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { succeeds, systemPath } from '../../system/errors';
import { Fault } from '../../vm/errors';
import { textOfBytes } from '../../vm/values/text';
import { atPath } from '../common/files';

const WRITE_BITS = 0o222;
const MODE_BITS = 0o7777;
const OWNER_ONLY = 0o600;

function writeLike({ mode, uid, gid }: fs.Stats, fd: number, contents: Uint8Array): void {
  try {
    fs.writeFileSync(fd, contents);
    // Not every user may give a file away, and not every file system has owners and modes.
    if (!succeeds(() => fs.fchownSync(fd, uid, gid))) succeeds(() => fs.fchownSync(fd, -1, gid));
    succeeds(() => fs.fchmodSync(fd, mode & MODE_BITS));
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** A symbolic link stays, and what it leads to is replaced. Throws a Fault, or one of Node's own errors. */
export function replaceFile(path: string, contents: Uint8Array): void {
  const stats = fs.statSync(systemPath(path));
  if (!stats.isFile()) throw new Fault('Exception', 'it is not a regular file');
  // Renaming asks only the folder's permission.
  if ((stats.mode & WRITE_BITS) === 0) throw new Fault('Exception', 'the file is read-only');
  fs.accessSync(systemPath(path), fs.constants.W_OK);
  const target = textOfBytes(fs.realpathSync.native(systemPath(path), 'buffer'));
  const draft = systemPath(join(dirname(target), `.blade-format-${randomUUID()}`));
  const fd = atPath(dirname(target), () => fs.openSync(draft, 'wx', OWNER_ONLY));
  try {
    writeLike(stats, fd, contents);
    fs.renameSync(draft, systemPath(target));
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
