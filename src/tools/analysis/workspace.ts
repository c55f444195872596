// The files that a tool knows of. Each is analysed once, and again when it has changed.

import fs from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { normalizeText } from '../../lexer/decode';
import type { Source } from '../../lexer/source';
import { succeeds, systemPath } from '../../system/errors';
import { INDEX, LIBRARY_FOLDER, ModuleFiles, readSource, realPathOf } from '../../system/module-files';
import { SourceFile } from './source-file';

interface Known {
  /** The text that an editor holds, or the size and time of the file. */
  readonly version: string;
  readonly file: SourceFile;
}

export const isInstalled = (path: string): boolean => path.includes(LIBRARY_FOLDER);

/** Which script will be run is unknown, so the libraries of any folder above the importer count. */
function findersFor(importer: string): ModuleFiles[] {
  const roots = [importer];
  for (let folder = dirname(importer); isAbsolute(folder) && folder !== dirname(folder); folder = dirname(folder))
    if (fs.existsSync(systemPath(join(folder, LIBRARY_FOLDER)))) roots.push(join(folder, INDEX));
  return roots.map((root) => new ModuleFiles({ root, permissions: new Set(['files']) }));
}

export class Workspace {
  private readonly known = new Map<string, Known>();
  private readonly unsaved = new Map<string, string>();

  /** As they were when last asked for. */
  get files(): SourceFile[] {
    return Array.from(this.known.values(), ({ file }) => file);
  }

  /** Gives the text that counts instead of the disk's, or with none takes it back. */
  edit(path: string, text: string | undefined): void {
    if (text === undefined) this.unsaved.delete(path);
    else this.unsaved.set(path, text);
  }

  /** The path must be the real one. Throws as `readSource` does. */
  open(path: string): SourceFile {
    const text = this.unsaved.get(path);
    const stats = text === undefined ? fs.statSync(systemPath(path)) : undefined;
    const version = text ?? `\0${stats?.size ?? 0} ${stats?.mtimeMs ?? 0}`;
    const known = this.known.get(path);
    if (known?.version === version) return known.file;
    const file = new SourceFile({ file: path, text: text === undefined ? readSource(path).text : normalizeText(text) });
    this.known.set(path, { version, file });
    return file;
  }

  /** For a source that is no file. */
  add(source: Source): SourceFile {
    this.edit(source.file, source.text);
    return this.open(source.file);
  }

  /** A file that cannot be read is forgotten. */
  find(path: string): SourceFile | undefined {
    if (!succeeds(() => this.open(path))) this.known.delete(path);
    return this.known.get(path)?.file;
  }

  /** The real path of the file that an import names. */
  locate(path: string, importer: string): string | undefined {
    const found = findersFor(importer).flatMap((finder) => finder.locate(path, importer) ?? []);
    return found.length === 0 ? undefined : realPathOf(found[0]);
  }

  /** Paths beside the one given that an import would find. */
  alternatives(path: string, importer: string): string[] {
    return findersFor(importer).flatMap((finder) => finder.alternatives(path, importer));
  }
}
