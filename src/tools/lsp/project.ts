// The editor's folders and open documents, as a workspace; and its URIs and positions, as paths and offsets.

import fs from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { LSPErrorCodes, ResponseError, type Location, type Position, type Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Source, Span } from '../../lexer/source';
import { EXTENSION, realPathOf } from '../../system/module-files';
import { cached } from '../../vm/cached';
import type { SourceFile } from '../analysis/source-file';
import { Workspace } from '../analysis/workspace';
import { isPassedOver } from '../common/files';

/** An editor may be opened on a whole disk. */
const MOST_FOLDERS = 20_000;
const MOST_FILES = 5000;

const documents = new WeakMap<Source, TextDocument>();

/** Analysis drops the `\r` of each `\r\n`, which changes offsets but no line or column. */
function documentOf(source: Source): TextDocument {
  return cached(documents, source, () => TextDocument.create('', 'blade', 0, source.text));
}

export const offsetIn = ({ source }: SourceFile, position: Position): number => documentOf(source).offsetAt(position);

export function rangeOf(source: Source, { start, end }: Span): Range {
  const document = documentOf(source);
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** The editor shows the reason. */
export function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

/** A document that is no file, such as an untitled one, goes by its URI. */
function pathOf(uri: string): string {
  try {
    return realPathOf(fileURLToPath(uri));
  } catch {
    return uri;
  }
}

export class Project {
  readonly workspace = new Workspace();
  private folders: readonly string[] = [];
  /** By URI, as the editor spells it. They stay as they were at opening, although the file may be moved or made. */
  private readonly openPaths = new Map<string, string>();

  setFolders(uris: readonly string[]): void {
    this.folders = uris.map(pathOf);
  }

  edit(uri: string, text: string): void {
    const path = this.openPaths.get(uri) ?? pathOf(uri);
    this.openPaths.set(uri, path);
    this.workspace.edit(path, text);
  }

  close(uri: string): void {
    const path = this.openPaths.get(uri) ?? uri;
    this.openPaths.delete(uri);
    this.workspace.edit(path, undefined);
    this.workspace.find(path);
  }

  fileAt(uri: string): SourceFile | undefined {
    return this.workspace.find(this.openPaths.get(uri) ?? pathOf(uri));
  }

  uriOf({ path }: SourceFile): string {
    for (const [uri, open] of this.openPaths) if (open === path) return uri;
    return pathToFileURL(path).href;
  }

  locationOf(file: SourceFile, span: Span): Location {
    return { uri: this.uriOf(file), range: rangeOf(file.source, span) };
  }

  /** Brings every file up to date, and tells whether that was all of them. Requests are answered meanwhile. */
  async survey(): Promise<boolean> {
    const { workspace } = this;
    for (const { path } of workspace.files) workspace.find(path);
    const folders = [...this.folders];
    let [files, isWhole] = [0, true];
    for (const folder of folders) {
      if (folders.length > MOST_FOLDERS) return false;
      for (const entry of await fs.readdir(folder, { withFileTypes: true }).catch(() => [])) {
        if (isPassedOver(entry.name)) continue;
        if (entry.isDirectory()) folders.push(join(folder, entry.name));
        if (!entry.isFile() || !entry.name.endsWith(EXTENSION)) continue;
        if (++files > MOST_FILES) return false;
        if (workspace.find(join(folder, entry.name)) === undefined) isWhole = false;
        await new Promise(setImmediate);
      }
    }
    return isWhole;
  }
}
