// The program knows its files by their real paths. The editor must get back the paths by which it has them open.

import { basename, dirname, isAbsolute, join } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { realPathOf } from '../../../system/module-files';

export class Paths {
  /** By real path. */
  private readonly spellings = new Map<string, string>();

  /** Learns the editor's spelling of a path and of the folders above it. */
  note(path: string): void {
    if (dirname(path) !== path) this.note(dirname(path));
    this.spellings.set(realPathOf(path), path);
  }

  sourceOf(file: string): DebugProtocol.Source | undefined {
    if (!isAbsolute(file)) return undefined;
    const path = this.spelt(file);
    return { name: basename(path), path };
  }

  private spelt(real: string): string {
    return (
      this.spellings.get(real) ?? (dirname(real) === real ? real : join(this.spelt(dirname(real)), basename(real)))
    );
  }
}
