// Small questions to the disk, and a write that is all or nothing. Each throws what Node does.

import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { realPathOf } from '../../system/module-files';
import { problem } from './problems';

/** Of a link itself. */
export const statsAt = (path: string): fs.Stats | undefined => fs.lstatSync(path, { throwIfNoEntry: false });

export const isTaken = (path: string): boolean => statsAt(path) !== undefined;

export const isFile = (path: string): boolean => fs.existsSync(path) && fs.statSync(path).isFile();

export function readIfThere(path: string, maxSize = Infinity): Buffer | undefined {
  if (!fs.existsSync(path)) return undefined;
  if (!isFile(path)) throw problem(`${basename(path)} is not a file`);
  if (fs.statSync(path).size > maxSize) throw problem(`${basename(path)} has more than ${maxSize} bytes`);
  return fs.readFileSync(path);
}

export const areEqual = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);

/** Beside the file, since a folder nearby may be on another disk. */
export function draftOf(path: string): string {
  const real = realPathOf(path);
  return join(dirname(real), `.${basename(real)}.draft`);
}

/** Without contents, the file is removed. Without a mode, it keeps the one that it has. */
export function replaceFile(path: string, contents: Buffer | undefined, mode?: number): void {
  if (contents === undefined) return fs.rmSync(path, { force: true });
  const draft = draftOf(path);
  const access = mode ?? fs.statSync(path, { throwIfNoEntry: false })?.mode;
  fs.rmSync(draft, { force: true });
  fs.writeFileSync(draft, contents, { flag: 'wx', flush: true });
  if (access !== undefined) fs.chmodSync(draft, access);
  fs.renameSync(draft, realPathOf(path));
}
