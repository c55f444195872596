// Files as an archive needs them. Reading and writing throw what Node does.

import fs from 'node:fs';
import { system, systemPath } from '../../system/errors';

export function withFile<T>(path: string, flags: string | number, use: (fd: number) => T): T {
  const fd = fs.openSync(systemPath(path), flags);
  try {
    return use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Does not wait for a writer, as opening a pipe otherwise would. */
export const READ_NOW = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

/** Makes the file if there is none, and leaves what is in one that is there. */
export const WRITE_OR_CREATE = fs.constants.O_RDWR | fs.constants.O_CREAT;

export function statsOf(path: string): fs.Stats | undefined {
  return system(() => fs.statSync(systemPath(path), { throwIfNoEntry: false }));
}

/** The same for every path that leads to a file. */
export const identityOf = ({ dev, ino }: fs.BigIntStats): string => `${dev}:${ino}`;

export function isSameFile(...paths: [string, string]): boolean {
  const [one, other] = paths.map((path) =>
    system(() => fs.statSync(systemPath(path), { bigint: true, throwIfNoEntry: false })),
  );
  return one !== undefined && other !== undefined && identityOf(one) === identityOf(other);
}

/** Shorter only where the file ends. */
export function readAt(fd: number, position: number, length: number): Buffer {
  const data = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const count = fs.readSync(fd, data, filled, length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return data.subarray(0, filled);
}

const LONGEST_WRITE = 2 ** 30;

/** Gives the position after the data. */
export function writeAt(fd: number, position: number, data: Uint8Array): number {
  for (let done = 0; done < data.length;)
    done += fs.writeSync(fd, data, done, Math.min(data.length - done, LONGEST_WRITE), position + done);
  return position + data.length;
}

/** A name in the folder under which a file can be written before it takes the place of another. */
export function draftIn(folder: string): string {
  return `${folder}.zip-${crypto.randomUUID()}`;
}
