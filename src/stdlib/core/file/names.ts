// Deleting and moving. Programs seldom close a file, so where the system pins an open one, ours first get out of the way.
// Each throws what Node does.

import fs from 'node:fs';
import { CONVENTIONS } from '../../../native/os/conventions';
import { temporaryPath } from '../../../native/temporary-path';
import { succeeds, systemPath } from '../../../system/errors';
import { isInside, isSame } from '../../../system/paths';
import type { Vm } from '../../../vm/vm';
import { OpenFiles } from './open-files';

function unpin(vm: Vm, isInTheWay: (path: string) => boolean): void {
  if (CONVENTIONS.pinsOpenFiles) vm.service(OpenFiles).parkAt(isInTheWay);
}

/** An open file would keep its name until it was closed, so it is given another. That fails on a different drive. */
function setAside(vm: Vm, path: string): string | undefined {
  if (!CONVENTIONS.pinsOpenFiles || !vm.service(OpenFiles).paths.some((open) => isSame(path, open))) return undefined;
  const aside = temporaryPath();
  return fs.lstatSync(path).isFile() && succeeds(() => fs.renameSync(path, aside)) ? aside : undefined;
}

export function deleteFile(vm: Vm, path: string): void {
  const aside = setAside(vm, path);
  if (aside === undefined) unpin(vm, (open) => isSame(path, open));
  fs.unlinkSync(aside ?? systemPath(path));
}

/** An open file can itself be moved. */
export function move(vm: Vm, from: string, to: string): void {
  unpin(vm, (open) => isInside(from, open) || (isSame(to, open) && !isSame(from, to)));
  fs.renameSync(systemPath(from), systemPath(to));
}

/** Comes before the removal of all that is in a folder. */
export function unpinFolder(vm: Vm, folder: string): void {
  unpin(vm, (open) => isSame(folder, open) || isInside(folder, open));
}
