// Where an instance's imports come from: the host's hook first, and then the disk.

import { normalizeText } from '../lexer/decode';
import type { Source } from '../lexer/source';
import { Fault, Halt } from '../vm/errors';
import type { Host, ModuleFinder } from '../vm/host';
import { admitForeign } from '../vm/values/text';
import { describeThrown } from './forms';
import type { BladeOptions } from './options';
import { platform } from './platform';

function sourceOf(path: string, supplied: unknown): Source | undefined {
  if (supplied === undefined || supplied === null) return undefined;
  const named = typeof supplied === 'string' ? { file: `<module ${path}>`, source: supplied } : supplied;
  const { file, source } = named as { file?: unknown; source?: unknown };
  if (typeof file === 'string' && typeof source === 'string') return { file, text: normalizeText(source) };
  throw new TypeError('loadModule must give a string, { file, source } or nothing');
}

/** `host` is asked each time, since running a file changes its root. */
export function moduleFinder(loadModule: BladeOptions['loadModule'], host: () => Host): ModuleFinder {
  const fromHook = (path: string, importer: string): Source | undefined => {
    try {
      return sourceOf(path, loadModule?.(path, importer));
    } catch (error) {
      if (error instanceof Halt) throw error;
      throw new Fault('Exception', admitForeign(`cannot load module ${path}: ${describeThrown(error).message}`));
    }
  };
  return {
    find: (path, importer) => fromHook(path, importer) ?? platform.moduleFiles(host()).find(path, importer),
    alternatives: (path, importer) => platform.moduleFiles(host()).alternatives(path, importer),
  };
}
