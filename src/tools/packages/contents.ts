// The files of a package: how they get into a folder, and their checksum. Only plain files and folders get there.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { READ_NOW, readAt, withFile } from '../../stdlib/zip/disk';
import { extractItems, safePathOf, type Item } from '../../stdlib/zip/extraction';
import { MODE } from '../../stdlib/zip/format';
import { ZipReader } from '../../stdlib/zip/reader';
import { systemPath } from '../../system/errors';
import { Fault } from '../../vm/errors';
import { decodeUtf8, encodeUtf8 } from '../../vm/values/utf8';
import { problem } from './problems';

export interface Contents {
  /** With `/` between their parts. */
  readonly files: readonly string[];
  readonly checksum: string;
}

export interface Staged extends Contents {
  readonly folder: string;
}

const PIECE_SIZE = 2 ** 20;
const [EXECUTABLE, PLAIN, OWNER_MAY_RUN] = [0o755, 0o644, 0o100];
/** What belongs to the place where a package is worked on. */
const WORKING_FOLDERS = ['.git', '.blade', 'node_modules'];

const statsOf = (path: string): fs.Stats => fs.lstatSync(systemPath(path));

/** All that is not a folder. Links are not followed. */
export function filesIn(folder: string, isWanted: (path: string, name: string) => boolean = () => true): string[] {
  const [files, prefixes] = [[] as string[], ['']];
  for (const prefix of prefixes) {
    for (const name of fs.readdirSync(systemPath(join(folder, prefix)), 'buffer').map((bytes) => decodeUtf8(bytes))) {
      const path = join(folder, prefix, name);
      if (!isWanted(path, name)) continue;
      if (statsOf(path).isDirectory()) prefixes.push(`${prefix}${name}/`);
      else files.push(prefix + name);
    }
  }
  return files;
}

function readPieces(path: string, take: (piece: Uint8Array) => void): void {
  withFile(path, READ_NOW, (fd) => {
    const { size } = fs.fstatSync(fd);
    for (let at = 0; at < size; at += PIECE_SIZE) take(readAt(fd, at, Math.min(PIECE_SIZE, size - at)));
  });
}

function digestOf(path: string): string {
  const hash = createHash('sha256');
  if (statsOf(path).isFile()) readPieces(path, (piece) => hash.update(piece));
  return hash.digest('hex');
}

export function contentsOf(folder: string, files: readonly string[] = filesIn(folder)): Contents {
  const named = files.map((file) => ({ file, name: Buffer.from(encodeUtf8(file.normalize())) }));
  const hash = createHash('sha256');
  for (const { file, name } of named.sort((a, b) => a.name.compare(b.name)))
    hash
      .update(`${digestOf(join(folder, file))}  `)
      .update(name)
      .update('\n');
  return { files, checksum: `sha256:${hash.digest('hex')}` };
}

export function withoutEmpty({ folder, files }: Staged): Contents {
  const isFilled = (file: string): boolean => statsOf(join(folder, file)).size > 0;
  return contentsOf(folder, files.filter(isFilled));
}

/** Gives the names of the links and devices, which are left out. So is `.git`, whose settings can run commands. */
function writeItems<T extends Item>(
  items: readonly T[],
  destination: string,
  read: (item: T, take: (piece: Uint8Array) => void) => void,
): string[] {
  const isPlain = ({ isFolder, mode }: Item): boolean => isFolder || [0, MODE.file].includes(mode & MODE.type);
  const accessOf = ({ isFolder, mode }: Item): number => (isFolder || mode & OWNER_MAY_RUN ? EXECUTABLE : PLAIN);
  const wanted = items.filter((item) => !/(^|\/)\.git(\/|$)/i.test(safePathOf(item)));
  const plain = wanted.filter(isPlain).map((item) => {
    return { name: item.name, isFolder: item.isFolder, mode: accessOf(item), item };
  });
  extractItems(plain, destination, ({ item }, write) => read(item, write));
  return wanted.filter((item) => !isPlain(item)).map(({ name }) => name);
}

/** Gives what was left out. */
export function unpack(archive: string, destination: string): string[] {
  try {
    return ZipReader.open(archive, {}, (reader) =>
      writeItems(reader.entries, destination, (entry, take) => reader.unpack(entry, take)),
    );
  } catch (error) {
    throw error instanceof Fault ? problem(error.message.replaceAll(archive, 'its archive')) : error;
  }
}

/** Gives what was left out. The project may lie inside the package, as an example of it does. */
export function copy(folder: string, destination: string, project: string): string[] {
  const files = filesIn(folder, (path, name) => path !== project && !WORKING_FOLDERS.includes(name));
  const items = files.map((name) => ({ name, isFolder: false, mode: statsOf(join(folder, name)).mode }));
  return writeItems(items, destination, ({ name }, take) => readPieces(join(folder, name), take));
}
