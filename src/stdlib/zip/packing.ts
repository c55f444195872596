// Adds what is on the disk to an archive. Links are followed. Each function gives false if it needed Zip64.

import fs from 'node:fs';
import { systemPath } from '../../system/errors';
import { joined } from '../../system/paths';
import { Fault } from '../../vm/errors';
import { countStep } from '../../vm/limits';
import { decodeUtf8 } from '../../vm/values/utf8';
import { identityOf, READ_NOW, readAt, withFile } from './disk';
import { MODE } from './format';
import type { ZipWriter } from './writer';

export const [FILE_ACCESS, FOLDER_ACCESS] = [0o644, 0o755];

export function addFolderEntry(writer: ZipWriter, name: string, modified: number): boolean {
  const read = (): Uint8Array => new Uint8Array(0);
  return writer.add({ name: name.endsWith('/') ? name : `${name}/`, modified, access: FOLDER_ACCESS, size: 0, read });
}

export function addFile(writer: ZipWriter, path: string, name: string): boolean {
  return withFile(path, READ_NOW, (fd) => {
    const stats = fs.fstatSync(fd);
    if (!stats.isFile()) throw new Fault('ValueError', `cannot add ${path} to an archive: it is not a regular file`);
    const [modified, access] = [stats.mtimeMs / 1000, stats.mode & MODE.access];
    return writer.add({ name, modified, access, size: stats.size, read: (at, length) => readAt(fd, at, length) });
  });
}

/** A folder has an entry only if nothing in it has. The archive itself is left out. */
export function addFolder(
  writer: ZipWriter,
  root: string,
  rootName: string,
  isExcluded: (path: string) => boolean,
): boolean {
  const archive = identityOf(fs.fstatSync(writer.fd, { bigint: true }));
  const visit = (path: string, name: string, above: readonly string[]): boolean => {
    countStep();
    const stats = fs.statSync(systemPath(path), { bigint: true, throwIfNoEntry: false });
    if (stats === undefined) throw new Fault('Exception', `cannot add ${path} to an archive: it leads to nothing`);
    const identity = identityOf(stats);
    if (!stats.isDirectory()) return identity === archive || addFile(writer, path, name);
    if (above.includes(identity))
      throw new Fault('ValueError', `cannot add ${path} to an archive: it is a link to a folder that it is in`);
    const children = fs.readdirSync(systemPath(path), 'buffer').map(decodeUtf8).sort();
    const kept = children.filter((child) => !isExcluded(joined(path, child)));
    if (kept.length === 0 && name !== '') return addFolderEntry(writer, name, Number(stats.mtimeMs) / 1000);
    const inside = [...above, identity];
    return kept.every((child) => visit(joined(path, child), name === '' ? child : `${name}/${child}`, inside));
  };
  return visit(root, rootName, []);
}
