// Blade source on the disk: scripts, and the modules that they import.

import fs from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { decodeText, normalizeText } from '../lexer/decode';
import type { Source } from '../lexer/source';
import { Fault } from '../vm/errors';
import type { Host, ModuleFinder } from '../vm/host';
import { textOfBytes } from '../vm/values/text';
import { asFault, succeeds, systemPath } from './errors';

export const EXTENSION = '.b';
export const INDEX = 'index.b';
export const LIBRARY_FOLDER = join('.blade', 'libs');

export function sourceOfBytes(file: string, bytes: Uint8Array): Source {
  return { file, text: normalizeText(decodeText(bytes)) };
}

/** A pipe, such as /dev/stdin, has none and keeps its path. */
export function realPathOf(path: string): string {
  let real = path;
  succeeds(() => (real = textOfBytes(fs.realpathSync.native(systemPath(path), 'buffer'))));
  return real;
}

/** A folder stands for its index.b. Throws a Fault, or one of Node's own errors. */
export function readSource(path: string): Source {
  const given = fs.statSync(systemPath(path)).isDirectory() ? join(path, INDEX) : path;
  if (given !== path && !fs.existsSync(systemPath(given))) throw new Fault('Exception', `the folder has no ${INDEX}`);
  return sourceOfBytes(realPathOf(given), fs.readFileSync(systemPath(given)));
}

/** `.a.b` is `a/b`, and each `..` goes up a folder. */
function relativePath(path: string): string {
  return path.replace(/\.+/g, (dots) => `/${'../'.repeat(dots.length >> 1)}`);
}

function isFile(path: string): boolean {
  return fs.existsSync(systemPath(path)) && fs.statSync(systemPath(path)).isFile();
}

export class ModuleFiles implements ModuleFinder {
  constructor(private readonly host: Pick<Host, 'root' | 'permissions'>) {}

  find(path: string, importer: string): Source | undefined {
    if (path.startsWith('.') && !this.host.permissions.has('files')) {
      throw new Fault(
        'AccessError',
        "importing by path needs the 'files' permission, which this script has not been given",
      );
    }
    const file = this.locate(path, importer);
    try {
      return file === undefined ? undefined : readSource(file);
    } catch (error) {
      const fault = asFault(error);
      throw fault instanceof Fault ? new Fault(fault.type, `cannot read ${file ?? path}: ${fault.message}`) : fault;
    }
  }

  /** The file that `find` would read. */
  locate(path: string, importer: string): string | undefined {
    return this.stems(path, importer)
      .flatMap((stem) => [stem + EXTENSION, join(stem, INDEX)])
      .find(isFile);
  }

  alternatives(path: string, importer: string): string[] {
    const prefix = path.replace(/\w+$/, '');
    const siblings = this.stems(path, importer).flatMap((stem) => namesIn(dirname(stem)).map((name) => prefix + name));
    // A bare name is never sought beside the script, which is where a newcomer expects it.
    const beside = path.startsWith('.') ? [] : this.alternatives(`.${path}`, importer);
    return [...siblings, ...beside];
  }

  /** Where the module may be, without an extension. */
  private stems(path: string, importer: string): string[] {
    const { root, permissions } = this.host;
    if (!permissions.has('files')) return [];
    const folderOf = (file: string): string => (isAbsolute(file) ? dirname(file) : '.');
    const folders = path.startsWith('.')
      ? [folderOf(importer)]
      : [folderOf(root), '.'].map((base) => join(base, LIBRARY_FOLDER));
    return folders.map((folder) => join(folder, relativePath(path)));
  }
}

function namesIn(folder: string): string[] {
  let names: string[] = [];
  succeeds(() => (names = fs.readdirSync(systemPath(folder))));
  return names
    .filter((name) => name.endsWith(EXTENSION) || isFile(join(folder, name, INDEX)))
    .map((name) => (name.endsWith(EXTENSION) ? name.slice(0, -EXTENSION.length) : name));
}
