// Where imports lead on the disk. It remembers its answers, and so serves for one moment only.

import fs from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { systemPath } from '../../system/errors';
import { INDEX, LIBRARY_FOLDER, ModuleFiles, realPathOf } from '../../system/module-files';
import { cached } from '../../vm/cached';

/** Which script will be run is unknown, so the libraries of any folder above the importer count. */
function findersFor(importer: string): ModuleFiles[] {
  const roots = [importer];
  for (let folder = dirname(importer); isAbsolute(folder) && folder !== dirname(folder); folder = dirname(folder))
    if (fs.existsSync(systemPath(join(folder, LIBRARY_FOLDER)))) roots.push(join(folder, INDEX));
  return roots.map((root) => new ModuleFiles({ root, permissions: new Set(['files']) }));
}

export class Locator {
  private readonly finders = new Map<string, ModuleFiles[]>();
  private readonly answers = new Map<string, string[]>();

  /** The real path of the file that an import names. */
  locate(path: string, importer: string): string | undefined {
    const search = (): string[] => this.findersFor(importer).flatMap((finder) => finder.locate(path, importer) ?? []);
    return cached(this.answers, `${path} ${dirname(importer)}`, () => search().map(realPathOf)).at(0);
  }

  /** Paths beside the one given that an import would find. */
  alternatives(path: string, importer: string): string[] {
    return this.findersFor(importer).flatMap((finder) => finder.alternatives(path, importer));
  }

  private findersFor(importer: string): ModuleFiles[] {
    return cached(this.finders, dirname(importer), () => findersFor(importer));
  }
}
