// What is in .blade/libs, and which of it we put there. Only that, and only if nobody has changed it, is ever deleted.

import { join } from 'node:path';
import { LIBRARY_FOLDER } from '../../system/module-files';
import { Fault } from '../../vm/errors';
import { contentsOf, filesIn, withoutEmpty, type Contents, type Staged } from './contents';
import { readIfThere, statsAt } from './disk';
import { isObject, isTextList, jsonBytes, JsonText } from './json-text';
import { Manifest } from './manifest';
import { isName } from './origin';
import { explained } from './problems';

export interface Receipt extends Contents {
  /** The checksum as it came. The other is of what its script has made of it. */
  readonly fetched: string;
  readonly awaitsScript: boolean;
}

const RECEIPTS_VERSION = 1;

function isReceipt(value: unknown): value is Receipt {
  if (!isObject(value) || !isTextList(value.files)) return false;
  return typeof value.checksum === 'string' && typeof value.fetched === 'string' && 'awaitsScript' in value;
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (explained(error) instanceof Fault) return undefined;
    throw error;
  }
}

/** Without receipts nothing counts as ours, which is safe. */
function receiptsIn(path: string): [string, Receipt][] {
  const { version, packages } = unlessDamaged(() => JsonText.of(readIfThere(path) ?? Buffer.of()).fields) ?? {};
  if (version !== RECEIPTS_VERSION || !isObject(packages)) return [];
  return Object.entries(packages).flatMap(([name, value]) => (isName(name) && isReceipt(value) ? [[name, value]] : []));
}

export function bytesOfReceipts(receipts: ReadonlyMap<string, Receipt>): Buffer | undefined {
  const sorted = [...receipts].sort(([a], [b]) => (a < b ? -1 : 1));
  return receipts.size > 0 ? jsonBytes({ version: RECEIPTS_VERSION, packages: Object.fromEntries(sorted) }) : undefined;
}

export class Library {
  readonly receipts: ReadonlyMap<string, Receipt>;

  constructor(
    private readonly root: string,
    readonly receiptsFile: string,
  ) {
    this.receipts = new Map(receiptsIn(receiptsFile));
  }

  folderOf(name: string): string {
    return join(this.root, LIBRARY_FOLDER, name);
  }

  /** Whether the folder has these files. It may have gained others. */
  private has(name: string, { files, checksum }: Contents): boolean {
    if (!this.isFolder(name)) return false;
    const present = new Set(filesIn(this.folderOf(name)));
    return files.every((file) => present.has(file)) && contentsOf(this.folderOf(name), files).checksum === checksum;
  }

  /** The files of a staged package, if nyssa has installed just that. It leaves out empty files. */
  copyOf(name: string, staged: Staged): Contents | undefined {
    if (this.receipts.has(name) || !this.isFolder(name)) return undefined;
    return this.has(name, staged) ? staged : [withoutEmpty(staged)].find((contents) => this.has(name, contents));
  }

  /** Whether we installed that code, and it is still all there. */
  holds(name: string, checksum: string | undefined, runsScripts: boolean): boolean {
    const receipt = this.receipts.get(name);
    if (receipt === undefined || receipt.fetched !== checksum) return false;
    return !(runsScripts && receipt.awaitsScript) && this.has(name, receipt);
  }

  isUntouched(name: string): boolean {
    const receipt = this.receipts.get(name);
    return (
      receipt !== undefined && this.isFolder(name) && contentsOf(this.folderOf(name)).checksum === receipt.checksum
    );
  }

  /** Of a folder that we installed, or that nyssa may have. `undefined` for what is plainly the user's own. */
  manifestOf(name: string): Manifest | undefined {
    if (!this.isFolder(name)) return undefined;
    const manifest = unlessDamaged(() => Manifest.in(this.folderOf(name)));
    if (this.receipts.has(name)) return manifest ?? Manifest.EMPTY;
    return manifest?.text('name') === name ? manifest : undefined;
  }

  private isFolder(name: string): boolean {
    return statsAt(this.folderOf(name))?.isDirectory() === true;
  }
}
