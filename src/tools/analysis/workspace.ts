// The files that a tool knows of. Each is analysed once, and again when it has changed.

import fs from 'node:fs';
import { normalizeText } from '../../lexer/decode';
import type { Source } from '../../lexer/source';
import { asFault, systemPath } from '../../system/errors';
import { LIBRARY_FOLDER, readSource } from '../../system/module-files';
import { isHeapFull } from '../../system/v8/heap';
import { Fault } from '../../vm/errors';
import { SourceFile } from './source-file';

interface Known {
  /** The text that an editor holds, or the size and time of the file. */
  readonly version: string;
  readonly file: SourceFile;
}

export const isInstalled = (path: string): boolean => path.includes(LIBRARY_FOLDER);

/** At worst, for each character of source. */
const HEAP_BYTES_PER_CHARACTER = 400;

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
    const source = { file: path, text: text === undefined ? readSource(path).text : normalizeText(text) };
    if (isHeapFull(source.text.length * HEAP_BYTES_PER_CHARACTER))
      throw new Fault('RangeError', "too much code to check within Node's memory");
    const file = new SourceFile(source, known?.file);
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
    try {
      return this.open(path);
    } catch (error) {
      if (!(asFault(error) instanceof Fault)) throw error;
      this.known.delete(path);
      return undefined;
    }
  }
}
