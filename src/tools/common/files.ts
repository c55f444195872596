// The files that a tool is asked to work on.

import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { asFault, systemPath } from '../../system/errors';
import { EXTENSION } from '../../system/module-files';
import { processStreams } from '../../system/streams/process-streams';
import { Fault } from '../../vm/errors';
import { UsageError } from './outcome';
import type { Invocation } from './tool';

/** As an operand. */
export const STANDARD_INPUT = '-';

export function readStandardInput(): Uint8Array {
  const { stdin } = processStreams();
  const pieces: Uint8Array[] = [];
  for (let piece; (piece = stdin.read()).length > 0;) pieces.push(piece);
  return Buffer.concat(pieces);
}

/** Turns a failure of the system into a Fault that names the path. */
export function atPath<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const fault = asFault(error);
    throw fault instanceof Fault ? new Fault(fault.type, `${path}: ${fault.message}`) : fault;
  }
}

/** Hidden folders, such as `.blade`, and `node_modules` hold other people's code. */
export const isPassedOver = (name: string): boolean => name.startsWith('.') || name === 'node_modules';

/** Links are not followed. */
function filesBelow(folder: string): string[] {
  return atPath(folder, () => fs.readdirSync(systemPath(folder), { withFileTypes: true }))
    .filter(({ name }) => !isPassedOver(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesBelow(path);
      return entry.isFile() && entry.name.endsWith(EXTENSION) ? [path] : [];
    });
}

/** Each file that is named, whatever its extension, and the Blade files below each folder. Throws a Fault. */
export function bladeFilesIn(paths: readonly string[]): string[] {
  const isFolder = (path: string): boolean => atPath(path, () => fs.statSync(systemPath(path)).isDirectory());
  return [...new Set(paths.flatMap((path) => (path !== STANDARD_INPUT && isFolder(path) ? filesBelow(path) : [path])))];
}

export function writeReport(path: string, text: string): void {
  atPath(path, () => {
    fs.mkdirSync(systemPath(dirname(path)), { recursive: true });
    fs.writeFileSync(systemPath(path), text);
  });
}

/** Empties the file, so that a path that cannot be written is known at once, and no old report passes for new. */
export function reportPath<Flag extends string>({ given }: Invocation<Flag>, flag: Flag): string | undefined {
  const path = given.get(flag);
  if (path === '' || path?.endsWith(EXTENSION))
    throw new UsageError(`--${flag} needs a file for its report, not '${path}'`);
  if (path !== undefined) writeReport(path, '');
  return path;
}
